package solver

import (
	"errors"
	"fmt"
	"iter"
	"slices"
	"strconv"

	"github.com/chocorepl/chocorepl/solver/internal/model"
)

// PostOptions say how constraints are posted.
type PostOptions struct {
	// Name is what explanations call them. All the posts under one name are one group.
	Name string
	// Place is where the user posted them.
	Place Place
	// Soft says that they need not hold: each one that does not adds Weight to [Problem.Penalty].
	Soft   bool
	Weight int
}

// Place is a line of a source text. The zero value is nowhere.
type Place struct {
	File string // empty at a prompt
	Line int
}

// String returns file:line, or as much of that as is known.
func (at Place) String() string {
	switch {
	case at.Line == 0:
		return at.File
	case at.File == "":
		return "line " + strconv.Itoa(at.Line)
	default:
		return at.File + ":" + strconv.Itoa(at.Line)
	}
}

// posted is a post as the user made it. In the program, a soft one always holds.
type posted struct {
	node model.Constraint
	*PostOptions
	vars int // how many the problem had
}

// Post adds constraints, up to the first that has an error. It does not propagate.
// A post outlives the world that it was made in.
func (p *Problem) Post(constraints ...Constraint) error {
	return p.PostWith(PostOptions{}, constraints...)
}

// PostWith is Post with a name, a place or a weight.
func (p *Problem) PostWith(options PostOptions, constraints ...Constraint) error {
	return p.PostUntil(nil, options, constraints...)
}

// PostUntil is PostWith for constraints that may be very large. It calls stop often, unless
// that is nil; an error from it is returned, and the constraint under way is left out.
func (p *Problem) PostUntil(stop func() error, options PostOptions, constraints ...Constraint) error {
	if options.Weight < 0 || options.Weight > MaxValue {
		return fmt.Errorf("a weight must be from 0 to %d, not %d", MaxValue, options.Weight)
	}
	for _, c := range constraints {
		o := operands{problem: p}
		node := o.constraint(c)
		if o.err != nil {
			return o.err
		}
		if err := p.checkExists(node); err != nil {
			return err
		}
		p.version++
		if err := p.postUntil(stop, node, p.keptOptions(options)); err != nil {
			return err
		}
	}
	return nil
}

// keptOptions lets the posts of one loop share their options.
func (p *Problem) keptOptions(options PostOptions) *PostOptions {
	if n := len(p.posted); n > 0 && *p.posted[n-1].PostOptions == options {
		return p.posted[n-1].PostOptions
	}
	return new(options)
}

// SoftConstraints returns the soft constraints, in order.
func (p *Problem) SoftConstraints() []Constraint {
	var soft []Constraint
	for c, options := range p.Posts() {
		if options.Soft {
			soft = append(soft, c)
		}
	}
	return soft
}

// Posts visits all the posted constraints in order, each with the options that it was posted with.
func (p *Problem) Posts() iter.Seq2[Constraint, PostOptions] {
	return func(yield func(Constraint, PostOptions) bool) {
		for i, post := range p.posted {
			if p.stands(i) && !yield(p.constraintOf(post.node), *post.PostOptions) {
				return
			}
		}
	}
}

// Penalty returns the total weight of the soft constraints that do not hold, as a term to
// minimize. It counts those that are posted and active now.
func (p *Problem) Penalty() Expr {
	var weights []int
	var broken []Constraint
	for i, post := range p.posted {
		if post.Soft && p.program.Active(i) {
			weights, broken = append(weights, post.Weight), append(broken, Not(p.constraintOf(post.node)))
		}
	}
	penalty := Scalar(weights, broken)
	penalty.problem = p
	return penalty
}

// ErrNotPosted is the error for a constraint that had to be posted, and is not.
var ErrNotPosted = errors.New("this constraint is not posted")

// SetActive takes a posted constraint out of propagation, or puts it back, until the current
// world is popped. What it has deduced so far stays.
func (p *Problem) SetActive(c Constraint, active bool) error {
	posts := p.posts(c)
	if len(posts) == 0 {
		return ErrNotPosted
	}
	kind := switchedOff
	if active {
		kind = switchedOn
	}
	for _, post := range posts {
		p.program.SetPassive(post, !active)
		p.note(edit{kind: kind, post: post})
	}
	return nil
}

// State is where a constraint stands under the current domains.
type State uint8

// The states. A constraint that is decided in a way that bounds do not show is still Open.
const (
	Open State = iota
	Entailed
	Violated
	Passive
	NotPosted
)

// String returns the state in plain words.
func (s State) String() string {
	return [...]string{"open", "entailed", "violated", "passive", "not posted"}[s]
}

// State returns where a constraint stands.
func (p *Problem) State(c Constraint) State {
	posts := p.posts(c)
	if len(posts) == 0 {
		return NotPosted
	}
	return p.stateOf(c.node, posts[0])
}

// States visits the constraints that [Problem.Constraints] returns, each with its state.
func (p *Problem) States() iter.Seq2[Constraint, State] {
	return func(yield func(Constraint, State) bool) {
		for i, post := range p.posted {
			if p.stands(i) && !post.Soft && !yield(p.constraintOf(post.node), p.stateOf(post.node, i)) {
				return
			}
		}
	}
}

func (p *Problem) stateOf(node model.Constraint, post int) State {
	if !p.program.Active(post) {
		return Passive
	}
	switch model.Judge(node, p.program) {
	case model.Entailed:
		return Entailed
	case model.Violated:
		return Violated
	default:
		return Open
	}
}

// live returns the posts that are not retracted.
func (p *Problem) live(posts []int) []int {
	return slices.DeleteFunc(slices.Clone(posts), func(i int) bool { return !p.stands(i) })
}

// posts returns the places where a constraint, or the members of a group, are posted.
func (p *Problem) posts(c Constraint) []int {
	if c.group == "" {
		return p.live(p.postsOfNode(c.node))
	}
	members := map[model.Constraint]bool{}
	for _, member := range c.Members() {
		members[member.node] = true
	}
	return slices.DeleteFunc(p.live(p.postsNamed(c.group)), func(i int) bool { return !members[p.posted[i].node] })
}

// Groups returns the posted constraints as explanations count them: those under one name
// as one, where the first of them stands, and each other once. Soft ones are left out.
func (p *Problem) Groups() []Constraint {
	return p.groupsOf(func(i int) bool { return p.stands(i) && !p.posted[i].Soft })
}

// Named returns all that is posted under a name, as one constraint.
func (p *Problem) Named(name string) (c Constraint, found bool) {
	posts := p.live(p.postsNamed(name))
	if name == "" || len(posts) == 0 {
		return c, false
	}
	return p.groupOf(name, posts), true
}

// groupsOf is Groups for the posts that pass a test.
func (p *Problem) groupsOf(wanted func(post int) bool) []Constraint {
	var groups []Constraint
	names, nodes := map[string]bool{}, map[model.Constraint]bool{}
	for i, post := range p.posted {
		switch {
		case !wanted(i):
		case post.Name == "" && !nodes[post.node]:
			nodes[post.node] = true
			groups = append(groups, p.constraintOf(post.node))
		case post.Name != "" && !names[post.Name]:
			names[post.Name] = true
			members := slices.DeleteFunc(slices.Clone(p.postsNamed(post.Name)), func(i int) bool { return !wanted(i) })
			groups = append(groups, p.groupOf(post.Name, members))
		}
	}
	return groups
}

// groupOf returns some posts under one name as one constraint.
func (p *Problem) groupOf(name string, posts []int) Constraint {
	if node := p.posted[posts[0]].node; len(posts) == 1 && len(p.postsOfNode(node)) == 1 {
		return p.constraintOf(node)
	}
	parts := make([]model.Constraint, len(posts))
	for i, post := range posts {
		parts[i] = p.posted[post].node
	}
	group := p.constraintOf(model.And(parts...))
	group.group = name
	return group
}

// Members returns the constraints of a group, or else c alone.
func (c Constraint) Members() []Constraint {
	if c.group == "" {
		return []Constraint{c}
	}
	var members []Constraint
	for _, part := range c.node.(*model.Junction).Parts {
		members = append(members, c.problem.constraintOf(part))
	}
	return members
}

// Name returns the name that c is posted under, or "". A retracted constraint keeps its name.
func (c Constraint) Name() string { return c.PostOptions().Name }

// PostOptions returns how c, or the first member of a group, was posted. If it was posted
// several times, a post that stands comes before a retracted one, and then one with a name.
func (c Constraint) PostOptions() PostOptions {
	p := c.problem
	if p == nil || c.node == nil {
		return PostOptions{}
	}
	posts := p.postsOfNode(c.Members()[0].node)
	if c.group != "" {
		posts = slices.DeleteFunc(slices.Clone(posts), func(i int) bool { return p.posted[i].Name != c.group })
	}
	if live := p.live(posts); len(live) > 0 {
		posts = live
	}
	if len(posts) == 0 {
		return PostOptions{Name: c.group}
	}
	named := slices.IndexFunc(posts, func(i int) bool { return p.posted[i].Name != "" })
	return *p.posted[posts[max(named, 0)]].PostOptions
}
