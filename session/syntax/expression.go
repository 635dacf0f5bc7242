package syntax

import (
	"strconv"
	"strings"
)

// expr parses an expression or an assignment.
func (p *Parser) expr() Node {
	first := p.peek()
	target := p.binary(levelOr)
	op := ""
	switch {
	case p.peek().is(":="):
	case p.updateAt(0):
		p.take()
		op = p.peek().text
	default:
		return target
	}
	p.take()
	p.nest()
	value := p.expr()
	p.depth--
	if targets, ok := target.(*Sequence); ok && op == "" {
		return p.assignParts(first, targets.Items, value)
	}
	return p.assignment(first, target, op, value)
}

func (p *Parser) assignment(first token, target Node, op string, value Node) Node {
	if call, ok := target.(*Call); ok && call.Name == "verbose" && len(call.Args) == 0 {
		target = &Dot{Span: call.Span, X: &Name{Span: call.Span, Name: "system"}, Slot: &Name{Span: call.Span, Name: "verbose"}}
	}
	if run := RunAt(target.At().Text()); run == target.At().Text() && !assignable(target) {
		p.fail(first, "`:=` alone does not declare a name with signs; write %s:any := …", run)
	}
	if !assignable(target) {
		p.fail(first, "only a variable, a slot, an element or a table cell can be assigned")
	}
	return &Assign{Span: p.since(first), Target: target, Op: op, Value: value}
}

// assignParts turns (a, b) := t into a let over t, with variables that no program can name.
func (p *Parser) assignParts(first token, targets []Node, tuple Node) Node {
	parts, body := Binding{Tuple: true, Value: tuple}, &Sequence{Span: p.since(first)}
	for i, target := range targets {
		part := &Name{Span: target.At(), Name: strconv.Itoa(i)}
		parts.Variables = append(parts.Variables, Variable{Span: part.Span, Name: part.Name})
		body.Items = append(body.Items, p.assignment(first, target, "", part))
	}
	return &Let{Span: body.Span, Bindings: []Binding{parts}, Body: body}
}

// updateAt reports whether `:op` stands n tokens ahead.
func (p *Parser) updateAt(n int) bool {
	if !p.look(n).is(":") {
		return false
	}
	op := p.look(n + 1)
	return !op.blank && p.level(op) > 0
}

func assignable(n Node) bool {
	switch n := n.(type) {
	case *Name, *Dot, *Index:
		return true
	case *Call:
		return len(n.Args) == 1 && n.Name != "-"
	}
	return false
}

func (p *Parser) level(t token) int {
	if t.kind != kindSign && t.kind != kindName {
		return 0
	}
	return p.scanner.vocabulary.levels[t.text]
}

// infixLevel returns the level of the next token, or 0 if the expression ends before it.
func (p *Parser) infixLevel() int {
	op := p.peek()
	level := p.level(op)
	if level == 0 {
		return 0
	}
	if op.newline && p.place.opener.kind == kindEnd && p.definitionAt(0) != nil {
		return 0
	}
	next := p.look(1)
	// Where one expression may directly follow another, `-1` and `max(a, b)` start the second.
	boundary := p.place.head || op.newline && p.place.opener.kind == kindEnd
	switch {
	case boundary && (op.is("-") || op.is("+") && next.kind == kindNumber && p.place.head) && op.blank && !next.blank:
		return 0
	case boundary && next.glued("(") && (op.kind == kindName || !p.place.head):
		return 0
	case boundary && op.kind == kindName && p.namesVariable():
		return 0
	case op.is("|") && (p.place.domain || p.place.image && p.iterationAt(1)):
		return 0
	}
	return level
}

// namesVariable reports whether the next word, an operator such as max, has no right operand and so must be a variable.
func (p *Parser) namesVariable() bool {
	next := p.look(1)
	subtracts := next.is("-") && (p.look(2).blank || !next.blank)
	return !p.startsOperand(next) || next.glued("[") || subtracts || next.newline && p.peek().newline
}

func (p *Parser) startsOperand(t token) bool {
	switch t.kind {
	case kindName:
		return !t.is("else") && !t.is("in") && !t.is("catch")
	case kindSign:
		return t.is("(") || t.is("[") || t.is("{") || t.is("-") || t.is("`")
	}
	return t.kind != kindEnd
}

// binary parses operators of the given level or tighter, grouping from the left.
func (p *Parser) binary(lowest int) Node {
	first := p.peek()
	left := p.unary()
	connective := ""
	for level := p.infixLevel(); level >= lowest; level = p.infixLevel() {
		if level <= levelAnd {
			left = p.logic(first, left, level)
			continue
		}
		op := p.take()
		if level == levelConnective {
			p.warnOfMixing(connective, op)
			connective = op.text
		}
		p.skipTraces()
		from := p.peek().from
		right := p.binary(level + 1)
		open := (op.is("and") || op.is("or")) && right.At().From == from && p.isComparison(right)
		left = &Call{Span: p.since(first), Name: op.text, NameAt: p.spanOf(op), Args: []Node{left, right}, Infix: true, BeforeComparison: open}
	}
	return left
}

func (p *Parser) isComparison(n Node) bool {
	call, ok := n.(*Call)
	return ok && call.Infix && p.scanner.vocabulary.levels[call.Name] == levelComparison
}

func (p *Parser) logic(first token, left Node, level int) Node {
	operands := []Node{left}
	for p.infixLevel() == level {
		p.take()
		p.skipTraces()
		operands = append(operands, p.binary(level+1))
	}
	return &Logic{Span: p.since(first), And: level == levelAnd, Operands: operands}
}

func (p *Parser) warnOfMixing(previous string, op token) {
	if previous != "" && previous != op.text {
		p.warnings = append(p.warnings, Warning{
			Span:    p.spanOf(op),
			Message: "`" + previous + "` and `" + op.text + "` group from the left here; add parentheses to say what you mean",
		})
	}
}

func (p *Parser) unary() Node {
	depth := p.depth
	p.nest()
	first := p.peek()
	var n Node
	switch {
	case first.is("+") && p.look(1).kind == kindNumber && !p.look(1).blank:
		p.take()
		n = p.number(first, p.take().text)
	case !first.is("-") || p.look(1).glued("(") || !p.startsOperand(p.look(1)) && p.look(1).kind != kindEnd:
		n = p.postfix(first, p.primary())
	case p.look(1).kind == kindNumber:
		p.take()
		n = p.number(first, "-"+p.take().text)
	default:
		p.take()
		args := []Node{p.unary()}
		n = &Call{Span: p.since(first), Name: "-", NameAt: p.spanOf(first), Args: args}
	}
	p.depth = depth
	return n
}

func (p *Parser) postfix(first token, x Node) Node {
	for {
		switch next := p.peek(); {
		case next.is("."):
			p.take()
			slot := p.name("a slot's name")
			x = &Dot{Span: p.since(first), X: x, Slot: slot}
		case next.glued("["):
			indices := p.arguments("[", "]")
			x = &Index{Span: p.since(first), X: x, Indices: indices}
		case next.is("@"):
			x = p.restriction(first, x)
		case next.is("as") && !next.newline && p.startsOperand(p.look(1)):
			p.take()
			p.unary() // a hint to CLAIRE's compiler
		default:
			return x
		}
		p.nest()
	}
}

func (p *Parser) restriction(first token, x Node) Node {
	name, ok := x.(*Name)
	if !ok {
		p.fail(p.peek(), "`@` follows the name of a method")
	}
	p.take()
	r := &Restriction{Name: name.Name, Type: p.unary()}
	if call, ok := r.Type.(*Call); ok && !call.Infix && call.Name != "tuple" && call.Name != "list" {
		r.Type, r.Called, r.Args = &Name{Span: call.NameAt, Name: call.Name}, true, call.Args
	}
	r.Span = p.since(first)
	return r
}

func (p *Parser) name(wanted string) *Name {
	if p.peek().kind != kindName {
		p.unexpected(wanted)
	}
	t := p.take()
	return &Name{Span: p.spanOf(t), Name: t.text}
}

func (p *Parser) primary() Node {
	t := p.peek()
	switch {
	case t.kind == kindNumber:
		return p.number(t, p.take().text)
	case t.kind == kindString:
		return &Literal{Span: p.spanOf(p.take()), Value: t.text}
	case t.kind == kindChar:
		return &Literal{Span: p.spanOf(p.take()), Value: []rune(t.text)[0]}
	case t.kind == kindTrace:
		return p.trace()
	case t.is("("):
		return p.parenthesised()
	case t.is("["):
		items := p.arguments("[", "]")
		return &Collection{Span: p.since(t), Kind: "list", Items: items}
	case t.is("{"):
		return p.braces(t, "set", nil)
	case t.is("`"):
		p.take()
		form := p.statement()
		return &Quote{Span: p.since(t), Form: form}
	case t.is("#if"), t.kind == kindName && p.startsOperand(t):
		return p.word()
	case t.kind == kindSign && p.level(t) > 0 && p.namesOperator():
		return p.nameOrCall()
	}
	p.unexpected("an expression")
	return nil
}

// namesOperator reports whether the next sign is called or stands as a value.
func (p *Parser) namesOperator() bool {
	next := p.look(1)
	return next.glued("(") || next.is("@") || next.is(",") || next.is(")")
}

func (p *Parser) number(first token, text string) Node {
	var value any
	var err error
	if strings.ContainsAny(text, ".eE") {
		value, err = strconv.ParseFloat(text, 64)
	} else {
		value, err = strconv.Atoi(text)
	}
	if err != nil {
		p.fail(first, "this number does not fit in 64 bits")
	}
	return &Literal{Span: p.since(first), Value: value}
}

// word parses what starts with a name.
func (p *Parser) word() Node {
	if n := p.control(); n != nil {
		return n
	}
	t, next := p.peek(), p.look(1)
	switch t.text {
	case "true", "false":
		return &Literal{Span: p.spanOf(p.take()), Value: t.text == "true"}
	case "unknown":
		return &Literal{Span: p.spanOf(p.take())}
	case "list", "set":
		if next.glued("{") {
			return p.braces(p.take(), t.text, nil)
		}
		if next.glued("<") && p.look(2).kind != kindNumber {
			return p.generic()
		}
	case "some", "exists", "forall":
		if next.is("(") && p.iterationAt(2) {
			c := &Comprehension{Kind: p.take().text}
			p.enclosed("(", ")", func() { p.selection(c) })
			c.Span = p.since(t)
			return c
		}
	}
	if next.glued("<") && (p.place.typed || p.scanner.vocabulary.parametric[t.text]) {
		return p.narrowed()
	}
	return p.nameOrCall()
}

func (p *Parser) nameOrCall() Node {
	t := p.take()
	if !p.peek().glued("(") {
		return &Name{Span: p.spanOf(t), Name: t.text}
	}
	args := p.arguments("(", ")")
	if t.is("begin") && len(args) == 1 && p.depth == 1 && !p.inMethod {
		p.addModule(args[0].At().Text())
	}
	return &Call{Span: p.since(t), Name: t.text, NameAt: p.spanOf(t), Args: args}
}

// angled parses <T>.
func (p *Parser) angled() Node {
	p.take()
	of := p.unary()
	for p.peek().is("U") {
		op := p.take()
		args := []Node{of, p.unary()}
		of = &Call{Span: Span{p.file, of.At().From, p.end}, Name: "U", NameAt: p.spanOf(op), Args: args, Infix: true}
	}
	if t := p.peek(); t.is(">>") || t.is(">=") {
		p.rescan(t.from + 1)
	} else {
		p.expect(">")
	}
	return of
}

// narrowed parses C<T> as C[of = T], and C<T>(…) as C(of = T, …).
func (p *Parser) narrowed() Node {
	first := p.take()
	of := p.angled()
	settings := []Node{&Call{Span: of.At(), Name: "=", NameAt: of.At(), Args: []Node{&Name{of.At(), "of"}, of}, Infix: true}}
	if !p.peek().glued("(") {
		return &Index{Span: p.since(first), X: &Name{p.spanOf(first), first.text}, Indices: settings}
	}
	settings = append(settings, p.arguments("(", ")")...)
	return &Call{Span: p.since(first), Name: first.text, NameAt: p.spanOf(first), Args: settings}
}

// generic parses list<T>, alone or before its elements.
func (p *Parser) generic() Node {
	first := p.take()
	of := p.angled()
	switch next := p.peek(); {
	case next.glued("("):
		items := p.arguments("(", ")")
		return &Collection{Span: p.since(first), Kind: first.text, Of: of, Items: items}
	case next.glued("{"):
		return p.braces(first, first.text, of)
	}
	return &Generic{Span: p.since(first), Kind: first.text, Of: of}
}

// closerOf returns how far ahead the parenthesis n tokens ahead closes. It
// serves lists of parameters, so it gives up on anything much longer.
func (p *Parser) closerOf(n int) int {
	const longest = 1000
	open := 0
	for i := n; i < n+longest && p.look(i).kind != kindEnd; i++ {
		if t := p.look(i); t.is("(") {
			open++
		} else if t.is(")") {
			open--
		}
		if open == 0 {
			return i
		}
	}
	return n
}
