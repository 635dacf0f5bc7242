package syntax

// rule parses `rule(event & test => action)`, after the name and the parameters of a definition.
func (p *Parser) rule(first token, name string, params []Variable) Node {
	def := &RuleDef{Name: name, Params: params}
	p.expect("rule")
	outer := p.inMethod
	p.inMethod = true
	p.enclosed("(", ")", func() {
		p.condition(def)
		p.expect("=>")
		def.Action = p.sequence(")")
	})
	p.inMethod = outer
	def.Span = p.since(first)
	return def
}

// condition parses the event and the tests after it. Any start of that may stand in parentheses.
func (p *Parser) condition(def *RuleDef) {
	p.nest()
	p.skipTraces()
	if p.peek().is("(") {
		p.enclosed("(", ")", func() { p.condition(def) })
	} else {
		def.Event = p.event()
		p.bind(def.Event.Variables...)
	}
	if p.accept("&") {
		def.Tests = append(def.Tests, p.binary(levelOr))
	}
	p.depth--
}

const eventForms = "a rule starts with an event on variables: x.slot := y, T[x] := (y <- old), x.slot :add y or p(x, y)"

// event parses x.s, s(x) or T[x] with what is done to it, or p(x, y).
func (p *Parser) event() (e Event) {
	first := p.eventVariable()
	switch next := p.peek(); {
	case p.accept("."):
		e.On, e.Variables = p.name("a slot's name"), []Variable{first}
	case next.glued("["):
		e.On, e.Variables, e.Table = &Name{first.Span, first.Name}, p.variables("[", "]"), true
	case next.glued("("):
		e.On, e.Variables = &Name{first.Span, first.Name}, p.variables("(", ")")
	}
	switch next := p.peek(); {
	case len(e.Variables) == 2 && !e.Table:
		e.Kind = Called
	case len(e.Variables) > 1 && e.Table:
		p.fail(next, "a rule can watch a table with one index only")
	case len(e.Variables) == 1 && p.accept(":="):
		e.Kind, e.Variables = Written, append(e.Variables, p.newAndOld()...)
	case len(e.Variables) == 1 && next.is(":") && p.look(1).glued("add"):
		p.take()
		p.take()
		e.Kind, e.Variables = Added, append(e.Variables, p.eventVariable())
	default:
		p.badEvent()
	}
	return e
}

// newAndOld parses y or (y <- z).
func (p *Parser) newAndOld() (variables []Variable) {
	if !p.peek().is("(") {
		return []Variable{p.eventVariable()}
	}
	p.enclosed("(", ")", func() {
		variables = append(variables, p.eventVariable())
		if p.peek().is("<") && p.look(1).from == p.peek().to && p.file.Text[p.peek().to:min(len(p.file.Text), p.peek().to+1)] == "-" {
			p.rescan(p.take().to + len("-"))
			variables = append(variables, p.eventVariable())
		}
	})
	return variables
}

func (p *Parser) eventVariable() Variable {
	p.takeWhole(0)
	if t := p.peek(); t.kind != kindName || t.is("true") || t.is("false") || t.is("unknown") {
		p.badEvent()
	}
	t := p.take()
	return Variable{Span: p.spanOf(t), Name: t.text}
}

func (p *Parser) badEvent() {
	if t := p.peek(); t.kind != kindEnd {
		p.fail(t, eventForms)
	}
	p.unexpected("an event")
}
