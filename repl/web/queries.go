package web

import (
	"strings"
	"unicode/utf16"

	"github.com/chocorepl/chocorepl/session/syntax"
)

// query answers a request that changes nothing, and so need not wait for the end of work.
func (e *engine) query(r request) any {
	switch r.Op {
	case "unfinished":
		return e.top.Unfinished(r.Text)
	case "highlight":
		return e.highlight(r.Text)
	case "complete":
		word, candidates := e.top.Complete(r.Text)
		return completion{units(r.Text) - units(word), append([]string{}, candidates...)}
	case "help":
		help, _ := e.top.HelpAt(r.Text, bytesIn(r.Text, r.Cursor))
		return help
	case "form":
		return e.formAt(r.Text, bytesIn(r.Text, r.Cursor))
	case "catalogue":
		return e.catalogue()
	case "panel":
		return e.panel(r.Panel)
	case "tree":
		return e.tree()
	case "node":
		return e.nodeDomains(r.Node)
	}
	return nil
}

type completion struct {
	From       int      `json:"from"`
	Candidates []string `json:"candidates"`
}

// highlight leaves out the tokens that are drawn as plain text, and all of a text that is too long to be a script.
func (e *engine) highlight(text string) []token {
	tokens := []token{}
	if len(text) > textBytes {
		return tokens
	}
	done, offset := 0, 0
	for _, t := range e.top.Highlight(text) {
		from := offset + units(text[done:t.From])
		done, offset = t.To, from+units(text[t.From:t.To])
		if t.Kind != syntax.NameToken && t.Kind != syntax.SignToken {
			tokens = append(tokens, token{span{from, offset}, string(t.Kind)})
		}
	}
	return tokens
}

// A formChoice is the form that "run one form" means, and where the cursor goes afterwards.
type formChoice struct {
	span
	Next int `json:"next"`
}

// formAt finds the form at the cursor, or else the next one. From a fault of syntax on it takes all the
// rest, so that running it shows the fault.
func (e *engine) formAt(text string, cursor int) formChoice {
	forms, err := e.top.Session().Split("", 1, text)
	var spans []span
	done := 0
	for _, f := range forms {
		if !f.Empty() {
			whole := f.Comments + f.Text
			done += strings.Index(text[done:], whole) + len(whole)
			spans = append(spans, span{done - len(f.Text), done})
		}
	}
	if err != nil {
		spans = append(spans, span{done, len(text)})
	}
	spans = append(spans, span{len(text), len(text)}, span{len(text), len(text)})
	i := 0
	for spans[i].To < cursor {
		i++
	}
	return formChoice{span{units(text[:spans[i].From]), units(text[:spans[i].To])}, units(text[:spans[i+1].From])}
}

func placeOf(s syntax.Span) *place {
	if s.File == nil {
		return nil
	}
	before, _ := s.Around()
	return &place{span{units(before), units(before) + units(s.Text())}, s.File.Name, s.Line()}
}

// units is the length of a text in JavaScript.
func units(text string) (n int) {
	for _, r := range text {
		n += utf16.RuneLen(r)
	}
	return n
}

// bytesIn is the size of a text's first n units.
func bytesIn(text string, n int) int {
	for i, r := range text {
		if n <= 0 {
			return i
		}
		n -= utf16.RuneLen(r)
	}
	return len(text)
}
