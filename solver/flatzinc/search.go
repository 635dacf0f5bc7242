package flatzinc

import (
	"slices"

	"github.com/chocorepl/chocorepl/solver"
)

// planner turns the solve item into the options of a search.
type planner struct {
	*builder
	options solver.Options
	listed  []bool // by root variable: some branching has it
}

// plan completes options with the search that the model asks for, or a free one that it guides.
func (b *builder) plan(options solver.Options) solver.Options {
	options.Branchings = []solver.Branching{}
	p := planner{builder: b, options: options, listed: make([]bool, len(b.vars))}
	if b.optimises() {
		p.options.Objective = b.term(b.objective)
	}
	for _, v := range b.strategy {
		p.follow(v)
	}
	if b.purpose == learning {
		p.freeSearch()
	} else {
		p.finish()
	}
	return p.options
}

func (m *model) optimises() bool { return m.goal != solver.FirstSolution }

func (p *planner) add(b solver.Branching) { p.options.Branchings = append(p.options.Branchings, b) }

// unlisted returns, and lists, the open variables that pass a test and that no branching has yet.
func (p *planner) unlisted(wanted func(x int) bool) (vars []*solver.IntVar) {
	for x := range p.vars {
		v := &p.vars[x]
		if int(v.alias) != x || p.listed[x] || v.domain.size() == 1 || !wanted(x) {
			continue
		}
		if subject := v.meaning.x; v.meaning.op == 0 || !p.listed[subject] && !wanted(int(subject)) {
			vars, p.listed[x] = append(vars, p.variable(x)), true
		}
	}
	return vars
}

// distinguishing returns a test for the variables to branch on. The search fixes the others
// once, so that they do not multiply the solutions; if only one is wanted, they cannot.
func (p *planner) distinguishing() func(x int) bool {
	return func(x int) bool { return p.vars[x].visible || p.options.Goal != solver.AllSolutions }
}

// finish adds branchings for what the annotations leave open: the visible variables, then the objective, then the rest.
func (p *planner) finish() {
	assign := func(rule solver.VarRule, vars []*solver.IntVar, first solver.ValueRule) {
		if len(vars) > 0 {
			p.add(solver.AssignOrForbid(solver.SelectVarAmong(rule, vars), solver.SelectValue(first)))
		}
	}
	objective, best := -1, solver.SmallestValue
	if p.optimises() && !p.objective.is(anyConst) {
		objective = p.root(p.objective.n)
	}
	for _, boolean := range []bool{false, true} {
		vars := p.unlisted(func(x int) bool {
			return p.vars[x].visible && x != objective && p.vars[x].domain.isBoolean() == boolean
		})
		assign(solver.DomainOverWeight, vars, solver.SmallestValue)
	}
	if p.goal == solver.Maximize {
		best = solver.LargestValue
	}
	assign(solver.InputOrder, p.unlisted(func(x int) bool { return x == objective }), best)
	assign(solver.SmallestDomain, p.unlisted(p.distinguishing()), solver.SmallestValue)
}

func (p *planner) freeSearch() {
	guides := p.options.Branchings
	searched := slices.Clone(p.listed)
	clear(p.listed)
	vars := p.unlisted(func(x int) bool { return searched[x] })
	vars = append(vars, p.unlisted(p.distinguishing())...)
	p.options.Branchings = []solver.Branching{solver.FreeSearch(solver.SelectVarAmong(solver.SmallestDomain, vars), guides...)}
	p.options.Restarts, p.options.Neighbourhood = solver.Restarts{}, nil
}

// follow adds what one annotation of the solve item asks for.
func (p *planner) follow(v value) {
	if v.kind&array != 0 {
		for _, part := range p.list(v) {
			p.follow(part)
		}
	}
	if !v.is(annotationCall) {
		return
	}
	switch a := p.annotations[v.n]; {
	case a.name == "seq_search" && len(a.args) == 1:
		p.follow(a.args[0])
	case (a.name == "int_search" || a.name == "bool_search") && len(a.args) >= 3 && a.args[0].isArrayOf(anyInt):
		p.add(p.branching(a, solver.SelectVarAmong(p.varRule(a), p.open(p.list(a.args[0])))))
	case a.name == "set_search" && len(a.args) >= 3 && a.args[0].isArrayOf(anySet):
		p.add(p.setBranching(a))
	case a.name == "relax_and_reconstruct" && len(a.args) >= 2 && a.args[0].isArrayOf(anyInt) && p.optimises():
		p.options.Neighbourhood = p.terms(a.args[0])
	case !p.restart(a) && !isRemark(a.name):
		p.warn(a.at, "the annotation %.60s is ignored", a.name)
	}
}

// open returns, and lists, the variables among some integers.
func (p *planner) open(values []value) (vars []*solver.IntVar) {
	for _, v := range values {
		if v = p.resolve(v); !v.is(anyConst) {
			vars, p.listed[v.n] = append(vars, p.variable(v.n)), true
		}
	}
	return vars
}

// choice returns the name of an argument of a search annotation.
func (p *planner) choice(a annotation, arg int) string {
	if v := a.args[arg]; v.is(annotationCall) {
		return p.annotations[v.n].name
	}
	return "this choice"
}

func (p *planner) replace(a annotation, arg int, substitute string) {
	p.warn(a.at, "%.60s is not supported in %s, which uses %s instead", p.choice(a, arg), a.name, substitute)
}

func (p *planner) varRule(a annotation) solver.VarRule {
	rule, known := map[string]solver.VarRule{
		"input_order": solver.InputOrder, "first_fail": solver.SmallestDomain, "anti_first_fail": solver.LargestDomain,
		"smallest": solver.SmallestMin, "largest": solver.LargestMax, "max_regret": solver.LargestRegret,
		"occurrence": solver.LargestDegree, "most_constrained": solver.MostConstrained,
		"dom_w_deg": solver.DomainOverWeight, "random_order": solver.RandomVar,
	}[p.choice(a, 1)]
	if !known {
		p.replace(a, 1, "dom_w_deg")
		return solver.DomainOverWeight
	}
	return rule
}

func (p *planner) branching(a annotation, vars solver.VarSelector) solver.Branching {
	assign := func(rule solver.ValueRule) solver.Branching {
		return solver.AssignOrForbid(vars, solver.SelectValue(rule))
	}
	split := func(rule solver.ValueRule) solver.Branching { return solver.Split(vars, solver.SelectValue(rule), 1) }
	b, known := map[string]solver.Branching{
		"indomain":               solver.Assign(vars),
		"indomain_min":           assign(solver.SmallestValue),
		"indomain_max":           assign(solver.LargestValue),
		"indomain_middle":        assign(solver.MiddleValue),
		"indomain_median":        assign(solver.MedianValue),
		"indomain_random":        assign(solver.RandomValue),
		"indomain_split":         split(solver.MiddleValue),
		"indomain_reverse_split": split(solver.MiddleValue).Reversed(),
		"indomain_split_random":  split(solver.MiddleValue).Shuffled(),
		"indomain_interval":      split(solver.FirstRangeEnd),
		"outdomain_min":          assign(solver.SmallestValue).Reversed(),
		"outdomain_max":          assign(solver.LargestValue).Reversed(),
		"outdomain_median":       assign(solver.MedianValue).Reversed(),
		"outdomain_random":       assign(solver.RandomValue).Reversed(),
	}[p.choice(a, 2)]
	if !known {
		p.replace(a, 2, "indomain_min")
		return assign(solver.SmallestValue)
	}
	return b
}

// restart follows a restart annotation, and reports whether it was one.
func (p *planner) restart(a annotation) bool {
	if a.name == "restart_none" {
		p.options.Restarts = solver.Restarts{}
		return true
	}
	kind, known := map[string]solver.RestartKind{
		"restart_luby": solver.LubyRestarts, "restart_geometric": solver.GeometricRestarts,
		"restart_linear": solver.LinearRestarts, "restart_constant": solver.ConstantRestarts,
	}[a.name]
	last := len(a.args) - 1
	if !known || last < 0 || !a.args[last].is(intConst) {
		return false
	}
	p.options.Restarts = solver.Restarts{Kind: kind, Scale: min(max(a.args[last].n, 1), solver.MaxValue)}
	if kind == solver.GeometricRestarts {
		p.options.Restarts.Base = max(a.args[0].float(), 1)
	}
	return true
}
