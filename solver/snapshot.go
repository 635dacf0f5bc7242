package solver

import (
	"errors"
	"maps"
	"slices"
	"weak"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/model"
)

// Snapshot is a problem as it was at one moment: its variables, constraints, domains
// and worlds, the reason for each removal, and its searches.
type Snapshot struct {
	problem  *Problem
	contents savedContents
	log      engine.Log
	standing
	progress *progress // of the paused search
	since    *era
}

// standing is the part of a problem that a snapshot takes as it is.
type standing struct {
	edits           *edit          // the latest
	version         int            // grows with each edit, post and retraction
	operationStart  int            // where on the trail the last change, step or propagation began
	propagatedPosts int            // how many posts there were at the last step or propagation
	paused          *Search        // the search that has worlds open between two steps
	shown           *solutionWorld // the last one that is open
}

var errBusy = errors.New("this cannot be done inside a filter or a running search")

// Snapshot returns the present state, to be restored later. It costs only as much as has
// changed since the snapshot before it.
func (p *Problem) Snapshot() *Snapshot {
	s := p.snapshot()
	p.era, p.recentProofs = p.era.following(), 0
	s.since = p.era
	if p.paused != nil {
		s.progress = new(p.paused.copy())
	}
	return s
}

// snapshot leaves out the searches.
func (p *Problem) snapshot() *Snapshot {
	return &Snapshot{problem: p, contents: p.save(), log: p.program.Engine.Log(), standing: p.standing}
}

// copy returns the progress of a paused search, which its next steps will not change.
func (r progress) copy() progress {
	r.run, r.kept = r.run.Copy(), slices.Clip(r.kept)
	return r
}

// Restore puts the problem back as it was, without running a propagator or any of the
// caller's code but what [Problem.OnBacktrack] left in the worlds that close. Variables
// made since then no longer exist: using one is an error. It costs only as much as differs.
func (s *Snapshot) Restore() error {
	p := s.problem
	if p.busy() {
		return errBusy
	}
	p.program.Engine.PopTo(s.log.Level())
	s.restore()
	s.since.resetSearches()
	p.era = s.since
	if s.paused != nil {
		s.paused.progress = s.progress.copy()
	}
	return nil
}

func (s *Snapshot) restore() {
	p, e := s.problem, s.problem.program.Engine
	depth := s.log.Level()
	if s.paused != nil {
		depth = s.progress.run.Base() // a search propagates in its worlds, where that cannot be rewound
	}
	vars, posts := p.sharedWith(s.contents)
	p.lostVars = p.lostVars || vars < len(p.handles)
	e.Rewind(s.log, depth, p.program.PropagatorsOf(vars, posts))
	p.restore(s.contents)
	e.Replay(s.log)
	p.standing = s.standing
}

// An era is the time from one snapshot to a later one. It keeps the earlier results of each
// search that started in it, since the new ones speak of an engine that a Restore changes.
type era struct {
	next     *era
	searches map[weak.Pointer[Search]]progress // weak, so that a loop of searches keeps none alive
	sweepAt  int
}

// following returns the era that a new snapshot begins.
func (e *era) following() *era {
	if e == nil {
		return &era{}
	}
	if len(e.searches) > 0 {
		e.next = &era{}
		return e.next
	}
	return e
}

// remember keeps the results of a search that is about to start again.
func (e *era) remember(search *Search) {
	if e == nil {
		return
	}
	if e.searches == nil {
		e.searches = map[weak.Pointer[Search]]progress{}
	}
	key := weak.Make(search)
	if _, known := e.searches[key]; !known {
		e.searches[key] = search.progress
	}
	if len(e.searches) > e.sweepAt {
		maps.DeleteFunc(e.searches, func(key weak.Pointer[Search], _ progress) bool { return key.Value() == nil })
		e.sweepAt = 2 * len(e.searches)
	}
}

// resetSearches gives each search the results that it had when the era began.
func (e *era) resetSearches() {
	var eras []*era
	for later := e; later != nil; later = later.next {
		eras = append(eras, later)
	}
	for _, later := range slices.Backward(eras) {
		for key, was := range later.searches {
			if search := key.Value(); search != nil {
				search.progress = was
			}
		}
	}
	e.next, e.searches = nil, nil
}

// checkExists returns an error if a term or a constraint has a variable whose creation was undone.
func (p *Problem) checkExists(n model.Node) (err error) {
	if p.lostVars {
		model.EachVar(n, func(x *model.Var) {
			if vars := p.program.Vars; x.Index >= len(vars) || vars[x.Index] != x {
				err = undoneError(x)
			}
		})
	}
	return err
}
