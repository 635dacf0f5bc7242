package solver

import (
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/model"
)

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
