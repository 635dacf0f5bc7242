package syntax

// A survey goes over the tokens of a file before it is parsed, for the signed names that are used
// above their declaration: those of the top level, the slots, and the variables of a comprehension,
// whose image comes first. It keeps track of brackets only, so a fault in the text does not stop it.
type survey struct {
	*Parser
	found    *signedNames
	brackets []bracket // those that are open, after one that stands for the file
}

// A bracket is what the survey knows of the text inside one.
type bracket struct {
	opener   token
	binders  int  // let, when and for that still wait for their `in`
	holdsOne bool // it may hold a definition
	slots    bool
}

// surveyFile runs a survey. Unless wholeFile is set, it looks for comprehensions only.
func (p *Parser) surveyFile(wholeFile bool) {
	s := survey{Parser: NewParser(p.file, p.scanner.vocabulary), found: p.scanner.signed, brackets: []bracket{{}}}
	s.Poll = p.Poll
	for s.peek().kind != kindEnd {
		inside, before := s.brackets[len(s.brackets)-1], s.previous()
		switch {
		case inside.binders > 0:
		case inside.opener.is("{") && (before.is("|") || before.is(",")):
			s.generator(inside.opener)
		case !wholeFile:
		case inside.slots && (before == inside.opener || before.is(",")):
			n := s.prefixes()
			s.takeWhole(n)
			s.found.declareName(s.look(n))
		case s.startsForm() || inside.holdsOne && before == inside.opener:
			s.declaration()
		}
		s.pass()
	}
}

func (s *survey) startsForm() bool {
	before := s.previous()
	ended := before.kind != kindSign && s.peek().blank || before.kind == kindSign && (before.closes() || before.is(","))
	return len(s.brackets) == 1 && (ended || s.peek().newline)
}

// prefixes counts the tokens of the module prefixes ahead, which may not be declared yet.
func (s *survey) prefixes() (n int) {
	if s.peek().kind == kindName && s.look(1).glued("/") && !s.look(2).blank {
		return 2
	}
	return 0
}

func (s *survey) declaration() {
	n := s.prefixes()
	if _, signed := s.scanner.whole(s.look(n)); !signed {
		return
	}
	bracketed := len(s.brackets) > 1
	if !s.declares(n, func() bool { return IsSigned(s.look(n).text) && s.definitionOf(n, bracketed) != nil }) {
		return
	}
	name := s.look(n)
	if !s.look(n + 2).is("operation") {
		s.found.declareName(name)
		return
	}
	// An operation cannot be read without its precedence.
	sub := s.subParser(name.from, len(s.file.Text))
	sub.scanner.signed = &signedNames{}
	var form Node
	if catch(func() { form = sub.global(sub.peek()) }) == nil {
		s.found.declare(name.text, name.from, form.At().Text())
	}
}

// generator notes the variables of a `v in c` that stands here.
func (s *survey) generator(brace token) {
	if !s.iterationAt(0) {
		return
	}
	names := []string{s.peek().text}
	for n, depth := 0, 0; s.peek().is("(") && s.look(n).kind != kindEnd && (n == 0 || depth > 0); n++ {
		if t := s.look(n); t.opens() {
			depth++
		} else if t.closes() {
			depth--
		}
		if depth == 1 && (n == 0 || s.look(n).is(",")) {
			s.takeWhole(n + 1)
			names = append(names, s.look(n+1).text)
		}
	}
	for _, name := range names {
		if !IsSigned(name) {
			continue
		}
		if s.found.images == nil {
			s.found.images = map[int][]string{}
		}
		s.found.images[brace.from] = append(s.found.images[brace.from], name)
	}
}

// pass goes over one token, or over the parent of a class.
func (s *survey) pass() {
	inside, isSlot, startsForm := &s.brackets[len(s.brackets)-1], s.previous().is("."), s.startsForm()
	switch t := s.advance(); {
	case t.opens():
		s.brackets = append(s.brackets, bracket{opener: t, holdsOne: t.is("[") && startsForm})
	case t.closes() && len(s.brackets) > 1:
		s.brackets = s.brackets[:len(s.brackets)-1]
	case t.is("<:"):
		for range s.prefixes() {
			s.advance()
		}
		s.takeWhole(0)
		s.advance()
		if s.slotsFollow() {
			s.brackets = append(s.brackets, bracket{opener: s.advance(), slots: true})
		}
	case isSlot:
	case (t.is("let") || t.is("when") || t.is("for")) && !s.peek().is(":"):
		inside.binders++
	case t.is("in") && inside.binders > 0:
		inside.binders--
	}
}
