package search

import (
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/compile"
)

// helper describes a strategy that a free search runs beside its lead.
type helper struct {
	name      string
	share     float64 // of work, for each unit of the lead's
	leastLuck float64 // the part of that which it keeps after long failure
	// useful reports whether it has anything to do, before or after the first solution.
	useful func(o *Options, solved bool) bool
	// start makes it, or returns nil if the problem does not suit it.
	start func(t *team, name string) strategy
}

func always(*Options, bool) bool             { return true }
func optimizing(o *Options, _ bool) bool     { return o.Goal == Minimize }
func seeking(_ *Options, solved bool) bool   { return !solved }
func improving(_ *Options, solved bool) bool { return solved }

// helpers returns the portfolio, in the order in which it starts. The shares were set by trial on
// MiniZinc's benchmarks: they are small, so that a problem that suits the lead loses little.
func helpers() []helper {
	return []helper{
		{"neighbourhoods", 0.2, 0.75, improving, startImprover},
		{"local search", 0.15, 0.25, seeking, startRepairer},
		{"relaxation", 0.1, 0.25, always, startRelaxedSearch},
		{"depth-first", 0.1, 0.25, always, startPlainSearch},
		{"cores", 0.05, 0.25, optimizing, startCoreSearch},
	}
}

// style is how one thread differs from the others.
type style struct {
	first     bool // it is the one whose nogoods are shown
	guides    bool // it follows the guides of a free search in some trees
	guided    bool // in its first
	geometric bool // it restarts less and less often
	// The first thread leaves most helpers to the others, which favour them over their own lead.
	helpers []string
}

// styleOf returns the style of a thread, counted from 0.
func styleOf(thread int) style {
	styles := []style{
		{guides: true, guided: true, helpers: []string{"depth-first"}},
		{guides: true, helpers: []string{"neighbourhoods", "relaxation", "cores", "local search"}},
		{guided: true, helpers: []string{"neighbourhoods", "depth-first"}},
		{geometric: true, helpers: []string{"neighbourhoods"}},
	}
	s := styles[thread%len(styles)]
	s.first = thread == 0
	return s
}

// favour multiplies the shares of the helpers on a thread other than the first.
const favour = 4

// team returns the helpers of one thread among several.
func (s style) team() []helper {
	own := slices.DeleteFunc(helpers(), func(h helper) bool { return !slices.Contains(s.helpers, h.name) })
	for i := range own {
		if !s.first {
			own[i].share *= favour
		}
	}
	return own
}

// newLead returns the explorer that follows the user's options.
func (t *thread) newLead(program *compile.Program, s style) *explorer {
	o := t.options
	w := t.newWorker(program, o.Branchings, "depth-first")
	w.tree, w.shown, w.guided = t.recorded, s.first, s.guided
	if t.method != plainDepthFirst {
		w.name = "learning"
	}
	afterSolution := t.method == conflictDriven || o.Goal == Minimize && (o.RestartAfterSolution || len(o.Neighbourhood) > 0)
	cutoffs := newSchedule(t.chooseRestarts(s), afterSolution, s.guides)
	switch {
	case len(o.Neighbourhood) > 0:
		w.name = "neighbourhoods"
		return w.newExplorer(o.Branchings, t.method, &neighbourhoods{schedule: cutoffs, share: firstShare})
	case t.method == conflictDriven && isFree(o.Branchings):
		return w.newExplorer(o.Branchings, t.method, &probing{schedule: cutoffs})
	case afterSolution || cutoffs.Kind != NoRestarts || len(o.WarmStart) > 0:
		return w.newExplorer(o.Branchings, t.method, &cutoffs)
	default:
		return w.newExplorer(o.Branchings, t.method, oneTree{})
	}
}

// chooseRestarts returns the user's restarts, or those of a free search. Its scale is drawn
// around MiniSat's 100, so that each seed and each thread soon searches a tree of its own.
func (t *thread) chooseRestarts(s style) Restarts {
	if t.options.Restarts.Kind != NoRestarts || !isFree(t.options.Branchings) {
		return t.options.Restarts
	}
	scale := 75 + t.random.IntN(51)
	if s.geometric {
		return Restarts{Kind: Geometric, Scale: scale, Base: 1.3}
	}
	return Restarts{Kind: Luby, Scale: scale}
}

// restarts reports whether the search gives up trees by its nature, so that threads cannot share one.
func (t *task) restarts() bool {
	o := t.options
	return t.method == conflictDriven || len(o.Neighbourhood) > 0 || o.Restarts.Kind != NoRestarts && o.Goal != All
}

// takesHelp reports whether this is a free search that may also work on other engines.
func (t *task) takesHelp() bool {
	return t.method == conflictDriven && isFree(t.portable()) && !t.watched()
}

// portable returns the branchings that work on any engine. The user's own read the user's.
func (t *task) portable() []Branching {
	return slices.DeleteFunc(slices.Clone(t.options.Branchings), func(b Branching) bool { return b.callsUser() })
}

// clone returns the problem as it was at the search's root, on an engine of its
// own. It returns nil if the thread must stop.
func (t *thread) clone() *compile.Program {
	program, err := t.source.CloneAt(t.rootTrail, t.poll)
	if err != nil {
		t.err = err
		return nil
	}
	program.Engine.Poll = t.poll
	return program
}

// propagatedClone is clone at its fixpoint, or nil.
func (t *team) propagatedClone() *compile.Program {
	program := t.lead.clone()
	if program != nil && !program.Engine.Propagate() {
		t.lead.survives(program.Engine.TakeAbort())
		return nil
	}
	return program
}

// newHelper returns an explorer on a clone, whose solutions go through the lead.
func (t *team) newHelper(program *compile.Program, name string, branchings []Branching, m method, restarts restartPolicy) *explorer {
	program.Engine.SetRecording(m != plainDepthFirst)
	x := t.lead.newWorker(program, branchings, name).newExplorer(branchings, m, restarts)
	x.host = t.lead
	return x
}
