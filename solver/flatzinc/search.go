package flatzinc

import (
	"slices"

	"github.com/chocorepl/chocorepl/solver"
)

// planner turns the solve item into the options of a search.
type planner struct {
	*builder
	options  solver.Options
	listed   []bool // by root variable: some branching has it
	restarts bool   // the model says whether to restart
}

// plan completes options with the search that the model asks for, or a free one that it guides.
// A model that asks for none gets a free one too, unless it is being counted or explored.
func (b *builder) plan(options solver.Options) solver.Options {
	options.Branchings = []solver.Branching{}
	p := planner{builder: b, options: options, listed: make([]bool, len(b.vars))}
	if b.optimizes() {
		p.options.Objective = b.term(b.objective)
	}
	for _, v := range b.strategy {
		p.follow(v)
	}
	unguided := len(p.options.Branchings) == 0
	switch enumerates := options.Goal == solver.AllSolutions; {
	case b.purpose == learning, unguided && b.purpose == searching && !enumerates && !p.restarts && p.options.Neighbourhood == nil:
		p.freeSearch()
	case enumerates:
		p.finishVisible()
	default:
		p.finish()
	}
	return p.options
}

func (m *model) optimizes() bool { return m.goal != solver.FirstSolution }

func (p *planner) add(b solver.Branching) { p.options.Branchings = append(p.options.Branchings, b) }

// unlisted returns, and lists, the open variables that pass a test and that no branching has yet.
func (p *planner) unlisted(wanted func(x int) bool) (vars []*solver.IntVar) {
	for x := range p.vars {
		v := &p.vars[x]
		if int(v.alias) != x || p.listed[x] || v.domain.size() == 1 || p.definitions[x] != nil || !wanted(x) {
			continue
		}
		if subject := v.meaning.x; v.meaning.op == 0 || p.definitions[int(subject)] == nil && !p.listed[subject] && !wanted(int(subject)) {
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

func (p *planner) assign(rule solver.VarRule, vars []*solver.IntVar, first solver.ValueRule) {
	if len(vars) > 0 {
		p.add(solver.AssignOrForbid(solver.SelectVarAmong(rule, vars), solver.SelectValue(first)))
	}
}

// objectiveRoot returns the objective's variable, or -1.
func (p *planner) objectiveRoot() int {
	if !p.optimizes() || p.objective.is(anyConst) {
		return -1
	}
	return p.root(p.objective.n)
}

// assignWhere adds branchings on the open variables that pass a test, integers before Booleans.
func (p *planner) assignWhere(wanted func(v *variable) bool) {
	objective := p.objectiveRoot()
	for _, boolean := range []bool{false, true} {
		vars := p.unlisted(func(x int) bool {
			return x != objective && wanted(&p.vars[x]) && p.vars[x].domain.isBoolean() == boolean
		})
		p.assign(solver.DomainOverWeight, vars, solver.SmallestValue)
	}
}

// finish adds branchings for what the annotations leave open: the variables that no constraint
// defines, introduced or not, then the objective, then the rest.
func (p *planner) finish() {
	p.assignWhere((*variable).isChoice)
	objective, best := p.objectiveRoot(), solver.SmallestValue
	if p.goal == solver.Maximize {
		best = solver.LargestValue
	}
	p.assign(solver.InputOrder, p.unlisted(func(x int) bool { return x == objective }), best)
	p.assign(solver.SmallestDomain, p.unlisted(p.distinguishing()), solver.SmallestValue)
}

// finishVisible is finish for an enumeration, which may branch only on the visible variables.
// If hidden choices remain, learning makes up for that: it finds what they rule out.
func (p *planner) finishVisible() {
	guided := len(p.options.Branchings) > 0
	p.assignWhere(func(v *variable) bool { return v.visible })
	for x := range p.vars {
		if v := &p.vars[x]; !guided && int(v.alias) == x && !v.visible && v.isChoice() && v.domain.size() > 2 {
			p.options.Learning = true
		}
	}
}

// isChoice reports whether the model's author or a decomposition meant search to fix a variable.
func (v *variable) isChoice() bool { return v.visible || !v.defined }

func (p *planner) freeSearch() {
	guides := p.options.Branchings
	searched := slices.Clone(p.listed)
	clear(p.listed)
	vars := p.unlisted(func(x int) bool { return searched[x] })
	if len(guides) == 0 && p.options.Goal != solver.AllSolutions {
		p.assignWhere((*variable).isChoice)
		guides = p.options.Branchings
		clear(p.listed)
	}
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
	case a.name == "relax_and_reconstruct" && len(a.args) >= 2 && a.args[0].isArrayOf(anyInt) && p.optimizes():
		p.options.Neighbourhood = p.terms(a.args[0])
	case a.name == "warm_start_array" && len(a.args) == 1:
		p.follow(a.args[0])
	case a.name == "warm_start" && len(a.args) == 2 && p.warmStart(a.args[0], a.args[1]):
	case p.restart(a):
		p.restarts = true
	case !isRemark(a.name):
		p.warn(a.at, "the annotation %.60s is ignored", a.name)
	}
}

// warmStart follows that annotation, and reports whether its arguments make sense.
func (p *planner) warmStart(vars, values value) bool {
	sets := vars.isArrayOf(anySet) && values.isArrayOf(setConst)
	ints := vars.isArrayOf(anyInt) && values.isArrayOf(anyConst)
	if !sets && !ints || vars.length != values.length {
		return false
	}
	for i, x := range p.list(vars) {
		switch v := p.list(values)[i]; {
		case x.is(setVar):
			for _, element := range p.setVars[x.n].universe {
				in := 0
				if p.sets[v.n].contains(element) {
					in = 1
				}
				p.suggest(p.memberOf(x, element), in)
			}
		case !x.is(setConst):
			p.suggest(x, v.n)
		}
	}
	return true
}

func (p *planner) suggest(x value, v int) {
	x = p.resolve(x)
	if !x.is(anyConst) {
		p.options.WarmStart = append(p.options.WarmStart, solver.Suggestion{Variable: p.variable(x.n), Value: v})
	}
}

// open returns, and lists, the variables among some integers.
func (p *planner) open(values []value) (vars []*solver.IntVar) {
	for _, v := range values {
		v = p.resolve(v)
		if !v.is(anyConst) {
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
