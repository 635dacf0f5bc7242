package solver

import (
	"hash/maphash"
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/model"
)

// index answers questions about the contents of a problem without going through them.
// Each part is filled when it is first asked, and has seen only the first items of its list.
type index struct {
	nodes    places[model.Constraint] // of the posts, retracted ones too
	names    places[string]
	shapes   places[uint64]
	seed     maphash.Seed
	varNames places[string] // of intVars

	degrees  []int // by model.Var.Index
	lastSeen []int // by model.Var.Index: the last visit that met the variable
	visits   int
	counted  int // posts in degrees

	hard hardList
}

// hardList is the constraints that stand and are not soft, among the first posts.
// What it has given out never changes: an item is taken out by slicing, or by a copy.
type hardList struct {
	constraints []*Constraint
	posts       []int // the place of each
	seen        int   // posts
	retracted   int   // how many of the constraints have been since they were listed
}

func (l *hardList) keep(from, to int) {
	l.constraints, l.posts = l.constraints[from:], l.posts[from:to]
	if len(l.constraints) > to-from {
		l.constraints = slices.Clip(l.constraints[:to-from])
	}
}

// dropRetracted costs nothing for those at either end, which is where a loop takes them.
func (l *hardList) dropRetracted(stands func(post int) bool) {
	for ; l.retracted > 0 && !stands(l.posts[0]); l.retracted-- {
		l.keep(1, len(l.posts))
	}
	for ; l.retracted > 0 && !stands(l.posts[len(l.posts)-1]); l.retracted-- {
		l.keep(0, len(l.posts)-1)
	}
	if l.retracted == 0 {
		return
	}
	rest := hardList{constraints: make([]*Constraint, 0, len(l.posts)), posts: l.posts[:0], seen: l.seen}
	for i, post := range l.posts {
		if stands(post) {
			rest.constraints, rest.posts = append(rest.constraints, l.constraints[i]), append(rest.posts, post)
		}
	}
	*l = rest
}

// places finds the items of a list by a key.
type places[K comparable] struct {
	byKey map[K][]int
	seen  int
}

// of returns the places of a key in a list of the given length. The caller must not change them.
func (p *places[K]) of(key K, length int, keyAt func(place int) K) []int {
	if p.byKey == nil {
		p.byKey = map[K][]int{}
	}
	for ; p.seen < length; p.seen++ {
		k := keyAt(p.seen)
		p.byKey[k] = append(p.byKey[k], p.seen)
	}
	return p.byKey[key]
}

// forget must be called when the last item of the list is taken out.
func (p *places[K]) forget(place int, key K) {
	if place >= p.seen {
		return
	}
	p.seen = place
	if all := p.byKey[key]; len(all) > 1 {
		p.byKey[key] = all[:len(all)-1]
	} else {
		delete(p.byKey, key)
	}
}

func (c *contents) postsOfNode(node model.Constraint) []int {
	return c.index.nodes.of(node, len(c.posted), func(i int) model.Constraint { return c.posted[i].node })
}

func (c *contents) postsNamed(name string) []int {
	return c.index.names.of(name, len(c.posted), func(i int) string { return c.posted[i].Name })
}

// postsShapedLike returns the posts that may be written like a constraint.
func (c *contents) postsShapedLike(node model.Constraint) []int {
	if c.index.shapes.byKey == nil {
		c.index.seed = maphash.MakeSeed()
	}
	return c.index.shapes.of(c.shapeOf(node), len(c.posted), func(i int) uint64 { return c.shapeOf(c.posted[i].node) })
}

// shapeOf returns a number that constraints have in common if they are written alike.
func (c *contents) shapeOf(node model.Node) uint64 {
	var h maphash.Hash
	h.SetSeed(c.index.seed)
	var write func(n model.Node)
	write = func(n model.Node) {
		switch n.(type) {
		case *model.Var, *model.SetVar:
			maphash.WriteComparable(&h, n)
		case model.External: // its text may change
		default:
			form := n.Form()
			h.WriteString(form.Name)
			for _, arg := range form.Args {
				write(arg)
			}
		}
	}
	write(node)
	return h.Sum64()
}

// forgetPost must be called before the last post is taken out.
func (c *contents) forgetPost(post int) {
	x := &c.index
	if c.stands(post) && post < x.counted {
		x.addToDegrees(c.program.Posts[post].Constraint, -1)
	}
	x.hard.dropRetracted(c.stands)
	if n := len(x.hard.posts); n > 0 && x.hard.posts[n-1] == post {
		x.hard.keep(0, n-1)
	}
	x.counted, x.hard.seen = min(x.counted, post), min(x.hard.seen, post)
	x.nodes.forget(post, c.posted[post].node)
	x.names.forget(post, c.posted[post].Name)
	if post < x.shapes.seen {
		x.shapes.forget(post, c.shapeOf(c.posted[post].node))
	}
}

// countPost must be called with -1 when a post is retracted, and with 1 when that is taken back.
func (c *contents) countPost(post, change int) {
	x := &c.index
	switch {
	case post >= x.hard.seen || c.posted[post].Soft:
	case change < 0:
		x.hard.retracted++
	default:
		x.hard = hardList{}
	}
	if post < x.counted {
		x.addToDegrees(c.program.Posts[post].Constraint, change)
	}
}

func (x *index) addToDegrees(node model.Constraint, change int) {
	x.visits++
	model.EachVar(node, func(y *model.Var) {
		if x.lastSeen[y.Index] != x.visits {
			x.lastSeen[y.Index] = x.visits
			x.degrees[y.Index] += change
		}
	})
}

// degree returns the number of posted constraints on a variable.
func (c *contents) degree(y *model.Var) int {
	x := &c.index
	if missing := len(c.handles) - len(x.degrees); missing > 0 {
		x.degrees, x.lastSeen = append(x.degrees, make([]int, missing)...), append(x.lastSeen, make([]int, missing)...)
	}
	for ; x.counted < len(c.posted); x.counted++ {
		if c.stands(x.counted) {
			x.addToDegrees(c.program.Posts[x.counted].Constraint, 1)
		}
	}
	return x.degrees[y.Index]
}

// IntVarNamed returns the first integer variable that has a name, or nil.
func (p *Problem) IntVarNamed(name string) *IntVar {
	places := p.index.varNames.of(name, len(p.intVars), func(i int) string { return p.intVars[i].Name() })
	if len(places) == 0 {
		return nil
	}
	return p.intVars[places[0]]
}

// Constraints returns the posted constraints, in order, but for the soft ones.
func (p *Problem) Constraints() []Constraint {
	constraints := []Constraint{}
	for _, c := range p.SharedConstraints() {
		constraints = append(constraints, *c)
	}
	return constraints
}

// SharedConstraints is Constraints without the copy; the caller must change nothing in it.
// From one call to the next the list loses items and gains new ones at its end, or is all new.
func (p *Problem) SharedConstraints() []*Constraint {
	l := &p.index.hard
	l.dropRetracted(p.stands)
	for ; l.seen < len(p.posted); l.seen++ {
		if post := p.posted[l.seen]; p.stands(l.seen) && !post.Soft {
			l.constraints, l.posts = append(l.constraints, new(p.constraintOf(post.node))), append(l.posts, l.seen)
		}
	}
	return slices.Clip(l.constraints)
}
