package syntax

// definition parses a method, a class, a global or a table, or returns nil if
// none starts here. Any of them may stand in square brackets.
func (p *Parser) definition() (def Node) {
	first := p.peek()
	if !first.is("[") {
		if parse := p.definitionAt(0); parse != nil {
			return parse(first)
		}
		return nil
	}
	parse := p.definitionAt(1)
	if parse == nil {
		return nil
	}
	p.enclosed("[", "]", func() { def = parse(first) })
	def.(interface{ extend(to int) }).extend(p.end)
	return def
}

func (s *Span) extend(to int) { s.To = to }

// definitionAt returns the function that parses the definition n tokens ahead, if there is one.
func (p *Parser) definitionAt(n int) (parse func(first token) Node) {
	p.declares(n, func() bool {
		parse = p.definitionOf(n, n > 0)
		return parse != nil || p.newPrefixAt(n)
	})
	if parse == nil && p.newPrefixAt(n) {
		p.addModule(p.look(n).text)
		return p.definitionAt(n)
	}
	return parse
}

// newPrefixAt spots a module that is not declared yet: what is being defined is never divided.
func (p *Parser) newPrefixAt(n int) bool {
	name := p.look(n)
	return name.kind == kindName && p.look(n+1).glued("/") && n < 2 && !p.scanner.vocabulary.modules[name.text] &&
		!p.look(n+2).blank && p.definitionAt(n+2) != nil
}

// definitionOf is definitionAt once the token n places ahead is the whole name.
func (p *Parser) definitionOf(n int, bracketed bool) func(first token) Node {
	name := p.look(n)
	if name.kind != kindName && p.level(name) == 0 {
		return nil
	}
	switch next := p.look(n + 1); {
	case next.is("(") && (!next.blank || bracketed) && p.declares(n+2, func() bool { return p.methodAt(n + 1) }):
		return p.method
	case name.kind != kindName:
		return nil
	case next.is("<:"), next.glued("[") && p.classParametersAt(n+2):
		return p.class
	case next.is("::"), p.typedAt(n):
		return p.global
	case next.glued("[") && p.declares(n+2, func() bool { return p.look(n+2).kind == kindName && p.typedAt(n+2) }):
		return p.table
	}
	return nil
}

// classParametersAt reports whether `a, b] <:` stands n tokens ahead.
func (p *Parser) classParametersAt(n int) bool {
	const longest = 100
	for end := n + longest; n < end && !p.look(n).opens() && !p.look(n).closes() && p.look(n).kind != kindEnd; {
		n++
	}
	return p.look(n).is("]") && p.look(n+1).is("<:")
}

// addModule makes name a prefix, in the tokens already scanned too.
func (p *Parser) addModule(name string) {
	p.scanner.vocabulary.modules[name] = true
	p.rescan(p.end)
}

// methodAt reports whether the parenthesis n tokens ahead opens a method's parameters.
func (p *Parser) methodAt(n int) bool {
	if p.look(n-1).is("if") || p.look(n+1).kind != kindName && !p.look(n+1).is(")") {
		return false
	}
	if p.look(n + 2).is(":") {
		return !p.updateAt(n+2) && !p.iterates(p.look(n-1))
	}
	after := p.closerOf(n) + 1
	if p.look(after).is("::") {
		return p.look(after + 1).is("rule")
	}
	return p.look(after).is("->") || p.look(after).is("=>") || p.look(after).is(":") && !p.updateAt(after)
}

func (p *Parser) iterates(t token) bool {
	return t.is("some") || t.is("exists") || t.is("forall") || t.is("let") || t.is("for")
}

func (p *Parser) method(first token) Node {
	def := &MethodDef{Name: p.peek().text}
	if p.peek().kind == kindName {
		p.declared("a name")
	} else {
		p.take()
	}
	defer p.scope()()
	def.Params = p.variables("(", ")")
	p.bind(def.Params...)
	if p.accept("::") {
		return p.rule(first, def.Name, def.Params)
	}
	if p.accept(":") {
		def.Result = p.typeExpr()
	}
	if !p.accept("=>") {
		p.expect("->")
	}
	if first.is("[") {
		def.Body = p.body("]")
	} else {
		def.Body = p.bareBody()
	}
	def.Span = p.since(first)
	return def
}

// bareBody parses the body of a method without brackets: it ends where no comma follows.
func (p *Parser) bareBody() Node {
	p.inMethod = true
	first := p.peek()
	items := []Node{p.expr()}
	for p.place.opener.kind == kindEnd && p.accept(",") {
		items = append(items, p.expr())
	}
	p.inMethod = false
	return p.sequenceOf(first, items)
}

func (p *Parser) class(first token) Node {
	def := &ClassDef{Name: p.declared("a name").Name}
	if p.peek().is("[") {
		def.Params = p.variables("[", "]")
	}
	p.expect("<:")
	def.Parent = p.name("the parent class")
	if parametric := p.scanner.vocabulary.parametric; def.Params != nil || parametric[def.Parent.Name] {
		parametric[def.Name] = true
	}
	if p.slotsFollow() {
		p.enclosed("(", ")", func() {
			p.separated(")", func() { def.Slots = append(def.Slots, p.slot()) })
		})
	}
	def.Span = p.since(first)
	return def
}

// slotsFollow tells the slots of a class from a form in parentheses on the next line.
func (p *Parser) slotsFollow() bool {
	return p.peek().is("(") && (!p.peek().newline || p.declares(1, func() bool { return p.typedAt(1) }))
}

func (p *Parser) slot() Variable {
	slot := p.typed(p.declared("a name"))
	if p.accept("=") || p.accept(":=") {
		slot.Default = p.expr()
	}
	return slot
}

func (p *Parser) global(first token) Node {
	v := p.typed(p.declared("a name"))
	def := &GlobalDef{Name: v.Name, Type: v.Type}
	if p.accept("::") {
		def.Constant = v.Type == nil
	} else {
		p.expect(":=")
	}
	if p.peek().is("module") && p.look(1).glued("(") {
		p.addModule(def.Name)
	}
	p.nest()
	def.Value = p.expr()
	p.depth--
	if call, ok := def.Value.(*Call); ok && def.Constant && call.Name == "operation" {
		p.scanner.vocabulary.addOperation(def.Name, call.Args)
	}
	def.Span = p.since(first)
	return def
}

func (p *Parser) table(first token) Node {
	def := &TableDef{Name: p.declared("a name").Name}
	defer p.scope()()
	def.Params = p.variables("[", "]")
	p.bind(def.Params...)
	if p.accept(":") {
		def.Range = p.typeExpr()
	}
	if !p.accept("->") {
		p.expect(":=")
	}
	def.Default = p.expr()
	def.Span = p.since(first)
	return def
}
