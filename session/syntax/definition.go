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
func (p *Parser) definitionAt(n int) func(first token) Node {
	name := p.look(n)
	if name.kind != kindName && p.level(name) == 0 {
		return nil
	}
	switch next := p.look(n + 1); {
	case next.is("(") && (!next.blank || n > 0) && p.methodAt(n+1):
		return p.method
	case name.kind != kindName:
		return nil
	case next.is("<:"), next.glued("[") && p.look(n+3).is("]") && p.look(n+4).is("<:"):
		return p.class
	case next.is("::"), next.is(":") && !p.updateAt(n+1):
		return p.global
	case next.glued("[") && p.look(n+2).kind == kindName && p.look(n+3).is(":") && !p.updateAt(n+3):
		return p.table
	case next.glued("/") && n < 2 && !p.scanner.vocabulary.modules[name.text] && !p.look(n+2).blank && p.definitionAt(n+2) != nil:
		// What is being defined is never divided, so this is a module not declared yet.
		p.addModule(name.text)
		return p.definitionAt(n)
	}
	return nil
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
	return p.look(after).is("->") || p.look(after).is("=>") || p.look(after).is(":") && !p.updateAt(after)
}

func (p *Parser) iterates(t token) bool {
	return t.is("some") || t.is("exists") || t.is("forall") || t.is("let") || t.is("for")
}

func (p *Parser) method(first token) Node {
	def := &MethodDef{Name: p.take().text}
	def.Params = p.variables("(", ")")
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
	def := &ClassDef{Name: p.take().text}
	if p.peek().is("[") {
		p.arguments("[", "]") // the parameters of a class matter only to CLAIRE's compiler
	}
	p.expect("<:")
	def.Parent = p.name("the parent class")
	slots := p.peek().is("(") && (!p.peek().newline || p.look(2).is(":") && !p.updateAt(2))
	if slots {
		p.enclosed("(", ")", func() {
			p.separated(")", func() { def.Slots = append(def.Slots, p.slot()) })
		})
	}
	def.Span = p.since(first)
	return def
}

func (p *Parser) slot() Variable {
	slot := p.variable()
	if p.accept("=") || p.accept(":=") {
		slot.Default = p.expr()
	}
	return slot
}

func (p *Parser) global(first token) Node {
	v := p.variable()
	def := &GlobalDef{Name: v.Name, Type: v.Type, Constant: p.accept("::")}
	if !def.Constant {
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
	def := &TableDef{Name: p.take().text}
	def.Params = p.variables("[", "]")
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
