package view

import (
	"strings"
	"unicode"
)

// Wrap breaks one line of text into lines of at most width columns. It breaks at blanks, and
// inside a word only if that is too long for a line. A number is never broken: it overflows.
func Wrap(text string, width int) []string {
	if Width(text) <= width {
		return []string{text}
	}
	var lines []string
	line, used := "", 0
	for word := range strings.FieldsSeq(text) {
		pieces := []string{word}
		if Width(word) > width {
			pieces = unbreakable(word)
		}
		for i, piece := range pieces {
			size := Width(piece)
			switch {
			case used == 0:
			case i == 0 && used+1+Width(word) <= width:
				line, used = line+" ", used+1
			case i == 0 || used+size > width:
				lines, line, used = append(lines, line), "", 0
			}
			line, used = line+piece, used+size
		}
	}
	return append(lines, line)
}

// unbreakable splits a word into its numbers and its other characters.
func unbreakable(word string) []string {
	var pieces []string
	runes := []rune(word)
	digit := func(i int) bool { return i >= 0 && i < len(runes) && unicode.IsDigit(runes[i]) }
	for i, r := range runes {
		inNumber := i > 0 && (digit(i) && (digit(i-1) || runes[i-1] == '-' || runes[i-1] == '.' && digit(i-2)) ||
			r == '.' && digit(i-1) && digit(i+1))
		if inNumber || i > 0 && unicode.IsMark(r) {
			pieces[len(pieces)-1] += string(r)
		} else {
			pieces = append(pieces, string(r))
		}
	}
	return pieces
}

// Paragraph makes text printable, and wraps it into lines that fit.
func (s Style) Paragraph(text string) string {
	return strings.Join(Wrap(Printable(text), s.width()), "\n") + "\n"
}

// Prose wraps each long line of a text under its last column. Where the width is not known, it changes nothing.
func (s Style) Prose(text string) string {
	if s.Width <= 0 {
		return text
	}
	lines := strings.Split(text, "\n")
	for k, line := range lines {
		margin := 0
		if i := strings.LastIndex(line, "  "); i >= 0 && i < s.Width/2 {
			margin = i + 2
		}
		lines[k] = line[:margin] + strings.Join(Wrap(line[margin:], s.Width-margin), "\n"+strings.Repeat(" ", margin))
	}
	return strings.Join(lines, "\n")
}
