package inspect

import (
	"fmt"
	"strings"

	"github.com/chocorepl/chocorepl/builtins/internal/host"
	"github.com/chocorepl/chocorepl/builtins/view"
	"github.com/chocorepl/chocorepl/session/eval"
	"github.com/chocorepl/chocorepl/solver"
)

// This file has hint and explain.

func hint(c *call) (any, error) {
	pb := host.ProblemArg(c, 0)
	if err := noteLeavingSolution(c, pb); err != nil {
		return nil, err
	}
	options, done := reporting(c, eval.Explanation)
	var h solver.Hint
	err := pb.Work(func() (err error) {
		defer done()
		h, err = pb.Hint(c.Context(), options)
		return err
	})
	if err != nil {
		return nil, err
	}
	var display view.Display
	switch h.Kind {
	case solver.HintSolved:
		display = view.Note("The problem is solved.")
	case solver.HintChoice:
		display = view.Note("No simple deduction is left, and there are several solutions. In one of them, " + h.Conclusions.String() + ".")
	default:
		display = hintProof(pb, h)
	}
	return h.Kind == solver.HintDeduction, c.Show(display)
}

func noteLeavingSolution(c *call, pb *host.Problem) error {
	if !pb.AtSolution() {
		return nil
	}
	return c.Show(view.Note("Going back to before the solution."))
}

func explain(c *call) (any, error) {
	pb := host.ProblemArg(c, 0)
	if err := noteLeavingSolution(c, pb); err != nil {
		return nil, err
	}
	options, done := reporting(c, eval.Explanation)
	defer done()
	var tally tally
	err := pb.Work(func() error {
		for h, err := range pb.Explain(c.Context(), options) {
			if err != nil {
				return err
			}
			tally.count(h)
			if h.Kind == solver.HintSolved {
				break
			}
			done()
			proof := hintProof(pb, h)
			proof.Fact = fmt.Sprintf("%d. %s", tally.steps, proof.Fact)
			if err := c.Show(proof); err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return tally.solved, c.Show(view.Note(tally.String()))
}

// A tally sums up an explanation.
type tally struct {
	steps, choices, hardest int
	solved                  bool
}

func (t *tally) count(h solver.Hint) {
	t.solved = h.Kind == solver.HintSolved
	if t.solved {
		return
	}
	t.steps++
	if h.Kind == solver.HintChoice {
		t.choices++
	}
	if !isGiven(h) {
		t.hardest = max(t.hardest, len(h.Constraints))
	}
}

func (t tally) String() string {
	text := "No solution, as shown in " + host.Counted(t.steps, "step") + "."
	switch {
	case t.solved && t.steps == 0:
		return "The problem is solved."
	case t.solved && t.choices == 0:
		text = "Solved in " + host.Counted(t.steps, "step") + ", with no guess: there is no other solution."
	case t.solved:
		text = "Solved in " + host.Counted(t.steps, "step") + ", with " + host.Counted(t.choices, "choice") + ": there are other solutions."
	}
	if t.hardest > 1 {
		text += fmt.Sprintf(" The hardest step took %d constraints.", t.hardest)
	}
	return text
}

// isGiven reports whether a step only reads off constraints on one variable each.
func isGiven(h solver.Hint) bool {
	for _, k := range h.Constraints {
		if ints, sets := k.Vars(); len(ints)+len(sets) != 1 {
			return false
		}
	}
	return h.Kind == solver.HintDeduction && h.Facts.Len() == 0 && len(h.Constraints) > 1
}

// hintProof draws a step: what follows, by which constraints, and below it the facts.
func hintProof(pb *host.Problem, h solver.Hint) view.Proof {
	proof := view.Proof{Fact: claimOf(h)}
	citations := host.Map(h.Constraints, func(k solver.Constraint) string { return cited(pb, k) })
	line := func(text string) view.Proof { return view.Proof{Fact: text} }
	switch n := len(citations); {
	case h.Kind == solver.HintChoice:
		return view.Proof{Fact: "choose: " + proof.Fact, Reason: "(there are several solutions)"}
	case isGiven(h):
		proof.Reason = "(posted)"
	case len(h.Argument) > 0:
		proof.Reason = fmt.Sprintf("by %d constraints", n)
		proof.Premises = append(proof.Premises, line("suppose that "+h.Supposed.String()+"; then"))
		for _, step := range h.Argument {
			proof.Premises = append(proof.Premises, hintProof(pb, step))
		}
		return proof
	case n <= 2:
		proof.Reason = "by " + strings.Join(citations, " with ")
	default:
		proof.Reason = fmt.Sprintf("by %d constraints together", n)
		proof.Premises = host.Map(firstRows(citations), line)
	}
	facts := h.Facts.Sentences()
	switch {
	case strings.HasPrefix(h.Idea, "otherwise") || h.Idea != "" && len(facts) == 0:
		facts = append(facts, h.Idea)
	case h.Idea != "":
		facts = append(facts, "so "+h.Idea)
	}
	if len(facts) == 1 && len(proof.Premises) == 0 && h.Facts.Len() <= 2 {
		proof.Reason += ", since " + facts[0]
		return proof
	}
	proof.Premises = append(proof.Premises, host.Map(firstRows(facts), line)...)
	return proof
}

func claimOf(h solver.Hint) string {
	switch {
	case h.Kind == solver.HintContradiction:
		return "contradiction"
	case h.Settled.Len() > 0:
		return h.Conclusions.String() + " (so " + h.Settled.String() + ")"
	default:
		return h.Conclusions.String()
	}
}
