package solver

import (
	"cmp"
	"context"
	"fmt"
	"iter"
	"slices"
	"strconv"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/explain"
	"github.com/chocorepl/chocorepl/solver/internal/model"
	"github.com/chocorepl/chocorepl/solver/internal/wording"
)

// Hint is one step toward a solution, as a person would take it.
type Hint struct {
	Kind HintKind
	// The constraints and the facts imply the conclusions, or the contradiction.
	Constraints []Constraint
	Facts       Facts
	Conclusions Facts
	// Idea, if not empty, says in words how a single constraint draws the conclusions from the facts.
	Idea string
	// Settled are the variables that the conclusions leave one value, where they do not say so themselves.
	Settled Facts
	// Argument, for some steps with three or more constraints, is simpler steps that lead from
	// Supposed, the opposite of the conclusion, to a contradiction. They may use any known fact.
	Supposed Facts
	Argument []Hint
}

// HintKind tells what a hint came to.
type HintKind uint8

// The kinds.
const (
	HintDeduction     HintKind = iota
	HintContradiction          // there is no solution within the current domains
	HintChoice                 // nothing simple follows, and there are several solutions; the conclusion holds in some
	HintSolved                 // each variable has its value, and the constraints hold
)

// Hint makes the simplest deduction that it finds, from the fewest constraints and then the
// fewest facts about the current domains. It tries each value of a domain of up to 256, and
// only the bounds of a larger one or of an interval variable. It does not make a choice.
//
// Like a propagation, a deduction lasts until its world is left or a constraint is retracted.
// The problem first leaves a solution that a search or a choice put in place.
func (p *Problem) Hint(ctx context.Context, options Inquiry) (Hint, error) {
	w, err := p.startWalk(ctx, options)
	if err != nil {
		return Hint{}, err
	}
	return w.take(w.tutor.Next())
}

// Explain gives hints up to a solution or a contradiction, which is the last one. When nothing
// simple follows it makes the choice, in a new world like that of a search's solution. The caller
// must not change the problem between two hints.
func (p *Problem) Explain(ctx context.Context, options Inquiry) iter.Seq2[Hint, error] {
	return func(yield func(Hint, error) bool) {
		w, err := p.startWalk(ctx, options)
		for err == nil {
			var hint Hint
			hint, err = w.take(w.tutor.NextOrChoice())
			if err == nil && hint.Kind == HintChoice {
				w.choose(hint.Conclusions.facts[0])
			}
			if err == nil && (!yield(hint, nil) || hint.Kind == HintContradiction || hint.Kind == HintSolved) {
				return
			}
		}
		yield(Hint{}, err)
	}
}

// A walk keeps a tutor and its problem in step.
type walk struct {
	problem     *Problem
	tutor       *explain.Tutor
	constraints []Constraint
	chose       bool
}

func (p *Problem) startWalk(ctx context.Context, options Inquiry) (*walk, error) {
	if p.busy() {
		return nil, errBusy
	}
	if p.paused == nil {
		if err := p.leaveSolution(); err != nil {
			return nil, err
		}
	}
	w, seen := &walk{problem: p}, map[model.Constraint]bool{}
	for i, post := range p.posted {
		if p.program.Active(i) && !post.Soft && !seen[post.node] {
			seen[post.node] = true
			w.constraints = append(w.constraints, p.constraintOf(post.node))
		}
	}
	w.tutor = p.tutor(ctx, options, w.constraints, domainsOf(p.program))
	return w, nil
}

func (w *walk) take(step explain.Step, found bool) (Hint, error) {
	switch {
	case w.tutor.Err() != nil:
		return Hint{}, w.tutor.Err()
	case !found:
		return w.choice(), nil
	}
	if len(step.Conclusions) > 0 {
		w.deduce(step)
	}
	return w.hintOf(step), nil
}

func (w *walk) hintOf(step explain.Step) Hint {
	none := Facts{problem: w.problem}
	h := Hint{Constraints: pick(w.constraints, step.Constraints), Facts: Facts{w.problem, step.Facts}, Conclusions: none, Settled: none, Supposed: none}
	if len(step.Conclusions) == 0 {
		h.Kind = HintContradiction
	}
	if len(h.Constraints) == 1 {
		h.Idea = cmp.Or(ideaOf(h.Constraints[0].node, step), argumentOf(h.Constraints[0].node, step))
	}
	for _, c := range step.Conclusions {
		h.Conclusions.facts = append(h.Conclusions.facts, c.Fact)
		if c.After.Size() == 1 && c.Values.Size() > 1 {
			h.Settled.facts = append(h.Settled.facts, explain.Fact{Var: c.Var, Values: c.After})
		}
	}
	for _, inner := range step.Argument {
		h.Argument = append(h.Argument, w.hintOf(inner))
	}
	if len(step.Argument) > 0 {
		denied := step.Conclusions[0]
		h.Supposed.facts = []explain.Fact{{Var: denied.Var, Values: denied.Before.Minus(denied.Values)}}
	}
	return h
}

func (w *walk) choice() Hint {
	chosen, found := w.tutor.Choice()
	if !found {
		return Hint{Kind: HintSolved}
	}
	return Hint{Kind: HintChoice, Conclusions: Facts{w.problem, []explain.Fact{chosen}}}
}

func (w *walk) choose(chosen explain.Fact) {
	p := w.problem
	if !w.chose {
		p.Push()
		p.showSolution()
		w.chose = true
	}
	p.program.Engine.Assume(engine.Eq(p.program.Var(chosen.Var), chosen.Values.Min()), engine.Decision)
	w.tutor.Narrow(chosen.Var, chosen.Values)
}

// deduce narrows the problem's domains, with the step's facts as the reason.
func (w *walk) deduce(step explain.Step) {
	p, e := w.problem, w.problem.program.Engine
	p.operationStart, p.propagatedPosts = e.TrailLength(), len(p.posted)
	p.version++
	defer e.ActAs(e.ActAs(engine.Hinted))
	var facts []engine.Atom
	for _, fact := range step.Facts {
		facts = append(facts, w.atomsOf(fact)...)
	}
	for _, c := range step.Conclusions {
		x, reason := p.program.Var(c.Var), e.Because(facts...)
		if c.Values.Size() == 1 {
			e.Fix(x, c.Values.Min(), reason)
		}
		for _, lost := range c.Before.Minus(c.Values) {
			e.RemoveRange(x, lost.Lo, lost.Hi, reason)
		}
		w.tutor.Narrow(c.Var, c.After)
	}
	p.noteHint(p.operationStart, pick(w.constraints, step.Constraints))
}

// noteHint keeps the constraints behind the changes from a position of the trail on, for their proofs.
func (p *Problem) noteHint(start int, constraints []Constraint) {
	e := p.program.Engine
	if p.hinted == nil {
		p.hinted = map[string][]Constraint{}
	}
	for position := start; position < e.TrailLength() && e.Recording(); position++ {
		if e.CauseAt(position).Prop == engine.Hinted {
			p.hinted[p.deductionAt(position)] = constraints
		}
	}
}

// deductionAt identifies a change by what it concludes and from what, since its position may not last.
func (p *Problem) deductionAt(position int) string {
	e := p.program.Engine
	return fmt.Sprint(e.AtomAt(position), e.Explain(position, e.AskedAt(position)))
}

// hintedBy cites the constraints of the hint that made a change. It is "" unless they are all still posted.
func (p *Problem) hintedBy(position int) string {
	var cited []string
	for _, c := range p.hinted[p.deductionAt(position)] {
		posts := p.postsOfNode(c.node)
		if len(posts) == 0 {
			return ""
		}
		text := wording.Name(c.node)
		if name := p.posted[posts[0]].Name; name != "" {
			text = strconv.Quote(name)
		}
		if !slices.Contains(cited, text) {
			cited = append(cited, text)
		}
	}
	if cited == nil {
		return ""
	}
	return wording.List(cited, "and")
}

// atomsOf returns true atoms of the problem's engine that lead to the changes behind a fact.
func (w *walk) atomsOf(fact explain.Fact) []engine.Atom {
	program := w.problem.program
	x, lo, hi := program.Var(fact.Var), fact.Values.Min(), fact.Values.Max()
	if lo == hi {
		return []engine.Atom{engine.Eq(x, lo)}
	}
	holes := slices.DeleteFunc(slices.Clone(program.Engine.Holes(x)), func(a engine.Atom) bool {
		return explain.Values{{Lo: a.Value(), Hi: a.Value()}}.Within(fact.Values)
	})
	for _, gone := range fact.Excluded() {
		if gone.Lo > lo && gone.Hi < hi && (gone.Hi < program.Engine.Min(x) || gone.Lo > program.Engine.Max(x)) {
			holes = append(holes, engine.Ne(x, gone.Lo), engine.Ne(x, gone.Hi))
		}
	}
	return append(holes, engine.Ge(x, lo), engine.Le(x, hi))
}
