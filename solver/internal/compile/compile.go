// Package compile turns a model into an engine's variables and propagators. It serves package solver.
//
// The result depends on the model alone, never on current domains. So a second engine
// built from the same model numbers its variables and propagators the same way, and can
// take atoms and causes from the first: undo and threads rely on that.
package compile

import (
	"errors"
	"sort"

	"github.com/chocorepl/chocorepl/solver/internal/custom"
	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/model"
	"github.com/chocorepl/chocorepl/solver/internal/propagator"
	"github.com/chocorepl/chocorepl/solver/internal/stack"
)

// Program is a model together with the engine that it was compiled for.
type Program struct {
	Engine *engine.Engine
	Vars   []*model.Var
	Posts  []Post
	// Disjunctions lists the posted two-sided disjunctions, in order.
	Disjunctions []Disjunction
	// UserCode says that propagation may call the user's code.
	UserCode bool

	engineVars []engine.Var                  // by model.Var.Index
	defined    memo[*model.Var, engine.Atom] // when the definition of a hidden variable has a value
	origins    []model.Node                  // by engine variable: what it stands for
	defining   []bool                        // by propagator: it only defines a helper variable
	agenda     *custom.Agenda                // made when it is first needed

	checkpoints []checkpoint // one for each of Vars and Posts, in order of creation
	varsKept    bool         // see KeepVars

	context
	terms    memo[model.Term, compiledTerm]
	atoms    memo[model.Constraint, engine.Atom]
	booleans memo[engine.Atom, engine.Var]
	tables   map[tableKey]*propagator.LookupTable
	summands []propagator.Summand // a stack of the sums being flattened
	scratch  model.Assignment
	stop     func() error // see PostUntil
	err      error
}

// context is where in a constraint the compiler stands.
type context struct {
	guard engine.Atom // what is posted need hold only when this does
	// trigger, unless True, keeps what is posted from running at all until it holds.
	trigger engine.Atom
	helper  bool // what is posted defines a helper variable
	// strict says that the terms met must be defined, so they may demand it.
	// Otherwise they add to needs the atoms that say that they are.
	strict   bool
	needs    []engine.Atom
	demanded int // how many terms have demanded it
}

// Post is a posted constraint.
type Post struct {
	Constraint model.Constraint
	Retracted  bool
	varCount   int32 // the variables declared before it
	first, end engine.PropID
}

// Disjunction is a posted "Left or Right".
type Disjunction struct {
	Post  int
	Left  engine.Atom
	Right model.Constraint // enforced when Left is false
}

// ErrOverflow is the error for arithmetic that would not fit.
var ErrOverflow = errors.New("this constraint could overflow: its sums must stay within 2^62, and each non-linear part within ±(2^31 - 2); narrow the domains")

// New returns an empty program.
func New() *Program {
	p := &Program{Engine: new(engine.Engine)}
	p.reset()
	return p
}

func (p *Program) reset() {
	*p.Engine = *engine.New()
	*p = Program{Engine: p.Engine, tables: map[tableKey]*propagator.LookupTable{}}
}

// Rebuild compiles a model afresh, in place, with the declared domains and no level.
// The model is some program's Vars and Posts, or the first ones of each.
func (p *Program) Rebuild(vars []*model.Var, posts []Post) {
	p.reset()
	p.Extend(vars, posts)
}

// Extend compiles the rest of a model whose first variables and posts it has.
func (p *Program) Extend(vars []*model.Var, posts []Post) {
	declareUpTo := func(count int) {
		for _, x := range vars[len(p.Vars):count] {
			_ = p.Declare(x) // any error was reported the first time
		}
	}
	for i := len(p.Posts); i < len(posts); i++ {
		post := posts[i]
		declareUpTo(int(post.varCount))
		if p.Post(post.Constraint) == nil && post.Retracted {
			p.Retract(i)
		}
	}
	declareUpTo(len(vars))
}

// Declare adds a variable, whose Index must be len(p.Vars).
func (p *Program) Declare(x *model.Var) error {
	p.checkpoints = stack.Push(p.checkpoints, p.checkpoint())
	var v engine.Var
	if x.Definition == nil {
		v = p.Engine.NewVarIn(x.Domain)
		p.setOrigin(v, x)
	} else {
		p.context, p.err = context{helper: true}, nil
		v = p.term(x.Definition)
		p.defined.add(x, p.conjunction(p.needs, x))
		failed := p.abandonOnError()
		if failed {
			v = engine.Zero
		}
	}
	p.Vars, p.engineVars = append(p.Vars, x), append(p.engineVars, v)
	return p.takeError()
}

// Post adds a constraint. After an error it is in Posts, as retracted.
func (p *Program) Post(c model.Constraint) error {
	post := Post{Constraint: c, varCount: int32(len(p.Vars)), first: engine.PropID(p.Engine.PropagatorCount())}
	p.context, p.checkpoints = context{}, stack.Push(p.checkpoints, p.checkpoint())
	p.requirePosted(c)
	post.Retracted = p.abandonOnError()
	post.end = engine.PropID(p.Engine.PropagatorCount())
	p.Posts = stack.Push(p.Posts, post)
	return p.takeError()
}

// abandonOnError takes out what was made for something that could not be compiled, and reports whether it did.
func (p *Program) abandonOnError() bool {
	if p.err != nil {
		p.returnTo(p.checkpoints[len(p.checkpoints)-1])
	}
	return p.err != nil
}

func (p *Program) takeError() error {
	err := p.err
	p.err = nil
	return err
}

// Retract switches a post off, in all levels. The values that it removed stay removed.
func (p *Program) Retract(post int) {
	p.Posts[post].Retracted = true
	p.eachPropagator(post, p.Engine.Disable)
}

// Reinstate takes back Retract.
func (p *Program) Reinstate(post int) {
	p.Posts[post].Retracted = false
	p.eachPropagator(post, p.Engine.Enable)
}

// SetPassive switches a post off, or on again, until backtracking.
func (p *Program) SetPassive(post int, passive bool) {
	p.eachPropagator(post, func(id engine.PropID) { p.Engine.SetPassive(id, passive) })
}

// Active reports whether a post is neither retracted nor passive.
func (p *Program) Active(post int) bool {
	active := !p.Posts[post].Retracted
	p.eachPropagator(post, func(id engine.PropID) { active = active && !p.Engine.IsPassive(id) })
	return active
}

// eachPropagator visits those that enforce a post. The ones that define its helper
// variables restrict nothing, and later posts may share them.
func (p *Program) eachPropagator(post int, visit func(engine.PropID)) {
	for id := p.Posts[post].first; id < p.Posts[post].end; id++ {
		if !p.defining[id] {
			visit(id)
		}
	}
}

// PostOf returns the index of the post that a propagator enforces, or -1 if it defines
// a helper variable or is no propagator.
func (p *Program) PostOf(id engine.PropID) int {
	if id < 0 || p.defining[id] {
		return -1
	}
	return p.FirstUser(id)
}

// FirstUser returns the index of the post that a propagator was made for, or -1.
func (p *Program) FirstUser(id engine.PropID) int {
	i := sort.Search(len(p.Posts), func(i int) bool { return p.Posts[i].end > id })
	if i == len(p.Posts) || id < p.Posts[i].first {
		return -1
	}
	return i
}

// Var returns the engine's variable for one of the model.
func (p *Program) Var(x *model.Var) engine.Var { return p.engineVars[x.Index] }

// Defined returns the atom that says that a hidden variable's definition has a value.
func (p *Program) Defined(x *model.Var) engine.Atom { return p.defined.values[x] }

// Origin returns what an engine variable stands for: a variable, a term, or a constraint
// whose truth it is. It is nil for a constant.
func (p *Program) Origin(x engine.Var) model.Node {
	if x.Index() >= len(p.origins) {
		return nil
	}
	return p.origins[x.Index()]
}

func (p *Program) setOrigin(x engine.Var, n model.Node) {
	p.origins = append(p.origins, make([]model.Node, x.Index()+1-len(p.origins))...)
	p.origins[x.Index()] = n
}

// newHelper makes a variable that propagation fixes once the user's are.
func (p *Program) newHelper(lo, hi int, origin model.Node) engine.Var {
	if lo < -engine.Limit || hi > engine.Limit {
		p.err, lo, hi = ErrOverflow, 0, 1
	}
	x := p.Engine.NewVar(lo, max(lo, hi))
	p.setOrigin(x, origin)
	return x
}

// Bounds implements model.Domains.
func (p *Program) Bounds(x *model.Var) model.Range {
	return model.Range{Lo: p.Engine.Min(p.Var(x)), Hi: p.Engine.Max(p.Var(x))}
}

// Contains implements model.Domains.
func (p *Program) Contains(x *model.Var, v int) bool { return p.Engine.Contains(p.Var(x), v) }

// Fixed implements model.Domains.
func (p *Program) Fixed(vars []*model.Var) (*model.Assignment, bool) {
	a := &p.scratch
	a.Values, a.Err = append(a.Values, make([]int, len(p.Vars)-len(a.Values))...), nil
	for _, x := range vars {
		if !p.Engine.Fixed(p.Var(x)) {
			return nil, false
		}
		a.Values[x.Index] = p.Engine.Min(p.Var(x))
	}
	return a, true
}
