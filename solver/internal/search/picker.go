package search

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/linear"
)

// picker chooses the variables of a neighbourhood. Its engine is in no world.
type picker struct {
	e        *engine.Engine
	dice     *rand.Rand
	vars     []engine.Var // to choose among
	isChoice []bool       // by variable index: it is one of them
	current  []int32      // by variable index: the solution to start from
	costs    []linear.Addend

	scopes [][]engine.Var // of the constraints, but those on the objective
	uses   [][]int32      // by variable index: its constraints

	wanted  int
	freed   []engine.Var
	reached []bool // by variable index
	queue   []engine.Var
	held    []engine.Atom
}

func newPicker(w *worker, vars []engine.Var) picker {
	e := w.engine
	p := picker{
		e: e, dice: w.random, vars: vars, isChoice: varSet(vars, e.VarCount()), costs: w.sum.Addends,
		uses: make([][]int32, e.VarCount()), reached: make([]bool, e.VarCount()),
	}
	for id := range e.Active() {
		scope := slices.DeleteFunc(slices.Clone(e.Scope(id)), e.Fixed)
		if slices.Contains(scope, w.options.Objective.Plain()) {
			continue
		}
		for _, x := range scope {
			p.uses[x.Index()] = append(p.uses[x.Index()], int32(len(p.scopes)))
		}
		p.scopes = append(p.scopes, scope)
	}
	return p
}

func (p *picker) suitableWays() []func(*picker) {
	ways := []func(*picker){(*picker).scattered, (*picker).consecutive, (*picker).connected, (*picker).disturbed}
	if len(p.costs) > 1 {
		ways = append(ways, (*picker).costly)
	}
	if slices.ContainsFunc(p.vars, func(x engine.Var) bool { return p.e.Size(x) > 2 }) {
		ways = append(ways, (*picker).alike)
	}
	return ways
}

func (p *picker) valueOf(x engine.Var) int {
	if x.Negated() {
		return -int(p.current[x.Index()])
	}
	return int(p.current[x.Index()])
}

// hold frees a share of the variables, and returns the atoms that keep the others as they are.
func (p *picker) hold(pick func(*picker), share float64) []engine.Atom {
	clear(p.reached)
	p.wanted, p.freed, p.queue = min(max(int(share*float64(len(p.vars))), 2), len(p.vars)), p.freed[:0], p.queue[:0]
	for !p.enough() {
		pick(p)
	}
	p.held = p.held[:0]
	for _, x := range p.vars {
		if !p.reached[x.Index()] {
			p.held = append(p.held, engine.Eq(x, p.valueOf(x)))
		}
	}
	p.e.Charge(len(p.vars) + len(p.reached)/64)
	return p.held
}

func (p *picker) enough() bool { return len(p.freed) >= p.wanted }

// reach frees a variable if it is one to choose, and queues it in any case.
func (p *picker) reach(x engine.Var) {
	if p.reached[x.Index()] || p.enough() {
		return
	}
	p.reached[x.Index()], p.queue = true, append(p.queue, x.Plain())
	if p.isChoice[x.Index()] {
		p.freed = append(p.freed, x.Plain())
	}
}

// anyHeld returns the place in the list of a variable that is not free yet.
func (p *picker) anyHeld() int {
	for {
		if i := p.dice.IntN(len(p.vars)); !p.reached[p.vars[i].Index()] {
			return i
		}
	}
}

// Each of the ways frees at least one variable, and is called until there are enough.

func (p *picker) scattered() { p.reach(p.vars[p.anyHeld()]) }

// consecutive frees a stretch of the list, or a few shorter ones. Neighbours in a list are often related.
func (p *picker) consecutive() { p.stretch(p.vars, p.anyHeld()) }

func (p *picker) stretch(list []engine.Var, from int) {
	for i := range 1 + p.wanted/(1+p.dice.IntN(3)) {
		p.reach(list[(from+i)%len(list)])
	}
}

// alike frees variables whose values are close: the tasks of one period, or the items of a few bins.
func (p *picker) alike() {
	sorted, seed := slices.Clone(p.vars), p.vars[p.anyHeld()]
	p.dice.Shuffle(len(sorted), func(i, j int) { sorted[i], sorted[j] = sorted[j], sorted[i] })
	distance := func(x engine.Var) int { return max(p.valueOf(x)-p.valueOf(seed), p.valueOf(seed)-p.valueOf(x)) }
	slices.SortFunc(sorted, func(x, y engine.Var) int { return cmp.Compare(distance(x), distance(y)) })
	p.reach(seed)
	p.stretch(sorted, 0)
	p.e.Charge(8 * len(sorted))
}

// connected frees the variables nearest to one in the graph of constraints.
func (p *picker) connected() { p.spread(p.vars[p.anyHeld()], p.wanted) }

// maxFollowed is how many variables of one constraint are followed: a long one relates them only loosely.
const maxFollowed = 8

// spread goes through the graph of constraints breadth first, until it has freed count more variables.
func (p *picker) spread(from engine.Var, count int) {
	p.queue = p.queue[:0]
	goal := len(p.freed) + count
	p.reach(from)
	for next := 0; next < len(p.queue) && len(p.freed) < goal && !p.enough(); next++ {
		uses := p.uses[p.queue[next].Index()]
		p.dice.Shuffle(len(uses), func(i, j int) { uses[i], uses[j] = uses[j], uses[i] })
		for _, c := range uses {
			scope := p.scopes[c]
			for i := 0; i < min(len(scope), maxFollowed) && len(p.freed) < goal; i++ {
				j := i + p.dice.IntN(len(scope)-i)
				scope[i], scope[j] = scope[j], scope[i]
				p.reach(scope[i])
			}
		}
		p.e.Charge(2 * len(uses))
	}
}

// costly frees the variables around a part of the objective, which it draws by what that costs now.
func (p *picker) costly() {
	seed, total, freed := engine.Zero, 0.0, len(p.freed)
	for _, a := range p.costs {
		x, excess := a.X, p.valueOf(a.X)-p.e.Min(a.X)
		if x == engine.Zero && a.Fact.Accepts(p.valueOf(a.Fact.Var())) {
			x, excess = a.Fact.Var(), 1
		}
		if weight := float64(a.Coeff) * float64(excess); weight > 0 && !p.reached[x.Index()] {
			total += weight
			if p.dice.Float64()*total <= weight {
				seed = x
			}
		}
	}
	p.e.Charge(len(p.costs) / 2)
	p.spread(seed, 1+p.wanted/(1+p.dice.IntN(3)))
	if len(p.freed) == freed {
		p.connected()
	}
}

// disturbed gives free variables other values, and frees those that propagation then takes
// their present value from (after Perron, Shaw and Furnon, 2004).
func (p *picker) disturbed() {
	e := p.e
	p.queue = p.queue[:0]
	p.scattered()
	for next := 0; next < len(p.queue) && !p.enough(); next++ {
		x, start := p.queue[next], e.TrailLength()
		other := engine.Eq(x, e.Nearest(x, e.Min(x)+p.dice.IntN(e.Max(x)-e.Min(x)+1)))
		if other.Accepts(p.valueOf(x)) {
			other = other.Not()
		}
		e.Push()
		if e.Assume(other, engine.Decision) && !e.Propagate() && e.TakeAbort() != nil {
			p.wanted = len(p.freed) // the next poll stops the search
		}
		for position := start; position < e.TrailLength(); position++ {
			if y := e.AtomAt(position).Var(); p.isChoice[y.Index()] && !e.Contains(y, p.valueOf(y)) {
				p.reach(y)
			}
		}
		e.Pop()
	}
}
