package view

import "strings"

// A Display can be drawn in three ways. It is a session.Display.
type Display interface {
	Text(width int, colour bool) string
	HTML() string
	SVG() string
	drawing
}

// A drawing is what a page or a picture is made of.
type drawing interface {
	writeHTML(m *markup)
	picture() picture
}

// drawings stand one under another.
type drawings []drawing

func (all drawings) writeHTML(m *markup) {
	m.add(`<div class="choco stack">`)
	for _, d := range all {
		d.writeHTML(m)
	}
	m.add(`</div>`)
}

func (all drawings) picture() picture {
	var whole picture
	for _, d := range all {
		whole = whole.above(d.picture())
	}
	return whole
}

func htmlOf(d Display) string {
	var m markup
	d.writeHTML(&m)
	return m.String()
}

// A Stack is several displays, one under another.
type Stack []Display

// Text implements Display.
func (s Stack) Text(width int, colour bool) string {
	var b strings.Builder
	for _, d := range s {
		b.WriteString(d.Text(width, colour))
	}
	return b.String()
}

// HTML implements Display.
func (s Stack) HTML() string { return htmlOf(s) }

// SVG implements Display.
func (s Stack) SVG() string { return s.picture().svg() }

func (s Stack) writeHTML(m *markup) { s.drawings().writeHTML(m) }
func (s Stack) picture() picture    { return s.drawings().picture() }

func (s Stack) drawings() drawings {
	all := make(drawings, len(s))
	for i, d := range s {
		all[i] = d
	}
	return all
}

// A Note is a paragraph.
type Note string

// Text implements Display.
func (n Note) Text(width int, _ bool) string { return Style{Width: width}.Paragraph(string(n)) }

// HTML implements Display.
func (n Note) HTML() string { return htmlOf(n) }

// SVG implements Display.
func (n Note) SVG() string { return n.picture().svg() }

func (n Note) writeHTML(m *markup) { m.add(`<p class="choco note">%s</p>`, string(n)) }
func (n Note) picture() picture    { return pictureOfText(n.Text(0, false)) }
