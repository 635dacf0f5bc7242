package solver

import (
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/compile"
	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/model"
)

// An edit is something that the user did to a problem in a world that is still open. The
// trail cannot stand in for it: a change leaves no trace there if propagation came first.
// Edits never change once made, so snapshots share them.
type edit struct {
	previous    *edit
	kind        editKind
	world       int // that it was made in
	vars, posts int // how many the problem had

	narrowing
	post int // what was switched off or on
}

type editKind uint8

const (
	narrowed editKind = iota
	adopted           // a value of a solution that was committed
	propagated
	switchedOff
	switchedOn
)

// A narrowing is a direct change to a domain. It names the variable as the model does,
// since engines number theirs in different ways.
type narrowing struct {
	x        *model.Var
	relation engine.Relation
	value    int
	more     int // how many values after that one are removed with it
}

// atom returns what becomes true on a program; for a range, the removal of its first value.
func (n narrowing) atom(program *compile.Program) engine.Atom {
	switch x := program.Var(n.x); n.relation {
	case engine.AtLeast:
		return engine.Ge(x, n.value)
	case engine.AtMost:
		return engine.Le(x, n.value)
	case engine.Equal:
		return engine.Eq(x, n.value)
	default:
		return engine.Ne(x, n.value)
	}
}

// narrow makes the change, if there is one, and returns false on a contradiction.
func (n narrowing) narrow(program *compile.Program) bool {
	switch {
	case n.x == nil:
		return true
	case n.more > 0:
		return program.Engine.RemoveRange(program.Var(n.x), n.value, n.value+n.more, engine.Default)
	default:
		return program.Engine.Enforce(n.atom(program), engine.Default)
	}
}

// busy reports whether the caller is a filter, or a part of a running search.
func (p *Problem) busy() bool { return p.running != nil || p.program.Engine.Propagating() }

// note adds an edit, until its world is popped.
func (p *Problem) note(d edit) {
	d.previous, d.world, d.vars, d.posts = p.edits, p.Depth(), len(p.program.Vars), len(p.program.Posts)
	p.edits = &d
	p.version++
	p.OnBacktrack(p.dropEdit)
}

// noteOperation notes a change or a propagation of the user's, that began at a position of the trail.
func (p *Problem) noteOperation(d edit, start int) {
	if !p.busy() {
		p.operationStart = start
		if d.kind == propagated {
			p.propagatedPosts = len(p.posted)
		}
		p.note(d)
	}
}

// commitEdits moves the edits of worlds that were committed to the current one. It leaves
// a blank edit there, since no edit is in a deeper world than one that follows it.
func (p *Problem) commitEdits() {
	if p.edits != nil && p.edits.world > p.Depth() {
		p.note(edit{})
	}
}

// editsByWorld returns the edits of each open world, oldest first.
func (p *Problem) editsByWorld() [][]*edit {
	world := p.Depth()
	worlds := make([][]*edit, world+1)
	for d := p.edits; d != nil; d = d.previous {
		world = min(world, d.world)
		worlds[world] = append(worlds[world], d)
	}
	for _, edits := range worlds {
		slices.Reverse(edits)
	}
	return worlds
}

// stated returns the edits up to d with those that come from propagation or search blanked.
// They keep their places, since each world drops as many as it was given.
func (d *edit) stated() *edit {
	var latest *edit
	for link := &latest; d != nil; d, link = d.previous, &(*link).previous {
		*link = new(*d)
		if d.kind == propagated || d.kind == adopted {
			(*link).kind, (*link).narrowing = narrowed, narrowing{}
		}
	}
	return latest
}
