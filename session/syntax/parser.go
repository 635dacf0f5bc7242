package syntax

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/chocorepl/chocorepl/session/limit"
)

// A Form is one top-level definition or expression.
type Form struct {
	Span
	Node     Node
	Warnings []Warning
	// Needs has a form for each signed name that this one uses above its declaration, which makes the name known.
	Needs []string
}

// A Parser reads the forms of a file one at a time.
type Parser struct {
	file     *File
	scanner  scanner
	ahead    []token // scanned; those from cursor on are not consumed yet
	cursor   int
	end      int // of the last token consumed
	tokens   int // consumed in this form
	depth    int
	place    place
	inMethod bool
	warnings []Warning
	needs    []string
	surveyed bool
	// AsTyped makes each form know only the signed names of the vocabulary, as at the prompt.
	AsTyped bool
	// Poll, if set, is called every so many tokens, and Next gives up with its error.
	Poll   func() error
	passed int // tokens, since the start
}

// A place holds what decides where an expression ends. Brackets start a new one.
type place struct {
	opener token // the innermost open bracket; the zero token at top level
	head   bool  // another expression follows directly, as after `if`
	image  bool  // `| v in` ends the expression
	domain bool  // any `|` ends it
	typed  bool  // it is a type, so `<` cannot compare
}

// NewParser reads file with a vocabulary, which the file's declarations extend.
func NewParser(file *File, vocabulary *Vocabulary) *Parser {
	return &Parser{file: file, scanner: newScanner(file.Text, vocabulary)}
}

// Next returns the next form, io.EOF after the last, or an *Error.
func (p *Parser) Next() (form Form, err error) {
	defer recoverError(&err)
	p.tokens, p.warnings, p.needs = 0, nil, nil
	if !p.surveyed {
		p.surveyed = true
		p.surveyFile(!p.AsTyped)
	}
	if p.AsTyped {
		clear(p.scanner.signed.inFile)
	}
	p.rescan(p.end) // the form before may have taught the vocabulary a name
	first := p.peek()
	if first.kind == kindEnd {
		return Form{}, io.EOF
	}
	node := p.topLevel()
	span := p.since(first)
	p.checkSeparate(node)
	p.warnOfHiddenForms(span)
	return Form{Span: span, Node: node, Warnings: p.warnings, Needs: p.needs}, nil
}

// StartsLineComment reports whether text starts with a comment that runs to the end of the line.
func (p *Parser) StartsLineComment(text string) bool { return p.scanner.startsLineComment(text) }

// ReadFirst returns the first form of a file, whatever follows it.
func ReadFirst(file *File, vocabulary *Vocabulary) (form Node, found bool, err error) {
	defer recoverError(&err)
	p := NewParser(file, vocabulary)
	p.surveyFile(false)
	if p.peek().kind == kindEnd {
		return nil, false, nil
	}
	return p.statement(), true, nil
}

// ParseSignature reads a builtin's "(a:T, b:U) : R".
func ParseSignature(text string, vocabulary *Vocabulary) (params []Variable, result Node, err error) {
	defer recoverError(&err)
	p := NewParser(NewFile("signature", 1, text), vocabulary)
	params = p.variables("(", ")")
	p.expect(":")
	result = p.typeExpr()
	if p.peek().kind != kindEnd {
		p.unexpected("the end")
	}
	return params, result, nil
}

// stopped carries the error of Poll.
type stopped struct{ err error }

// recoverError ends the panic with which the parser leaves its recursion.
func recoverError(err *error) {
	switch r := recover().(type) {
	case nil:
	case *Error:
		*err = r
	case stopped:
		*err = r.err
	default:
		panic(r)
	}
}

// catch returns the error with which parse leaves its recursion, if any.
func catch(parse func()) (err error) {
	defer recoverError(&err)
	parse()
	return nil
}

func (p *Parser) topLevel() Node {
	first := p.peek()
	items := []Node{p.statement()}
	for p.accept(",") {
		if first.kind == kindTrace && len(items) == 1 {
			break
		}
		items = append(items, p.statement())
	}
	return p.sequenceOf(first, items)
}

// checkSeparate refuses what follows a form on its line unless it can be meant as another form.
func (p *Parser) checkSeparate(form Node) {
	next := p.peek()
	if next.newline || next.kind == kindEnd || next.kind == kindTrace {
		return
	}
	if name, ok := form.(*Name); ok && next.kind != kindInvalid && p.startsOperand(next) && !p.followsSpacedName() {
		p.fail(next, "expected an operator or the end of the line; a call takes parentheses, as in %s(…)", name.Name)
	}
	switch form.(type) {
	case *Name, *Literal:
		p.unexpected("an operator or the end of the line")
	}
	if next.kind != kindName && !next.is("(") && !next.is("[") || !p.startsOperand(next) || p.followsSpacedName() {
		p.unexpected("an operator or the end of the line")
	}
}

// followsSpacedName spots `f (x)`, a call with a blank before its bracket.
func (p *Parser) followsSpacedName() bool {
	next := p.peek()
	return p.previous().kind == kindName && !next.newline && (next.is("(") || next.is("["))
}

// warnOfHiddenForms looks for code behind a `;`, which other languages put between statements.
func (p *Parser) warnOfHiddenForms(form Span) {
	for _, at := range p.scanner.semicolons {
		hidden, _, _ := strings.Cut(p.file.Text[at+1:], "\n")
		if at < form.From || !looksLikeCode(hidden) {
			continue
		}
		glued := !strings.ContainsRune(" \t", rune(p.file.Text[at-1]))
		p.warnings = append(p.warnings, Warning{
			Span:    Span{p.file, at, at + 1},
			Message: "`;` starts a comment, so the rest of this line is not run; separate forms with a comma or a new line",
			Typed:   !glued || strings.HasSuffix(p.file.Name, ".cl"),
		})
	}
	p.scanner.semicolons = nil
}

func looksLikeCode(text string) bool {
	var node Node
	p := NewParser(NewFile("", 1, text), NewVocabulary())
	err := catch(func() { node = p.topLevel() })
	if err != nil || p.peek().kind != kindEnd {
		return false
	}
	switch n := node.(type) {
	case *Call:
		return !n.Infix
	case *Name, *Literal, *Index, *Dot, *Logic, *Collection, *Sequence:
		return false
	}
	return true
}

// look returns the token n places ahead.
func (p *Parser) look(n int) token {
	for p.cursor+n >= len(p.ahead) {
		if p.cursor > 64 { // forget what is consumed, but for the last token
			p.ahead = append(p.ahead[:0], p.ahead[p.cursor-1:]...)
			p.cursor = 1
		}
		p.ahead = append(p.ahead, p.scanner.next())
	}
	return p.ahead[p.cursor+n]
}

func (p *Parser) peek() token { return p.look(0) }

// previous returns the last token consumed, or the zero token.
func (p *Parser) previous() token {
	if p.cursor == 0 {
		return token{}
	}
	return p.ahead[p.cursor-1]
}

func (p *Parser) advance() token {
	t := p.peek()
	p.cursor++
	p.end = t.to
	const tokensPerPoll = 4096 // a millisecond or so
	p.passed++
	if p.Poll != nil && p.passed%tokensPerPoll == 0 {
		if err := p.Poll(); err != nil {
			panic(stopped{err})
		}
	}
	return t
}

func (p *Parser) take() token {
	t := p.advance()
	p.tokens++
	if p.tokens > limit.FormTokens {
		p.fail(t, "%v", &limit.Error{What: "the size of a form", Max: limit.FormTokens, Unit: "tokens"})
	}
	if d := p.scanner.signed.inFile[t.text]; t.kind == kindName && t.to <= d.at && !p.scanner.vocabulary.signed[t.text] && !slices.Contains(p.needs, d.form) {
		p.needs = append(p.needs, d.form)
	}
	return t
}

// rescan forgets the tokens ahead and goes on from the given offset.
func (p *Parser) rescan(offset int) {
	p.ahead, p.end = p.ahead[:p.cursor], offset
	p.scanner.resume(p.previous(), offset)
}

// replace puts another token n places ahead, and forgets those after it.
func (p *Parser) replace(n int, t token) {
	p.look(n)
	p.ahead = append(p.ahead[:p.cursor+n], t)
	p.scanner.resume(t, t.to)
}

// subParser returns a parser of a part of the file, which knows the same names.
func (p *Parser) subParser(from, to int) *Parser {
	sub := &Parser{file: p.file, depth: p.depth, end: from}
	sub.scanner = scanner{text: p.file.Text[:to], pos: from, vocabulary: p.scanner.vocabulary, signed: p.scanner.signed}
	return sub
}

func (p *Parser) accept(text string) bool {
	if !p.peek().is(text) {
		return false
	}
	p.take()
	return true
}

// skipTraces reads trace statements as comments, where no statement can stand.
func (p *Parser) skipTraces() {
	for p.peek().kind == kindTrace {
		p.take()
	}
}

func (p *Parser) expect(text string) token {
	p.skipTraces()
	if !p.peek().is(text) {
		p.unexpected("`" + text + "`")
	}
	return p.take()
}

func (p *Parser) spanOf(t token) Span { return Span{p.file, t.from, t.to} }

// since returns the span from a token to the last one consumed.
func (p *Parser) since(t token) Span { return Span{p.file, t.from, max(t.from, p.end)} }

func (p *Parser) fail(t token, format string, args ...any) {
	panic(&Error{Span: p.spanOf(t), Message: fmt.Sprintf(format, args...)})
}

// unexpected fails at the next token, naming the likely slip.
func (p *Parser) unexpected(wanted string) {
	t, opener := p.peek(), p.place.opener
	switch {
	case t.kind == kindEnd && opener.kind == kindSign:
		panic(&Error{Span: p.spanOf(opener), Message: "this `" + opener.text + "` is never closed", Unfinished: true})
	case t.kind == kindEnd:
		panic(&Error{Span: Span{p.file, p.end, p.end}, Message: "expected " + wanted + ", but the text ends", Unfinished: true})
	case t.kind == kindOpen, t.kind == kindInvalid:
		panic(&Error{Span: p.spanOf(t), Message: t.text, Unfinished: t.kind == kindOpen})
	case t.is("&&"), t.is("||"):
		p.fail(t, "write `%s` for tests, and `and` or `or` between constraints", t.text[:1])
	case t.is("=>") && opener.kind == kindSign && wanted != "`->`":
		p.fail(t, "write `>=` to compare, or `implies` between constraints")
	case t.glued("<") && p.previous().is("="):
		p.fail(t, "write `<=`, not `=<`")
	case t.is("=") && wanted == "`:=`":
		p.fail(t, "write `:=` to give a value; `=` compares")
	case t.is("else") && t.newline && opener.kind == kindEnd:
		p.fail(t, "this `else` follows no `if`; at the prompt, put the whole `if` in parentheses")
	case p.followsSpacedName():
		p.fail(t, "expected %s; a call or an index takes no blank before its `%s`", wanted, t.text)
	}
	p.fail(t, "expected %s, found `%.40s`", wanted, p.spanOf(t).Text())
}

// nest counts one level of nesting; the caller restores p.depth.
func (p *Parser) nest() {
	p.depth++
	limit.Descend(p.depth)
	if p.depth > limit.Nesting {
		p.fail(p.peek(), "%v", limit.TooDeep())
	}
}

// within parses in another place.
func (p *Parser) within(where place, parse func() Node) Node {
	outer := p.place
	p.place = where
	n := parse()
	p.place = outer
	return n
}

// enclosed parses what stands between two brackets.
func (p *Parser) enclosed(opener, closer string, parse func()) {
	outer := p.place
	p.place = place{opener: p.expect(opener)}
	parse()
	p.skipTraces()
	if !p.accept(closer) {
		p.unexpected("`,` or `" + closer + "`")
	}
	p.place = outer
}

// separated parses items with commas between them, up to closer.
func (p *Parser) separated(closer string, item func()) {
	for p.skipTraces(); !p.peek().is(closer); p.skipTraces() {
		item()
		p.skipTraces()
		if !p.accept(",") {
			return
		}
	}
}

// arguments parses expressions between two brackets.
func (p *Parser) arguments(opener, closer string) (args []Node) {
	p.enclosed(opener, closer, func() {
		p.separated(closer, func() { args = append(args, p.expr()) })
	})
	return args
}
