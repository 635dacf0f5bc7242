package syntax

import (
	"iter"
	"strings"
)

// This file answers questions on a text that need its tokens only, so the text may be unfinished or faulty.

func tokens(text string, vocabulary *Vocabulary) iter.Seq[token] {
	return func(yield func(token) bool) {
		s := newScanner(text, vocabulary)
		t := s.next()
		for t.kind != kindEnd && yield(t) {
			t = s.next()
		}
	}
}

// Names visits the names in the code of a text, which leaves out its comments and strings.
func Names(text string, vocabulary *Vocabulary) iter.Seq[string] {
	return func(yield func(string) bool) {
		for t := range tokens(text, vocabulary) {
			if t.kind == kindName && !yield(t.text) {
				return
			}
			if t.kind != kindTrace {
				continue
			}
			_, arguments, _ := strings.Cut(t.text, "//")
			for t := range tokens(arguments, vocabulary) {
				if t.kind == kindName && !yield(t.text) {
					return
				}
			}
		}
	}
}
