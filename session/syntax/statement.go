package syntax

import "strings"

// statement parses an expression, or outside methods a definition.
func (p *Parser) statement() Node {
	if !p.inMethod {
		if def := p.definition(); def != nil {
			return def
		}
	}
	return p.expr()
}

// sequence parses statements up to closer. A trace statement needs no comma.
func (p *Parser) sequence(closer string) Node {
	first := p.peek()
	var items []Node
	for !p.peek().is(closer) {
		traced := p.peek().kind == kindTrace
		items = append(items, p.statement())
		if !p.accept(",") && !traced && p.peek().kind != kindTrace {
			break
		}
	}
	return p.sequenceOf(first, items)
}

func (p *Parser) sequenceOf(first token, items []Node) Node {
	if len(items) == 1 {
		return items[0]
	}
	return &Sequence{Span: p.since(first), Items: items}
}

func (p *Parser) parenthesised() (n Node) {
	p.enclosed("(", ")", func() { n = p.sequence(")") })
	return n
}

// control parses the statement that the next word starts, or returns nil.
func (p *Parser) control() Node {
	switch t, next := p.peek(), p.look(1); t.text {
	case "if":
		return p.ifElse(p.expr)
	case "#if":
		return p.ifElse(p.statement)
	case "let":
		return p.let()
	case "when":
		return p.when()
	case "case":
		return p.caseOf()
	case "for":
		return p.forLoop()
	case "while", "until":
		p.take()
		test, body := p.head(), p.expr()
		return &While{Span: p.since(t), Until: t.text == "until", Test: test, Body: body}
	case "try":
		return p.try()
	case "break", "return":
		negative := next.is("-") && next.blank && !p.look(2).blank
		if !next.newline && p.startsOperand(next) && (p.level(next) == 0 || negative) {
			return p.leave()
		}
	case "lambda":
		if next.glued("[") && p.look(2).is("(") {
			return p.lambda()
		}
	}
	return nil
}

func (p *Parser) forLoop() Node {
	defer p.scope()()
	first := p.take()
	if p.peek().is("(") && p.look(2).is("in") {
		p.fail(p.peek(), "the head of a `for` takes no parentheses: write for x in l (…)")
	}
	each := p.iteration(p.headPlace())
	body := p.expr()
	return &For{Span: p.since(first), Each: each, Body: body}
}

func (p *Parser) headPlace() place { return place{opener: p.place.opener, head: true} }

// head parses an expression that another follows with nothing in between.
func (p *Parser) head() Node {
	return p.within(p.headPlace(), func() Node { return p.binary(levelOr) })
}

func (p *Parser) ifElse(branch func() Node) Node {
	first := p.take()
	n := &If{Test: p.head()}
	if t := p.peek(); t.is("then") && p.startsOperand(p.look(1)) && !p.look(1).glued("(") {
		p.fail(t, "`if` takes no `then`: write if (test) a else b")
	}
	n.Then = branch()
	if p.accept("else") {
		n.Else = branch()
	}
	n.Span = p.since(first)
	return n
}

func (p *Parser) let() Node {
	defer p.scope()()
	first := p.take()
	n := &Let{}
	p.separated("in", func() { n.Bindings = append(n.Bindings, p.binding()) })
	p.expect("in")
	n.Body = p.expr()
	n.Span = p.since(first)
	return n
}

func (p *Parser) when() Node {
	first := p.take()
	endScope := p.scope()
	n := &When{Binding: p.binding()}
	p.expect("in")
	n.Then = p.expr()
	endScope()
	if p.accept("else") {
		n.Else = p.expr()
	}
	n.Span = p.since(first)
	return n
}

func (p *Parser) binding() Binding {
	b := p.pattern()
	p.expect(":=")
	b.Value = p.within(place{opener: p.place.opener}, p.expr)
	p.bind(b.Variables...)
	return b
}

// pattern parses v, v:T or (a, b:T).
func (p *Parser) pattern() Binding {
	if p.peek().is("(") {
		return Binding{Variables: p.variables("(", ")"), Tuple: true}
	}
	return Binding{Variables: []Variable{p.variable()}}
}

func (p *Parser) variable() Variable {
	p.takeWhole(0)
	return p.typed(p.name("a name"))
}

// typed parses the type that may follow a name.
func (p *Parser) typed(name *Name) Variable {
	v := Variable{Span: name.Span, Name: name.Name}
	if p.accept(":") {
		v.Type = p.typeExpr()
	}
	return v
}

func (p *Parser) variables(opener, closer string) (vars []Variable) {
	p.enclosed(opener, closer, func() {
		p.separated(closer, func() { vars = append(vars, p.variable()) })
	})
	return vars
}

// typeExpr stops before `=`, which gives a slot its default.
func (p *Parser) typeExpr() Node {
	where := p.place
	where.typed = true
	return p.within(where, func() Node { return p.binary(levelMembership) })
}

func (p *Parser) caseOf() Node {
	first := p.take()
	n := &Case{X: p.head()}
	p.enclosed("(", ")", func() {
		p.separated(")", func() {
			n.Types = append(n.Types, p.head())
			n.Results = append(n.Results, p.expr())
		})
	})
	n.Span = p.since(first)
	return n
}

func (p *Parser) try() Node {
	first := p.take()
	n := &Try{Body: p.expr()}
	p.expect("catch")
	if p.peek().is("(") {
		n.Class = p.parenthesised()
	} else {
		n.Class = p.name("a class, such as error, contradiction or any")
	}
	n.Handler = p.expr()
	n.Span = p.since(first)
	return n
}

func (p *Parser) leave() Node {
	first := p.take()
	n := &Leave{Return: first.text == "return"}
	switch {
	case !p.peek().glued("("):
		n.Value = p.expr()
	case p.look(1).is(")"):
		p.parenthesised()
	default:
		n.Value = p.parenthesised()
	}
	n.Span = p.since(first)
	return n
}

func (p *Parser) lambda() Node {
	first := p.take()
	n := &Lambda{}
	p.enclosed("[", "]", func() {
		defer p.scope()()
		n.Params = p.variables("(", ")")
		p.bind(n.Params...)
		_ = p.accept(",") || p.accept("->")
		n.Body = p.body("]")
	})
	n.Span = p.since(first)
	return n
}

// body parses the sequence of a method or a lambda, where nothing can be defined.
func (p *Parser) body(closer string) Node {
	outer := p.inMethod
	p.inMethod = true
	n := p.sequence(closer)
	p.inMethod = outer
	return n
}

// trace turns `//[LEVEL] text // a, b` into trace(LEVEL, "text\n", a, b).
func (p *Parser) trace() Node {
	t := p.take()
	span := p.spanOf(t)
	level, rest, _ := strings.Cut(t.text, "]")
	text, arguments, _ := strings.Cut(rest, "//")
	args := p.fragment(t.from+len("//["), t.from+len("//")+len(level))
	args = append(args, &Literal{Span: span, Value: unescape(strings.TrimSpace(text)) + "\n"})
	if strings.Contains(text, "~") { // otherwise what follows is a plain comment
		args = append(args, p.fragment(t.to-len(arguments), t.to)...)
	}
	return &Call{Span: span, Name: "trace", NameAt: span, Args: args}
}

func unescape(text string) string {
	return strings.NewReplacer(`\n`, "\n", `\t`, "\t", `\\`, `\`, `\"`, `"`).Replace(text)
}

// fragment parses the expressions, with commas between them, in a part of the file.
func (p *Parser) fragment(from, to int) (items []Node) {
	sub := p.subParser(from, to)
	sub.inMethod = true
	err := catch(func() {
		for more := true; more && sub.peek().kind != kindEnd; more = sub.accept(",") {
			items = append(items, sub.expr())
		}
	})
	p.needs = append(p.needs, sub.needs...)
	if fault, ok := err.(*Error); ok { //nolint:errorlint // recoverError never wraps
		fault.Unfinished = false // a trace statement ends with its line
		panic(fault)
	}
	return items
}
