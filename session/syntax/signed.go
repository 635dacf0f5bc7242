package syntax

import (
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/chocorepl/chocorepl/session/limit"
)

// In CLAIRE the signs + - * % ^ are characters of a name, as in two-step or *depth*. Here x+y is
// a sum, so such a signed name is a name only where it is declared. A run is a longest stretch of
// name characters and signs. The parser reads a run whole where it is being declared; anywhere
// else the scanner takes the longest known name that the run starts with, if there is one.

const nameSigns = "+-*%^"

// IsSigned reports whether a name holds signs, and is not one of the language's own operators.
func IsSigned(name string) bool { return len(name) > 1 && strings.ContainsAny(name, nameSigns) }

func onlySigns(run string) bool { return strings.Trim(run, nameSigns) == "" }

// RunAt returns the signed run that text starts with, or "". It stops at the limit on such names.
func RunAt(text string) string {
	end := 0
	for end < min(len(text), limit.SignedName+1) {
		r, size := utf8.DecodeRuneInString(text[end:])
		sign := strings.ContainsRune(nameSigns, r) && !strings.HasPrefix(text[end:], "->")
		if !sign && !startsName(r) && (end == 0 || !continuesWord(text[:end], text[end:])) {
			break
		}
		end += size
	}
	if !IsSigned(text[:end]) {
		return ""
	}
	return text[:end]
}

// continuesWord reports whether the first character after some text is one of a name.
func continuesWord(before, after string) bool {
	r, _ := utf8.DecodeRuneInString(after)
	if r == '\'' { // a prime
		return !onlySigns(before[len(before)-1:])
	}
	return continuesName(r) && !strings.HasPrefix(after, "!=")
}

// splitsWord reports whether a name that stops between two texts cuts a word or a number.
func splitsWord(before, after string) bool {
	last := before[strings.LastIndexAny(before, nameSigns)+1:]
	decimals := strings.HasPrefix(after, ".") && len(after) > 1 && isDigit(after[1]) && strings.Trim(last, "0123456789") == ""
	return last != "" && (continuesWord(before, after) || decimals)
}

// signedNames are those that a parser knows beyond its vocabulary.
type signedNames struct {
	inFile map[string]declaration
	locals []string         // in scope, the innermost last
	counts map[string]int   // of locals
	images map[int][]string // the variables of each comprehension, by the offset of its brace
}

// A declaration is where a file first declares a name.
type declaration struct {
	at   int
	form string // one that only makes the name known
}

func (n *signedNames) declare(name string, at int, form string) {
	if n.inFile == nil {
		n.inFile = map[string]declaration{}
	}
	if _, known := n.inFile[name]; !known && IsSigned(name) {
		n.inFile[name] = declaration{at, form}
	}
}

func (n *signedNames) declareName(t token) { n.declare(t.text, t.from, t.text+" :: property()") }

func (s *scanner) knows(name string) bool {
	_, inFile := s.signed.inFile[name]
	return inFile || s.signed.counts[name] > 0 || s.vocabulary.signed[name]
}

// knownName reads the longest known signed name that is spelt here, or returns "".
// Where only an operator can start, it must be an operation.
func (s *scanner) knownName(onlyOperation bool) string {
	if len(s.vocabulary.signed)+len(s.signed.inFile)+len(s.signed.locals) == 0 {
		return ""
	}
	text := s.rest()
	for end := len(RunAt(text)); end > 1; end-- {
		name := norm.NFC.String(text[:end])
		if s.knows(name) && !splitsWord(text[:end], text[end:]) && (!onlyOperation || s.vocabulary.IsOperator(name)) {
			s.pos += end
			return name
		}
	}
	return ""
}

// whole returns the token of the signed run that starts with t, if it is longer than t.
func (s *scanner) whole(t token) (run token, found bool) {
	text := RunAt(s.text[t.stem:])
	run = t
	run.kind, run.text, run.to = kindName, norm.NFC.String(text), t.stem+len(text)
	return run, run.to > t.to && len(text) <= limit.SignedName
}

// declares reports whether a declaration stands n tokens ahead, as the test tells. If it does so
// with the run there taken whole, that run becomes one token.
func (p *Parser) declares(n int, test func() bool) bool {
	t := p.look(n)
	run, found := p.scanner.whole(t)
	if found {
		p.replace(n, run)
		isOperation := p.look(n+1).is("::") && p.look(n+2).is("operation")
		if (isOperation || !onlySigns(run.text)) && test() {
			return true
		}
		p.replace(n, t)
	}
	return test()
}

// takeWhole makes the run n tokens ahead one token, where nothing but a new name can stand.
func (p *Parser) takeWhole(n int) { p.declares(n, func() bool { return true }) }

// scope returns the function that forgets the variables bound from now on.
func (p *Parser) scope() (end func()) {
	names := p.scanner.signed
	outer := len(names.locals)
	return func() {
		if len(names.locals) == outer {
			return
		}
		for _, name := range names.locals[outer:] {
			names.counts[name]--
		}
		names.locals = names.locals[:outer]
		p.rescan(p.end)
	}
}

// bind brings variables into scope. The tokens ahead were read without them, and are read again.
func (p *Parser) bind(variables ...Variable) {
	names := p.scanner.signed
	for _, v := range variables {
		if !IsSigned(v.Name) {
			continue
		}
		if names.counts == nil {
			names.counts = map[string]int{}
		}
		names.counts[v.Name]++
		names.locals = append(names.locals, v.Name)
		p.rescan(p.end)
	}
}

// declared takes the name that a definition or a slot declares, for the rest of the file.
func (p *Parser) declared(wanted string) *Name {
	p.takeWhole(0)
	t := p.peek()
	name := p.name(wanted)
	if IsSigned(t.text) {
		p.scanner.signed.declareName(t)
		p.rescan(p.end)
	}
	return name
}
