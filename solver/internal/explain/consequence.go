package explain

import (
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/assume"
	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/model"
)

// A probe finds what follows from some premises, by trying the opposite.
type probe struct {
	*Oracle
	premises premises
	limit    effort
	// found gets the premises that each consequence needs, with its denial. It says whether to go on.
	found func(premises) bool
	// tried, if set, hears the answer to each trial, and says whether to go on.
	tried func(assume.Status) bool

	vars    []*model.Var         // those that are tried value by value
	open    map[*model.Var][]int // the values still to try
	misses  int                  // how often in a row no solution came at once
	stopped bool
	gaveUp  bool // on some value
}

// run probes some variables, each within the domain that a function gives it.
func (p *probe) run(vars []*model.Var, domainOf func(*model.Var) Values) {
	vars = slices.DeleteFunc(slices.Clone(vars), func(x *model.Var) bool { return domainOf(x).Size() == 1 })
	p.open = map[*model.Var][]int{}
	for _, x := range vars {
		if domain := domainOf(x); enumerable(x, domain) {
			p.vars, p.open[x] = append(p.vars, x), slices.Collect(domain.All())
		}
	}
	for _, x := range vars {
		if domain := domainOf(x); enumerable(x, domain) {
			p.values(x, domain)
		} else {
			p.bounds(x, domain)
		}
	}
}

func (p *probe) report(core premises) {
	p.stopped = p.stopped || !p.found(core)
}

// try supposes an atom. One solution spares the trial of every value that it has.
func (p *probe) try(denial engine.Atom) (core premises, refuted bool) {
	if p.stopped || p.err != nil {
		p.gaveUp = true
		return core, false
	}
	p.leanTowardUntried()
	p.premises.denial = denial
	status, core := p.ask(p.premises, p.limit)
	if status == assume.Unknown && p.limit == propagationOnly && p.misses < maxMisses {
		// Where solutions come at once, one of them spares many propagations.
		p.misses++
		solved, _ := p.ask(p.premises, 1)
		if solved == assume.Solved {
			status, p.misses = solved, 0
		}
	}
	if status == assume.Solved {
		for x, values := range p.open {
			taken := p.search.Value(p.program.Var(x))
			p.open[x] = slices.DeleteFunc(values, func(v int) bool { return v == taken })
		}
	}
	if p.tried != nil && !p.tried(status) {
		p.stopped = true
	}
	p.gaveUp = p.gaveUp || status == assume.Unknown
	return core, status == assume.Refuted
}

// leanTowardUntried makes the next solution likely to have many values that are still to try.
// A variable that has none left takes any, so that it is not always in the way of the same one.
func (p *probe) leanTowardUntried() {
	for _, x := range p.vars {
		declared := Values(x.Domain)
		v := declared.Min() + int(p.random.Int64N(int64(declared.Max()-declared.Min()+1)))
		if values := p.open[x]; len(values) > 0 {
			v = values[p.random.IntN(len(values))]
		}
		p.search.Order.Lean(p.program.Var(x), v)
	}
}

func (p *probe) values(x *model.Var, domain Values) {
	id, left := p.program.Var(x), domain
	for len(p.open[x]) > 0 {
		v := p.open[x][0]
		p.open[x] = p.open[x][1:]
		core, refuted := p.try(engine.Eq(id, v))
		if refuted {
			left = left.Minus(between(v, v))
			p.report(core)
		}
	}
	if left.Size() == 1 && !p.stopped {
		p.onlyPlace(engine.Ne(id, left.Min()))
	}
}

// onlyPlace looks for the argument "this value has nowhere else to go", which needs only
// the facts about that value. The search by itself tends to give a longer one.
func (p *probe) onlyPlace(denial engine.Atom) {
	about := premises{p.premises.constraints, slices.Clone(p.premises.atoms), denial}
	about.atoms = slices.DeleteFunc(about.atoms, func(a engine.Atom) bool {
		return a.Relation() == engine.NotEqual && a.Value() != denial.Value()
	})
	status, core := p.ask(about, p.limit)
	if status == assume.Refuted {
		p.report(core)
	}
}

func (p *probe) bounds(x *model.Var, domain Values) {
	id := p.program.Var(x)
	p.raise(id, domain.Min(), domain.Max())
	p.raise(id.Neg(), -domain.Max(), -domain.Min())
}

// raise finds how far the minimum of x can be raised, by bisection.
func (p *probe) raise(x engine.Var, lo, hi int) {
	core, refuted := p.try(engine.Le(x, lo))
	if !refuted {
		return
	}
	for lo < hi {
		middle := lo + (hi-lo+1)/2
		stronger, refuted := p.try(engine.Le(x, middle))
		if refuted {
			core, lo = stronger, middle
		} else {
			hi = middle - 1
		}
	}
	p.report(core)
}
