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

	hard   []Constraint // those that stand; it is dropped rather than changed
	listed int          // posts in hard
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
	if c.stands(post) {
		c.countPost(post, -1)
	}
	x.counted, x.listed = min(x.counted, post), min(x.listed, post)
	x.nodes.forget(post, c.posted[post].node)
	x.names.forget(post, c.posted[post].Name)
	if post < x.shapes.seen {
		x.shapes.forget(post, c.shapeOf(c.posted[post].node))
	}
}

// countPost must be called with -1 when a post stops standing, and with 1 when it stands again.
func (c *contents) countPost(post, change int) {
	x := &c.index
	if post < x.listed {
		x.hard, x.listed = nil, 0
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
func (p *Problem) Constraints() []Constraint { return append([]Constraint{}, p.SharedConstraints()...) }

// SharedConstraints is Constraints without the copy. The caller must not change the slice,
// and the problem never does: it appends to it, or makes another.
func (p *Problem) SharedConstraints() []Constraint {
	x := &p.index
	for ; x.listed < len(p.posted); x.listed++ {
		if post := p.posted[x.listed]; p.stands(x.listed) && !post.Soft {
			x.hard = append(x.hard, p.constraintOf(post.node))
		}
	}
	return slices.Clip(x.hard)
}
