package solver

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/explain"
	"github.com/chocorepl/chocorepl/solver/internal/model"
	"github.com/chocorepl/chocorepl/solver/internal/wording"
)

// A proof is meant to be read, and one may be made at each contradiction, so the steps that are
// worked out at once are bounded, and the work spent on them. Proof.Unfold goes further.
const (
	maxProofSteps = 30
	maxPremises   = 200       // of one step
	maxGathered   = 5000      // the changes that are looked at for one step
	proofBudget   = 2_000_000 // some tens of milliseconds
)

// A prover reads a proof off the trail. A step is one change, or those that one constraint
// made to one variable.
type prover struct {
	*Problem
	budget  wording.Budget
	steps   map[string]*Proof // by the positions of their changes
	waiting []*Proof          // the steps that have no premises yet, nearest first
	then    *moment           // what the steps that are left waiting are about
}

func newProver(p *Problem) *prover {
	return &prover{Problem: p, budget: proofBudget, steps: map[string]*Proof{}}
}

// start builds a proof from its conclusion.
func (v *prover) start(first inference) *Proof {
	top := &Proof{}
	v.fill(top, first)
	v.unfold()
	if len(v.waiting) > 0 && !v.busy() {
		v.then = v.freeze()
	}
	return top
}

// unfold gives the waiting steps their premises, while there is room.
func (v *prover) unfold() {
	for done := 0; len(v.waiting) > 0 && done < maxProofSteps && v.budget > 0; {
		step := v.waiting[0]
		v.waiting = v.waiting[1:]
		if step.changes != nil {
			v.fill(step, v.infer(step.changes))
			done++
		}
	}
}

// resume unfolds a step that was left waiting, on the problem as it was then.
func (v *prover) resume(step *Proof) {
	v.then.visit(func() {
		v.waiting, v.budget = []*Proof{step}, proofBudget
		v.unfold()
	})
}

// fill writes an inference into a step.
func (v *prover) fill(step *Proof, in inference) {
	step.changes, step.Basis, step.Argument, step.Cut = nil, in.basis, in.argument, in.cut
	step.lastValue = in.ofDomain && len(in.premises) > 0
	if in.post >= 0 {
		v.credit(step, append([]int{in.post}, in.otherPosts...))
		step.parts = in.parts
	}
	groups := v.grouped(in.premises)
	if len(groups) > maxPremises {
		groups, step.Cut = groups[:maxPremises], true
	}
	for _, changes := range groups {
		step.Premises = append(step.Premises, v.stepOf(changes))
	}
}

// credit says that a step is by some posts, which have one name if they are several.
func (v *prover) credit(step *Proof, posts []int) {
	step.Basis, step.By = Deduced, v.constraintOf(v.program.Posts[posts[0]].Constraint)
	name := v.posted[posts[0]].Name
	if name == "" {
		return
	}
	step.name = strconv.Quote(name)
	if len(posts) > 1 {
		step.By = v.groupOf(name, posts)
	}
}

// grouped puts together the changes that one constraint, or one named group, made to one variable.
func (v *prover) grouped(positions []int) (groups [][]int) {
	type author struct {
		x    engine.Var
		post int
		name string
	}
	places := map[author]int{}
	for _, position := range slices.Compact(slices.Sorted(slices.Values(positions))) {
		by := author{x: v.program.Engine.AtomAt(position).Var(), post: v.postAt(position)}
		switch {
		case by.post < 0 || v.declaredAs(by.x) == nil:
			by.post = -1 - position
		case v.posted[by.post].Name != "":
			by.post, by.name = 0, v.posted[by.post].Name
		}
		k, known := places[by]
		if !known {
			k, groups = len(groups), append(groups, nil)
			places[by] = k
		}
		groups[k] = append(groups[k], position)
	}
	return groups
}

// stepOf returns the step for some changes. A new one waits for its premises.
func (v *prover) stepOf(changes []int) *Proof {
	key := fmt.Sprint(changes)
	if step, known := v.steps[key]; known {
		return step
	}
	step := &Proof{Basis: basisOf(v.program.Engine.CauseAt(changes[0]).Prop)}
	step.Fact, step.claim = v.factOf(changes)
	step.denies = !slices.ContainsFunc(changes, func(position int) bool { return !v.isDenial(position) })
	if posts := v.postsAt(changes); posts != nil {
		v.credit(step, posts)
	}
	if step.Basis == Hinted {
		step.name = v.hintedBy(changes[0])
	}
	if !step.Basis.isGiven() {
		step.changes, step.prover, step.Cut = changes, v, true
		v.waiting = append(v.waiting, step)
	}
	v.steps[key] = step
	return step
}

// isDenial reports whether a change is worded in the negative: a value is not taken, or not in a set.
func (v *prover) isDenial(position int) bool {
	a := v.program.Engine.AskedAt(position)
	if x := v.declaredAs(a.Var()); x != nil && x.Set != nil {
		return a.Accepts(0)
	}
	return a.Relation() == engine.NotEqual
}

// postsAt returns the distinct posts behind some changes of one group, or nil.
func (v *prover) postsAt(changes []int) (posts []int) {
	for _, position := range changes {
		if post := v.postAt(position); post >= 0 && !slices.Contains(posts, post) {
			posts = append(posts, post)
		}
	}
	return posts
}

// factOf describes some changes to one variable. The words are "" where the constraint reads as well.
func (v *prover) factOf(changes []int) (fact Constraint, words string) {
	e := v.program.Engine
	x := v.declaredAs(e.AtomAt(changes[0]).Var())
	parts := make([]model.Constraint, len(changes))
	for i, position := range changes {
		parts[i] = v.changeAt(position)
	}
	fact = v.constraintOf(parts[0])
	if len(parts) > 1 {
		fact = v.constraintOf(model.And(parts...))
	}
	_, isComparison := fact.node.(*model.Comparison)
	switch {
	case x == nil || isComparison:
		return fact, ""
	case x.Set != nil:
		return fact, Facts{v.Problem, []explain.Fact{explain.Fact(v.keptBy(changes))}}.String()
	case slices.ContainsFunc(changes, func(position int) bool { return e.AtomAt(position).Relation() != engine.NotEqual }):
		return fact, x.Name + " is " + wording.Predicate(x, v.keptBy(changes).Values)
	default:
		return fact, x.Name + " cannot be " + wording.Values(x, lostBy(v.keptBy(changes)).Values, "or")
	}
}

// changeAt describes the change at a position of the trail.
func (v *prover) changeAt(position int) model.Constraint {
	e := v.program.Engine
	a, gone := e.AskedAt(position), e.RemovedAt(position)
	if e.AtomAt(position).Relation() != engine.NotEqual || gone.Lo == gone.Hi {
		return v.program.Describe(a)
	}
	return model.Or(v.program.Describe(engine.Le(a.Var(), gone.Lo-1)), v.program.Describe(engine.Ge(a.Var(), gone.Hi+1)))
}

// keptBy returns the declared values that some changes to one of the user's variables leave it.
func (v *prover) keptBy(changes []int) wording.Fact {
	e := v.program.Engine
	x := v.declaredAs(e.AtomAt(changes[0]).Var())
	var lost []model.Range
	for _, position := range changes {
		a := e.AtomAt(position)
		below, above := model.Range{Lo: -engine.None, Hi: a.Value() - 1}, model.Range{Lo: a.Value() + 1, Hi: engine.None}
		switch a.Relation() {
		case engine.AtLeast:
			lost = append(lost, below)
		case engine.AtMost:
			lost = append(lost, above)
		case engine.Equal:
			lost = append(lost, below, above)
		default:
			lost = append(lost, e.RemovedAt(position))
		}
	}
	return wording.Fact{Var: x, Values: model.ValueSet(x.Domain).Minus(model.UnionOf(lost))}
}

// lostBy returns the opposite of a fact.
func lostBy(f wording.Fact) wording.Fact {
	return wording.Fact{Var: f.Var, Values: model.ValueSet(f.Var.Domain).Minus(f.Values)}
}
