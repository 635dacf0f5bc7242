package engine

// differences lists what a variable must differ from. When the variable is fixed the
// engine walks the lists, so these constraints are queued only for their first run.
type differences struct {
	pairs  []differentFrom
	groups []*allDifferent
}

// differentFrom says that other ≠ this variable + offset.
type differentFrom struct {
	other  Var
	offset int32
	owner  PropID
}

func (e *Engine) differencesOf(x Var) *differences {
	if missing := x.Index() + 1 - len(e.differences); missing > 0 {
		e.differences = append(e.differences, make([]differences, missing)...)
	}
	e.domains[x>>1].differs = true
	return &e.differences[x>>1]
}

func (e *Engine) propagateDifferences(x Var) bool {
	v := e.Min(x)
	lists := &e.differences[x>>1]
	e.countdown -= len(lists.pairs) / 8
	for _, p := range lists.pairs {
		if w := v + int(p.offset); e.mayContain(p.other, w) && e.state[p.owner]&off == 0 && !e.wideHole(p.other, w) {
			e.running = p.owner
			if !e.removePresent(p.other, w, Hint(x)) {
				return false
			}
		}
	}
	for _, g := range lists.groups {
		e.running = g.id
		if e.state[g.id]&off == 0 && !g.exclude(e, x) {
			return false
		}
	}
	return true
}

// notEqual is x ≠ y + c.
type notEqual struct {
	x, y Var
	c    int32
}

// PostNotEqual posts x ≠ y + c, for two distinct variables and c within ±Limit.
func (e *Engine) PostNotEqual(x, y Var, c int) {
	id := e.Post(&notEqual{x, y, int32(c)})
	ofX := e.differencesOf(x)
	ofX.pairs = append(ofX.pairs, differentFrom{y, int32(-c), id})
	ofY := e.differencesOf(y)
	ofY.pairs = append(ofY.pairs, differentFrom{x, int32(c), id})
}

func (p *notEqual) Subscribe(s *Subscriber) {
	s.On(p.x, 0)
	s.On(p.y, 0)
}

func (p *notEqual) Propagate(e *Engine) bool {
	if e.Fixed(p.x) {
		return e.Remove(p.y, e.Min(p.x)-int(p.c), Hint(p.x))
	}
	if e.Fixed(p.y) {
		return e.Remove(p.x, e.Min(p.y)+int(p.c), Hint(p.y))
	}
	return true
}

// Explain names the variable that was fixed, which is the hint.
func (p *notEqual) Explain(r *Reason, _ Atom, h Hint) { r.AddValue(Var(h)) }

// allDifferent is the disequality of every pair of its variables.
type allDifferent struct {
	vars []Var
	id   PropID
}

// PostAllDifferent posts that some distinct variables take different values.
// It prunes as the pairwise disequalities would.
func (e *Engine) PostAllDifferent(vars []Var) {
	g := &allDifferent{vars: vars}
	g.id, e.groups = e.Post(g), append(e.groups, g)
	for _, x := range vars {
		lists := e.differencesOf(x)
		lists.groups = append(lists.groups, g)
	}
}

func (g *allDifferent) Subscribe(s *Subscriber) { s.OnEach(g.vars, 0) }

func (g *allDifferent) Propagate(e *Engine) bool {
	for _, x := range g.vars {
		if e.Fixed(x) && (!g.exclude(e, x) || !e.Spend(0)) {
			return false
		}
	}
	return true
}

// exclude removes the value of the fixed variable x from the others.
func (g *allDifferent) exclude(e *Engine, x Var) bool {
	v := e.Min(x)
	e.countdown -= len(g.vars) / 8
	for _, y := range g.vars {
		if e.mayContain(y, v) && y != x && !e.wideHole(y, v) && !e.removePresent(y, v, Hint(x)) {
			return false
		}
	}
	return true
}

// Explain names the variable that was fixed, which is the hint.
func (g *allDifferent) Explain(r *Reason, _ Atom, h Hint) { r.AddValue(Var(h)) }
