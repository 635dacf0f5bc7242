package search

import (
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/assume"
	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/linear"
	"github.com/chocorepl/chocorepl/solver/internal/propagator"
)

// coreSearch works on an objective that is a sum, from below (OLL: Andres et al., 2012;
// Gange et al., 2020). It assumes each cost at its least. If some cannot all be, they are
// a core: their sum is above its least, so it becomes a cost in their place, and the bound rises.
type coreSearch struct {
	*worker
	lead     *explorer
	search   *assume.Search
	vars     []engine.Var // that a solution fixes
	costs    []cost
	constant int
	stratum  int  // only the costs of at least this weight are assumed
	closed   bool // no better solution is left
	pace     pace
}

// cost is a weight times a variable.
type cost struct {
	weight int
	x      engine.Var
	waits  bool // it is not assumed until the others hold: cores that share no cost are smaller
}

// The budgets are in conflicts. Shrinking a core is worth only questions that are answered at once.
const (
	questionBudget = 300
	shrinkBudget   = 10
	maxShrunkCore  = 50
)

func startCoreSearch(t *team, name string) strategy {
	if len(t.lead.sum.Addends) < 2 {
		return nil
	}
	program := t.propagatedClone()
	if program == nil {
		return nil
	}
	e, sum := program.Engine, t.lead.sum
	c := &coreSearch{worker: t.lead.newWorker(program, nil, name), lead: t.lead, constant: sum.Constant}
	for _, a := range sum.Addends {
		if a.X == engine.Zero {
			a.X = linear.Boolean(e, a.Fact)
		}
		c.costs, c.stratum = append(c.costs, cost{weight: a.Coeff, x: a.X}), max(c.stratum, a.Coeff)
	}
	c.vars = branchingVars(c.completion)
	c.search = assume.New(e)
	for _, a := range append(slices.Clip(t.root), c.options.Required) {
		c.require(a)
	}
	return c
}

func (c *coreSearch) work() int64 { return c.engine.Work() }

func (c *coreSearch) require(a engine.Atom) { c.closed = c.closed || !c.engine.Assume(a, engine.Given) }

func (c *coreSearch) turn(work int64) verdict {
	for until := c.work() + work; c.err == nil && !c.closed && c.work() < until; {
		c.step()
	}
	if c.closed && c.err == nil {
		return proved
	}
	c.pace.note(c.work(), float64(c.bound()))
	return undecided
}

func (c *coreSearch) bound() int {
	bound := c.constant
	for _, k := range c.costs {
		bound += k.weight * c.engine.Min(k.x)
	}
	return bound
}

// step asks whether the costs of the stratum can all be at their least.
func (c *coreSearch) step() {
	c.tradeBounds()
	var assumed []int
	for i, k := range c.costs {
		if k.weight >= c.stratum && !k.waits && !c.engine.Fixed(k.x) {
			assumed = append(assumed, i)
		}
	}
	switch status, core := c.ask(assumed, questionBudget); status {
	case assume.Solved:
		c.widen()
	case assume.Refuted:
		c.relax(c.shrink(core))
	case assume.Unknown:
	}
}

// tradeBounds gives the ledger the bound, and keeps each cost within what the best solution leaves it.
func (c *coreSearch) tradeBounds() {
	e, bound := c.engine, c.bound()
	c.ledger.raiseFloor(min(bound, engine.None), c.name, c.clock)
	c.require(engine.Le(c.options.Objective, c.ledger.ceiling()))
	c.search.Order.Prefer(c.ledger.incumbent())
	gap := e.Max(c.options.Objective) - bound
	c.closed = c.closed || gap < 0
	for _, k := range c.costs {
		if k.weight > 0 {
			c.require(engine.Le(k.x, e.Min(k.x)+gap/k.weight))
		}
	}
	e.Charge(len(c.costs))
}

// ask assumes some costs at their least. After Refuted it returns those of the core.
func (c *coreSearch) ask(assumed []int, budget int) (status assume.Status, core []int) {
	atoms := make([]engine.Atom, len(assumed))
	for i, k := range assumed {
		atoms[i] = engine.Le(c.costs[k].x, c.engine.Min(c.costs[k].x))
	}
	status = c.solve(atoms, budget)
	if status != assume.Refuted || c.closed {
		return status, nil
	}
	for _, i := range c.search.Core() {
		if c.engine.IsFalse(atoms[i]) { // the search has raised that cost by itself
			return assume.Unknown, nil
		}
		core = append(core, assumed[i])
	}
	return status, core
}

// solve reports any solution that it comes upon.
func (c *coreSearch) solve(assumptions []engine.Atom, budget int) assume.Status {
	if c.closed || c.err != nil {
		return assume.Unknown
	}
	conflicts := c.search.Conflicts
	status, err := c.search.Solve(assume.Question{Assumptions: assumptions, Vars: c.vars, Conflicts: budget})
	c.err, c.closed = err, status == assume.Refuted && len(c.search.Core()) == 0
	c.stats.Failures += c.search.Conflicts - conflicts
	if status == assume.Solved {
		c.values = c.values[:0]
		for _, x := range c.program.Vars {
			c.values = append(c.values, int32(c.search.Value(c.program.Var(x))))
		}
		c.lead.adopt(c.values, c.name)
	}
	return status
}

// widen assumes more costs next time: those that wait, or else lighter ones.
func (c *coreSearch) widen() {
	waited, lighter := false, 1
	for i := range c.costs {
		k := &c.costs[i]
		waited, k.waits = waited || k.waits, false
		if k.weight < c.stratum {
			lighter = max(lighter, k.weight)
		}
	}
	if !waited {
		c.stratum = max(min(lighter, c.stratum*3/4), 1)
	}
}

// shrink drops from a core each cost that is quickly seen not to be needed.
func (c *coreSearch) shrink(core []int) []int {
	for i := len(core) - 1; i >= 0 && len(core) > 1 && len(core) <= maxShrunkCore; i-- {
		before := c.sumOfMinima(core)
		status, smaller := c.ask(slices.Delete(slices.Clone(core), i, i+1), shrinkBudget)
		if c.sumOfMinima(core) != before {
			return nil // it was about bounds that have risen since
		}
		if status == assume.Refuted {
			core, i = smaller, min(i, len(smaller))
		}
	}
	return core
}

func (c *coreSearch) sumOfMinima(core []int) (sum int) {
	for _, i := range core {
		sum += c.engine.Min(c.costs[i].x)
	}
	return sum
}

// relax takes the weight that the costs of a core have in common, and puts it on their sum.
func (c *coreSearch) relax(core []int) {
	e := c.engine
	if len(core) == 0 || c.closed {
		return
	}
	total, least := c.costs[core[0]].x, c.sumOfMinima(core)+1
	if len(core) > 1 {
		weight, most := c.costs[core[0]].weight, 0
		var terms []propagator.Summand
		for _, i := range core {
			weight, most = min(weight, c.costs[i].weight), most+e.Max(c.costs[i].x)
			terms = append(terms, propagator.Summand{Coeff: 1, X: c.costs[i].x})
		}
		if least < -engine.Limit || most > engine.Limit {
			c.abandon()
			return
		}
		for _, i := range core {
			c.costs[i].weight -= weight
		}
		total = e.NewVar(least-1, max(most, least))
		e.Post(propagator.NewLinearLessEq(append(terms, propagator.Summand{Coeff: 1, X: total.Neg()}), 0, engine.True()))
		c.costs = append(c.costs, cost{weight, total, true})
	}
	c.require(engine.Ge(total, least))
	c.raise(total)
}

// abandon leaves the objective as the only cost, when a sum would not fit a variable.
func (c *coreSearch) abandon() {
	c.costs, c.constant, c.stratum = []cost{{weight: 1, x: c.options.Objective}}, 0, 1
}

// raise lifts the minimum of a cost in doubling steps, for as long as that is easy.
func (c *coreSearch) raise(x engine.Var) {
	for step := 0; !c.engine.Fixed(x); step = 2*step + 1 {
		low := engine.Le(x, min(c.engine.Min(x)+step, c.engine.Max(x)-1))
		if c.solve([]engine.Atom{low}, shrinkBudget) != assume.Refuted {
			return
		}
		c.require(low.Not())
	}
}

// promise is high if its bound is the best there is, and on its way to the best solution.
func (c *coreSearch) promise() float64 {
	const boost = 20
	if best := c.ledger.ceiling(); best != engine.None && c.bound() >= c.ledger.floor() && c.pace.reaches(float64(best+1), 4) {
		return boost
	}
	return 1
}
