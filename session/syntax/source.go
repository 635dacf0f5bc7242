// Package syntax reads CLAIRE source into trees with positions. It serves the
// chocorepl program and is not a stable API.
package syntax

import (
	"fmt"
	"sort"
	"strings"
	"unicode/utf8"
)

// A File is a named piece of source text.
type File struct {
	Name      string
	Text      string
	firstLine int
	newlines  []int // offsets of the line ends
}

// NewFile wraps text that starts on the given line of the source called name.
func NewFile(name string, firstLine int, text string) *File {
	f := &File{Name: name, Text: text, firstLine: firstLine}
	for i := range len(text) {
		if text[i] == '\n' {
			f.newlines = append(f.newlines, i)
		}
	}
	return f
}

// A Span is a stretch of a file, in bytes. The zero Span is nowhere.
type Span struct {
	File     *File
	From, To int
}

// At returns the span itself, which makes a Node of whatever embeds one.
func (s Span) At() Span { return s }

// Text returns the source as written.
func (s Span) Text() string {
	if s.File == nil {
		return ""
	}
	return s.File.Text[s.From:s.To]
}

// Line returns the number of the line on which the span starts.
func (s Span) Line() int { return s.File.firstLine + sort.SearchInts(s.File.newlines, s.From) }

// Around returns the text of that line before and after the span's start.
func (s Span) Around() (before, after string) {
	text := s.File.Text
	after, _, _ = strings.Cut(text[s.From:], "\n")
	return text[strings.LastIndexByte(text[:s.From], '\n')+1 : s.From], after
}

// String returns file:line:column, with the column in characters.
func (s Span) String() string {
	if s.File == nil {
		return ""
	}
	before, _ := s.Around()
	return fmt.Sprintf("%s:%d:%d", s.File.Name, s.Line(), utf8.RuneCountInString(before)+1)
}

// An Error is a fault in the source text.
type Error struct {
	Span       Span
	Message    string
	Unfinished bool // more text could mend it
}

func (e *Error) Error() string { return e.Span.String() + ": " + e.Message }

// A Warning points at source that is legal but probably not what was meant.
type Warning struct {
	Span    Span
	Message string
	// Typed is set when only a form typed by hand deserves the warning, since
	// old programs do the same on purpose.
	Typed bool
}
