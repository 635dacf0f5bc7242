package syntax

import (
	"strings"
	"unicode/utf8"
)

// A piece is some tokens with no blank between them, where a line cannot be broken.
type piece struct {
	text   string
	depth  int  // the brackets that are open before it
	strong bool // it follows a comma, or starts a branch: the best place for a break
	alone  bool // a trace statement comes before it, and runs to the end of its line
}

// Layout breaks a long text into lines that fit the width where they can, indented by its brackets.
// A line is broken before a part that would not fit on it whole, so the outer parts are broken first.
func Layout(text string, width int, vocabulary *Vocabulary) string {
	if utf8.RuneCountInString(text) <= width {
		return text
	}
	var out strings.Builder
	pieces, column := piecesOf(text, vocabulary), 0
	for i, p := range pieces {
		indent := min(2*p.depth, width/2)
		if !p.strong {
			indent += 2
		}
		switch {
		case i == 0:
		case p.alone || column > indent && !fits(pieces[i:], width-column):
			out.WriteString("\n" + strings.Repeat(" ", indent))
			column = indent
		default:
			out.WriteString(" ")
			column++
		}
		out.WriteString(p.text)
		column += utf8.RuneCountInString(p.text)
	}
	return out.String()
}

// fits reports whether there is room for the first piece with those that belong to it, and a blank before each.
func fits(pieces []piece, room int) bool {
	first := pieces[0]
	for i, p := range pieces {
		if i > 0 && (p.depth < first.depth || p.depth == first.depth && (p.strong || !first.strong)) {
			break
		}
		room -= len(" ") + utf8.RuneCountInString(p.text)
		if room < 0 {
			return false
		}
	}
	return true
}

func piecesOf(text string, vocabulary *Vocabulary) (pieces []piece) {
	var before token
	depth, from := 0, 0
	for t := range tokens(text, vocabulary) {
		if pieces == nil || t.blank {
			strong := before.is(",") || t.is("else") || t.is("catch")
			pieces, from = append(pieces, piece{depth: depth, strong: strong, alone: before.kind == kindTrace}), t.from
		}
		pieces[len(pieces)-1].text = text[from:t.to]
		if t.opens() {
			depth++
		} else if t.closes() {
			depth = max(depth-1, 0)
		}
		if before.kind != kindTrace || t.blank {
			before = t
		}
	}
	return pieces
}
