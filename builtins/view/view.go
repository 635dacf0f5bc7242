// Package view has tables, boards, charts, graphs, search trees and proofs. Each is one value,
// a [Display], that can be drawn as text, as HTML or as SVG.
//
// It takes plain data and knows nothing of the solver or the language. It serves the
// chocorepl program and makes no promise to other importers.
package view

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/olekukonko/tablewriter/pkg/twwidth"
)

// Style describes the place where text is shown. The zero Style suits a pipe.
type Style struct {
	Width int  // columns of the terminal; 0 stands for pipeWidth
	Color bool // whether colour may be added; no meaning rests on it
}

// pipeWidth is the width that is assumed when nobody knows it.
const pipeWidth = 100

func (s Style) width() int {
	if s.Width <= 0 {
		return pipeWidth
	}
	return s.Width
}

// A color is the parameter of an ANSI escape sequence.
type color string

const (
	uncolored color = ""
	faint     color = "2"
	red       color = "1;31"
	green     color = "32"
	yellow    color = "33"
)

func (s Style) paint(c color, text string) string {
	if !s.Color || c == uncolored {
		return text
	}
	return "\x1b[" + string(c) + "m" + text + "\x1b[0m"
}

// Printable spells out, as a Go string would, whatever in text could drive a terminal or
// break a line: control characters, changes of writing direction and invalid bytes.
func Printable(text string) string {
	if !strings.ContainsFunc(text, func(r rune) bool { return r == utf8.RuneError || isControl(r) }) {
		return text
	}
	var b strings.Builder
	for len(text) > 0 {
		r, size := utf8.DecodeRuneInString(text)
		char := text[:size]
		if r == utf8.RuneError && size == 1 || isControl(r) {
			quoted := strconv.QuoteToASCII(char)
			char = quoted[1 : len(quoted)-1]
		}
		b.WriteString(char)
		text = text[size:]
	}
	return b.String()
}

func isControl(r rune) bool {
	if r < utf8.RuneSelf {
		return unicode.IsControl(r)
	}
	return unicode.In(r, unicode.Cc, unicode.Bidi_Control, unicode.Zl, unicode.Zp, unicode.Noncharacter_Code_Point)
}

// Width is the number of terminal columns that one line of text takes, colours aside.
func Width(text string) int {
	return twwidth.WidthWithOptions(text, twwidth.Options{})
}

func padLeft(text string, width int) string {
	return strings.Repeat(" ", max(0, width-Width(text))) + text
}

func widest(texts []string) int {
	width := 0
	for _, text := range texts {
		width = max(width, Width(text))
	}
	return width
}

// count writes "1 node" or "3 nodes".
func count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}
