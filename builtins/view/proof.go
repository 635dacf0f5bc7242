package view

import "strings"

// A Proof is a fact, with the steps that it follows from.
type Proof struct {
	Fact     string // such as "x >= 3"
	Reason   string // such as "by x > y"; may be ""
	Premises []Proof
	// Folded leaves the premises out of the text. A page has them, closed.
	Folded bool
	// Form is what to type to go a step further, such as "why(y, 2)"; may be "".
	// The text gives it only where it shows no premise.
	Form string
}

// Text gives each step a line, wrapped if need be, with its premises indented below it.
func (p Proof) Text(width int, colour bool) string {
	var b strings.Builder
	p.writeText(&b, Style{width, colour}, 0)
	return b.String()
}

func (p Proof) writeText(b *strings.Builder, s Style, depth int) {
	const hanging = "    " // deeper than a premise, so that the two cannot be confused
	indent := strings.Repeat(" ", min(2*depth, s.width()/2))
	text, room := Printable(p.line()), s.width()-len(indent)
	if Width(text) > room {
		room -= len(hanging)
	}
	b.WriteString(indent + strings.Join(wrapStep(text, room), "\n"+indent+hanging) + "\n")
	if !p.Folded {
		for _, premise := range p.Premises {
			premise.writeText(b, s, depth+1)
		}
	}
}

// wrapStep starts an argument, which follows a colon, on a line of its own if that takes no more lines.
func wrapStep(text string, room int) []string {
	lines := Wrap(text, room)
	if head, argument, found := strings.Cut(text, ": "); found && len(lines) > 1 {
		if split := append(Wrap(head+":", room), Wrap(argument, room)...); len(split) <= len(lines) {
			return split
		}
	}
	return lines
}

func (p Proof) line() string {
	line := p.Fact
	if p.Reason != "" {
		line += "  " + p.Reason
	}
	switch {
	case len(p.Premises) > 0 && !p.Folded:
		return line + ", since"
	case p.Form != "":
		return line + "; see " + p.Form
	case len(p.Premises) > 0:
		return line + ", since ..."
	}
	return line
}

// HTML nests a details element for each step that has premises.
func (p Proof) HTML() string { return htmlOf(p) }

// SVG implements Display.
func (p Proof) SVG() string { return p.picture().svg() }

func (p Proof) picture() picture { return pictureOfText(p.Text(0, false)) }

func (p Proof) writeHTML(m *markup) {
	m.add(`<div class="choco proof">`)
	p.writeStep(m)
	m.add(`</div>`)
}

func (p Proof) writeStep(m *markup) {
	if len(p.Premises) == 0 {
		p.writeClaim(m)
		if p.Form != "" {
			m.add(` <code class="form" data-form="%s">%[1]s</code>`, p.Form)
		}
		return
	}
	m.add(`<details%s><summary>`, openUnless(p.Folded))
	p.writeClaim(m)
	m.add(`</summary><ul>`)
	for _, premise := range p.Premises {
		m.add(`<li>`)
		premise.writeStep(m)
		m.add(`</li>`)
	}
	m.add(`</ul></details>`)
}

func (p Proof) writeClaim(m *markup) {
	m.add(`<span class="fact">%s</span>`, p.Fact)
	if p.Reason != "" {
		m.add(` <span class="reason">%s</span>`, p.Reason)
	}
}

func openUnless(folded bool) trusted {
	if folded {
		return ""
	}
	return " open"
}
