package solver

import (
	"slices"
	"strings"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/model"
	"github.com/chocorepl/chocorepl/solver/internal/wording"
)

// An inference is one step of a proof, in the engine's terms.
type inference struct {
	basis      Basis
	post       int                // the constraint that it uses, or -1
	otherPosts []int              // and others of the same name
	parts      []model.Constraint // what it uses of those, if not the whole
	argument   string
	premises   []int // positions on the trail
	// ofDomain says that it only draws on facts about one variable.
	ofDomain bool
	cut      bool
}

// infer returns how some changes came about, which one constraint or group made to one variable.
func (v *prover) infer(changes []int) inference {
	posts := v.postsAt(changes)
	if posts == nil {
		return v.inferWithoutPost(changes[0])
	}
	all := inference{basis: Deduced, post: posts[0], otherPosts: posts[1:]}
	var arguments []string
	for _, post := range posts {
		own := slices.DeleteFunc(slices.Clone(changes), func(position int) bool { return v.postAt(position) != post })
		for _, part := range v.inferByPost(post, own) {
			all.premises, all.cut = append(all.premises, part.premises...), all.cut || part.cut
			if !slices.Contains(all.parts, part.parts[0]) {
				all.parts = append(all.parts, part.parts[0])
			}
			if part.argument != "" && !slices.Contains(arguments, part.argument) {
				arguments = append(arguments, part.argument)
			}
		}
	}
	const fewArguments = 3
	if len(arguments) > fewArguments {
		arguments = append(arguments[:fewArguments-1], "and so on")
	}
	all.argument = strings.Join(arguments, "; ")
	all.premises = slices.DeleteFunc(all.premises, func(position int) bool { return slices.Contains(changes, position) })
	return all
}

// inferByPost returns one inference for some changes if there is an argument for them all, and else one for each.
func (v *prover) inferByPost(post int, changes []int) (parts []inference) {
	if v.declaredAs(v.program.Engine.AtomAt(changes[0]).Var()) != nil {
		if argued, found := v.argue(post, lostBy(v.keptBy(changes)), changes[0], changes[len(changes)-1]); found {
			return []inference{argued}
		}
	}
	if len(changes) == 1 {
		part := v.recorded(changes[0])
		c := v.program.Posts[post].Constraint
		part.parts, part.argument = []model.Constraint{c}, wording.Gloss(c)
		return []inference{part}
	}
	for i := range changes {
		parts = append(parts, v.inferByPost(post, changes[i:i+1])...)
	}
	return parts
}

// inferWithoutPost credits "one value is left" to a constraint, if that one can account for all the others.
func (v *prover) inferWithoutPost(position int) inference {
	step := v.recorded(position)
	if !step.ofDomain || len(step.premises) == 0 {
		return step
	}
	if argued, found := v.argueAtOnce(v.keptBy([]int{position}), step.premises); found {
		return argued
	}
	if groups := v.grouped(step.premises); len(groups) == 1 && v.postAt(groups[0][0]) >= 0 {
		return v.infer(groups[0])
	}
	return step
}

// argueAtOnce looks for one argument for a fact, from the constraint that made the last of the changes behind it.
func (v *prover) argueAtOnce(goal wording.Fact, changes []int) (argued inference, found bool) {
	last := slices.Max(changes)
	if goal.Var == nil || v.postAt(last) < 0 {
		return argued, false
	}
	return v.argue(v.postAt(last), lostBy(goal), slices.Min(changes), last)
}

// argue looks for the words that refute a supposition, which may be none. It draws on what was
// known of the supposed variable before one position, and of the others before another.
func (v *prover) argue(post int, supposition wording.Fact, ownBefore, before int) (argued inference, found bool) {
	if v.budget <= 0 {
		return argued, false
	}
	c := v.program.Posts[post].Constraint
	var known []int
	for _, x := range model.VarsOf(c) {
		if x == supposition.Var {
			known = append(known, v.changesTo(x, ownBefore)...)
		} else {
			known = append(known, v.changesTo(x, before)...)
		}
	}
	slices.Sort(known)
	facts := make([]wording.Fact, len(known))
	for i := range known {
		facts[i] = v.keptBy(known[i : i+1])
	}
	finding, found := wording.Find(c, supposition, facts, &v.budget)
	used := make([]int, len(finding.Used))
	for k, i := range finding.Used {
		used[k] = known[i]
	}
	return inference{basis: Deduced, post: post, parts: []model.Constraint{finding.Part}, argument: finding.Text, premises: v.asValues(used)}, found
}

// asValues replaces the changes that leave a variable one value between them by that value.
func (v *prover) asValues(changes []int) (premises []int) {
	e := v.program.Engine
	byVar := map[engine.Var][]int{}
	for _, position := range changes {
		x := e.AtomAt(position).Var()
		byVar[x] = append(byVar[x], position)
	}
	for x, own := range byVar {
		if kept := v.keptBy(own).Values; kept.Single() && len(own) > 1 {
			own = []int{e.Position(engine.Eq(x, kept.Min()))}
		}
		premises = append(premises, own...)
	}
	return premises
}

// changesTo returns the changes that account for the domain that a variable had before a position.
func (v *prover) changesTo(x *model.Var, before int) []int {
	e, id := v.program.Engine, v.program.Var(x)
	domain := model.ValueSet(e.DomainAt(id, before))
	atoms := []engine.Atom{engine.Ge(id, domain.Min()), engine.Le(id, domain.Max())}
	if domain.Single() {
		atoms = []engine.Atom{engine.Eq(id, domain.Min())}
	}
	for _, gap := range model.Between(domain.Min(), domain.Max()).Intersect(x.Domain).Minus(domain) {
		for value := gap.Lo; value <= gap.Hi; value = max(value, e.RemovedAt(e.Position(engine.Ne(id, value))).Hi) + 1 {
			atoms = append(atoms, engine.Ne(id, value))
		}
	}
	v.budget -= wording.Budget(len(atoms))
	step := inference{basis: Follows, post: -1, ofDomain: true} // each change alone, as few may be needed
	v.gather(&step, atoms)
	return step.premises
}

// recorded returns the engine's own reason for the change at a position of the trail.
func (v *prover) recorded(position int) inference {
	who := v.program.Engine.CauseAt(position).Prop
	step := inference{basis: basisOf(who), post: v.program.PostOf(who), ofDomain: who == engine.Domain}
	v.gather(&step, v.reasonAt(position))
	return step
}

// postAt returns the post that a change is due to, or -1. If its propagator only defines a term,
// that is the post which bounded the term.
func (v *prover) postAt(position int) int {
	who := v.program.Engine.CauseAt(position).Prop
	if post := v.program.PostOf(who); post >= 0 || who < 0 {
		return post
	}
	return v.recorded(position).post
}

func basisOf(who engine.PropID) Basis {
	switch who {
	case engine.User:
		return Changed
	case engine.Decision:
		return Decided
	case engine.Given:
		return Assumed
	case engine.Nogood, engine.Summary:
		return Summarised
	case engine.Hinted:
		return Hinted
	case engine.Unrecorded:
		return Unrecorded
	default:
		return Follows
	}
}

func (v *prover) reasonAt(position int) []engine.Atom {
	e := v.program.Engine
	return e.Explain(position, e.AskedAt(position))
}

// gather adds the changes that made some atoms true to the premises of a step. In place
// of one that the reader has no use for, it adds that one's own premises.
func (v *prover) gather(step *inference, atoms []engine.Atom) {
	pending, visited := slices.Clone(atoms), map[int]bool{}
	for i := 0; i < len(pending); i++ {
		position := v.program.Engine.Position(pending[i])
		if position < 0 || visited[position] {
			continue
		}
		if len(visited) == maxGathered {
			step.cut = true
			break
		}
		visited[position] = true
		if v.folds(step, position) {
			pending = append(pending, v.reasonAt(position)...)
		} else {
			step.premises = append(step.premises, position)
		}
	}
	v.budget -= wording.Budget(len(pending))
}

// folds reports whether a change is part of a step rather than a premise of it: the
// bookkeeping of a domain, or the work of the step's own constraint on a helper variable.
// A step that has no constraint yet takes that of such a change.
func (v *prover) folds(step *inference, position int) bool {
	e := v.program.Engine
	a, who := e.AtomAt(position), e.CauseAt(position).Prop
	helper := v.declaredAs(a.Var()) == nil
	if who == engine.Domain {
		return helper || step.ofDomain || a.Relation() != engine.Equal
	}
	if !helper || who < 0 {
		return false
	}
	post := v.program.PostOf(who)
	if step.post < 0 && step.basis == Follows {
		step.post = post
	}
	return post < 0 || post == step.post
}
