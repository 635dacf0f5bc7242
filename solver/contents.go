package solver

import (
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/compile"
	"github.com/chocorepl/chocorepl/solver/internal/model"
	"github.com/chocorepl/chocorepl/solver/internal/stack"
)

// contents are the variables and the posts of a problem, and the program made of them.
// Each list only grows, until a snapshot is restored.
type contents struct {
	program     *compile.Program
	handles     []*IntVar // by model.Var.Index, hidden ones too
	intVars     []*IntVar
	setVars     []*SetVar
	varsLent    bool     // a caller may hold those two slices
	posted      []posted // by place in the program's Posts
	retractions []int    // places in posted, oldest first

	tracked struct {
		handles     stack.Tracker[*IntVar]
		setVars     stack.Tracker[*SetVar]
		posted      stack.Tracker[posted]
		retractions stack.Tracker[int]
	}

	// These are filled on demand.
	standIns map[model.Term]*model.Var // the hidden variables of objectives and other terms
	blank    *compile.Program          // the variables alone, for the user's propagators to run on
	index    index
}

// savedContents are contents as they were at one moment.
type savedContents struct {
	handles     *stack.Version[*IntVar]
	setVars     *stack.Version[*SetVar]
	posted      *stack.Version[posted]
	retractions *stack.Version[int]
}

func (c *contents) save() savedContents {
	t := &c.tracked
	return savedContents{t.handles.Save(c.handles), t.setVars.Save(c.setVars), t.posted.Save(c.posted), t.retractions.Save(c.retractions)}
}

// sharedWith counts the first variables and posts that are the same in saved contents.
func (c *contents) sharedWith(saved savedContents) (vars, posts int) {
	return c.tracked.handles.Shared(saved.handles), c.tracked.posted.Shared(saved.posted)
}

// restore takes out what saved contents lack, and then adds what only they have.
func (c *contents) restore(saved savedContents) {
	t := &c.tracked
	vars, posts := c.sharedWith(saved)
	c.dropRetractions(t.retractions.Shared(saved.retractions))
	c.dropPosts(posts)
	sets := t.setVars.Shared(saved.setVars)
	c.dropVars(vars, sets)
	c.program.Truncate(vars, posts)

	c.add(saved.handles.From(vars), saved.posted.From(posts))
	c.setVars = append(c.setVars, saved.setVars.From(sets)...)
	for _, post := range saved.retractions.From(len(c.retractions)) {
		c.retract(post)
	}
	t.handles.Resume(saved.handles)
	t.setVars.Resume(saved.setVars)
	t.posted.Resume(saved.posted)
	t.retractions.Resume(saved.retractions)
}

// add compiles variables and posts that were taken out, in the order in which they were first made.
func (c *contents) add(handles []*IntVar, posts []posted) {
	declareUpTo := func(count int) {
		for ; len(c.handles) < count; handles = handles[1:] {
			x := handles[0]
			_ = c.program.Declare(x.decl) // any error was reported the first time
			c.handles = append(c.handles, x)
			if !x.decl.Hidden() {
				c.intVars = append(c.intVars, x)
			}
		}
	}
	for _, post := range posts {
		declareUpTo(post.vars)
		_ = c.post(post.node, post.PostOptions)
	}
	declareUpTo(len(c.handles) + len(handles))
}

// alwaysTrue stands for a soft constraint in the program. It is a clause, so it can be made passive.
func alwaysTrue() model.Constraint {
	return &model.Comparison{Op: model.Equal, Left: model.Const(0), Right: model.Const(0)}
}

func (c *contents) post(node model.Constraint, options *PostOptions) error {
	return c.postUntil(nil, node, options)
}

func (c *contents) postUntil(stop func() error, node model.Constraint, options *PostOptions) error {
	compiled := node
	if options.Soft {
		compiled = alwaysTrue()
	}
	err := c.program.PostUntil(stop, compiled)
	if len(c.program.Posts) > len(c.posted) { // even one that has an error takes a place
		c.posted = stack.Push(c.posted, posted{node, options, len(c.handles)})
	}
	return err
}

// stands reports whether a post was compiled, and has not been retracted.
func (c *contents) stands(post int) bool { return !c.program.Posts[post].Retracted }

func (c *contents) retract(post int) {
	c.countPost(post, -1)
	c.program.Retract(post)
	c.retractions = append(c.retractions, post)
}

func (c *contents) dropRetractions(keep int) {
	for _, post := range slices.Backward(c.retractions[keep:]) {
		c.program.Reinstate(post)
		c.countPost(post, 1)
	}
	c.retractions = c.retractions[:keep]
}

func (c *contents) dropPosts(keep int) {
	for post := len(c.posted) - 1; post >= keep; post-- {
		c.forgetPost(post)
	}
	c.posted = slices.Delete(c.posted, keep, len(c.posted))
}

func (c *contents) dropVars(keep, sets int) {
	dropped := keep < len(c.handles) || sets < len(c.setVars)
	for _, x := range slices.Backward(c.handles[keep:]) {
		c.blank = nil
		delete(c.standIns, x.decl.Definition)
		if !x.decl.Hidden() {
			c.index.varNames.forget(len(c.intVars)-1, x.Name())
			c.intVars = c.intVars[:len(c.intVars)-1]
		}
	}
	c.handles, c.setVars = c.handles[:keep], c.setVars[:sets]
	if dropped && c.varsLent { // the next variable must not take a place in the caller's slice
		c.intVars, c.setVars, c.varsLent = slices.Clip(c.intVars), slices.Clip(c.setVars), false
	}
}
