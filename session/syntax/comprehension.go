package syntax

import "strings"

// braces parses {a, b}, {e | v in c, …} or {v in c, … | test}.
func (p *Parser) braces(first token, kind string, of Node) Node {
	c := &Comprehension{Kind: kind, Of: of}
	var items []Node
	variables := p.scanner.signed.images[p.peek().from]
	p.enclosed("{", "}", func() {
		if p.iterationAt(0) {
			p.selection(c)
			return
		}
		items = p.itemsOrImage(variables)
		if len(items) == 1 && p.accept("|") {
			defer p.scope()()
			c.Image, c.Clauses = items[0], p.clauses(place{opener: p.place.opener})
		}
	})
	if c.Clauses == nil {
		return &Collection{Span: p.since(first), Kind: kind, Of: of, Items: items}
	}
	c.Span = p.since(first)
	return c
}

// itemsOrImage parses what stands in braces before any generator, with the signed variables that those will bind.
func (p *Parser) itemsOrImage(variables []string) (items []Node) {
	defer p.scope()()
	for _, name := range variables {
		p.bind(Variable{Name: name})
	}
	p.place.image = true
	p.separated("}", func() { items = append(items, p.expr()) })
	return items
}

// selection parses `v in c, … | test`.
func (p *Parser) selection(c *Comprehension) {
	defer p.scope()()
	c.Clauses = p.clauses(place{opener: p.place.opener, domain: true})
	if p.accept("|") {
		c.Test = p.expr()
	} else {
		c.Test = &Literal{Span: c.Clauses[0].Each.Value.At(), Value: true}
	}
}

// clauses parses a generator, and then generators and tests with commas between them.
func (p *Parser) clauses(where place) (clauses []Clause) {
	depth := p.depth
	for more := true; more; more = p.accept(",") {
		if clauses == nil || p.iterationAt(0) {
			clauses = append(clauses, Clause{Each: p.iteration(where)})
		} else {
			clauses = append(clauses, Clause{Test: p.within(where, func() Node { return p.binary(levelOr) })})
		}
		p.nest()
	}
	p.depth = depth
	return clauses
}

// iterationAt reports whether `v in`, `v:T in` or `(a, b) in` starts n tokens ahead.
func (p *Parser) iterationAt(n int) bool {
	if !p.look(n).is("(") {
		return p.declares(n, func() bool { return p.look(n).kind == kindName && (p.look(n+1).is("in") || p.typedAt(n)) })
	}
	return p.declares(n+1, func() bool {
		return p.look(n+1).kind == kindName && (p.look(n+2).is(",") || p.typedAt(n+1)) && p.look(p.closerOf(n)+1).is("in")
	})
}

// typedAt reports whether the name n tokens ahead is followed by the colon of a type.
func (p *Parser) typedAt(n int) bool { return p.look(n+1).is(":") && !p.updateAt(n+1) }

// iteration parses `v in c`, the collection in the given place, and binds the variables.
func (p *Parser) iteration(where place) Binding {
	each := p.pattern()
	p.expect("in")
	// The body of a `for` follows the collection directly, so in `for %k in l %k :+ 1` the name must be known already.
	for _, v := range each.Variables {
		if where.head && strings.IndexAny(v.Name, nameSigns) == 0 {
			p.bind(v)
		}
	}
	each.Value = p.within(where, func() Node { return p.binary(levelOr) })
	p.bind(each.Variables...)
	return each
}
