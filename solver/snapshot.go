package solver

import (
	"errors"
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/compile"
	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/model"
)

// Snapshot is a problem as it was at one moment: its variables, constraints, domains
// and worlds, the reason for each removal, and its searches.
type Snapshot struct {
	problem *Problem
	vars    []*model.Var
	posts   []compile.Post
	log     *engine.Log
	standing
	searches map[*Search]progress // the paused one, and those that have started since
}

// standing is the part of a problem that a snapshot takes as it is.
type standing struct {
	handles []*IntVar // by model.Var.Index, hidden ones too
	intVars []*IntVar
	setVars []*SetVar
	posted  []posted // by place in the program's Posts

	edits          *edit          // the latest
	version        int            // grows with each edit, post and retraction
	operationStart int            // where on the trail the last change, step or propagation began
	paused         *Search        // the search that has worlds open between two steps
	shown          *solutionWorld // the last one that is open
}

var errBusy = errors.New("this cannot be done inside a filter or a running search")

// Snapshot returns the present state, to be restored later. It copies only the list of
// domain changes, and shares that with the snapshot before it where it can.
func (p *Problem) Snapshot() *Snapshot {
	p.lastSnapshot = p.snapshot()
	return p.lastSnapshot
}

func (p *Problem) snapshot() *Snapshot {
	p.lastLog = p.program.Engine.Log(p.lastLog)
	s := &Snapshot{p, p.program.Vars, p.program.Posts, p.lastLog, p.standing, map[*Search]progress{}}
	if p.paused != nil {
		s.searches[p.paused] = p.paused.copy()
	}
	return s
}

// remember keeps the results of a search that is about to start again.
func (s *Snapshot) remember(search *Search) {
	if s == nil {
		return
	}
	if _, known := s.searches[search]; !known {
		s.searches[search] = search.progress
	}
}

// copy returns the progress of a paused search, which its next steps will not change.
func (r progress) copy() progress {
	r.run, r.kept = r.run.Copy(), slices.Clip(r.kept)
	return r
}

// Restore puts the problem back as it was, without running a propagator or any of the
// caller's code but what [Problem.OnBacktrack] left in the worlds that close. Variables
// made since then no longer exist: using one is an error.
func (s *Snapshot) Restore() error {
	if s.problem.busy() {
		return errBusy
	}
	s.problem.program.Engine.PopTo(s.log.Level())
	s.restore()
	s.problem.lastSnapshot = s
	return nil
}

func (s *Snapshot) restore() {
	p, e := s.problem, s.problem.program.Engine
	p.lostVars = p.lostVars || !slices.Equal(p.program.Vars, s.vars)
	p.standing = s.standing
	p.handles, p.intVars, p.setVars = slices.Clip(p.handles), slices.Clip(p.intVars), slices.Clip(p.setVars)
	p.posted = slices.Clip(p.posted)
	p.rebuild(s.vars, s.posts)
	for world, edits := range p.editsByWorld(s.log.Level()) {
		if world > 0 {
			e.Push()
		}
		e.ReplayChanges(s.log)
		e.ReplayUndoers(s.log)
		for _, d := range edits {
			p.redoSwitch(d)
		}
	}
	e.SetRecording(s.log.Recording())
	for search, was := range s.searches {
		if search.progress = was; search == p.paused {
			search.progress = was.copy()
		}
	}
}

// rebuild compiles a model afresh, with its declared domains and no world.
func (p *Problem) rebuild(vars []*model.Var, posts []compile.Post) {
	p.program.Rebuild(vars, posts)
	p.standIns, p.index, p.degrees, p.blank = nil, postIndex{}, nil, nil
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
