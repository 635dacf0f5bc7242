package inspect

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/chocorepl/chocorepl/builtins/internal/host"
	"github.com/chocorepl/chocorepl/builtins/solving"
	"github.com/chocorepl/chocorepl/session/eval"
	"github.com/chocorepl/chocorepl/session/value"
	"github.com/chocorepl/chocorepl/solver"
)

var SteppingTopic = eval.Topic{
	Name: "stepping",
	Doc:  "Propagation and search, one move at a time.",
	Builtins: []eval.Builtin{{
		Name:       "step",
		Signatures: []string{"(pb:Problem) : boolean"},
		Doc:        "Propagates up to the next constraint that prunes, and prints what it removed; false at the fixpoint.",
		Example:    host.ExamplePair + "post(pb, x + 2 < y)\nstep(pb)",
		Fn:         stepPropagation,
	}, {
		Name:       "step",
		Signatures: []string{"(pb:Problem, c:AbstractConstraint) : boolean", "(pb:Problem, name:string) : boolean", "(pb:Problem, number:integer) : boolean"},
		Doc:        "Propagates only the constraint that you pick, by itself, its name or its number in showQueue, and prints what it removed; false if nothing.",
		Example:    host.ExamplePair + "post(pb, list(x < 4, x + 2 < y))\nstep(pb, x + 2 < y)",
		Fn:         stepConstraint,
	}, {
		Name:       "step",
		Signatures: []string{"(algo:GlobalSearchSolver) : boolean"},
		Doc:        "Takes one decision of a search, prints what follows from it and stays there; false once the search is over.",
		Example:    solving.ExampleSolver + "step(algo)",
		Fn:         stepSearch,
	}, {
		Name:       "next",
		Signatures: []string{"(algo:GlobalSearchSolver) : boolean"},
		Doc:        "Goes on to the next solution, or an optimiser's next better one, and stays there; false if there is none.",
		Example:    solving.ExampleSolver + "(next(algo), next(algo), list(x, y))",
		Fn: func(c *call) (any, error) {
			var found bool
			err := solving.Advance(c, func(s *solver.Search) (err error) {
				found, err = s.Next(c.Context())
				return err
			})
			return found, err
		},
	}},
}

// maxStepLines is how many variables one step tells of.
const maxStepLines = 20

func stepPropagation(c *call) (any, error) {
	pb := host.ProblemArg(c, 0)
	var changes []solver.Change
	err := pb.Work(func() (err error) {
		changes, err = pb.Step(c.Context())
		return err
	})
	if err != nil {
		return nil, err
	}
	lines := []string{"no constraint has more to remove"}
	if len(changes) > 0 {
		lines = append([]string{"by the meaning of a term"}, losses(changes)...)
		if by := changes[0].By; !by.IsZero() {
			lines[0] = "by " + namedText(by)
		}
	}
	_, err = say(c, strings.Join(lines, "\n"))
	return len(changes) > 0, err
}

func stepConstraint(c *call) (any, error) {
	pb := host.ProblemArg(c, 0)
	k, err := postedArg(pb, c.Args[1])
	if err != nil {
		return nil, err
	}
	var changes []solver.Change
	err = pb.Work(func() (err error) {
		changes, err = pb.StepOn(c.Context(), k)
		return err
	})
	if err != nil {
		return nil, err
	}
	lines := append([]string{"by " + namedText(k)}, losses(changes)...)
	switch {
	case len(changes) > 0 && k.Listener() != nil && slices.ContainsFunc(changes, func(change solver.Change) bool { return !change.By.Same(k) }):
		lines[0] += ", and the other constraints of your own that had calls waiting"
	case len(changes) > 0:
	case k.PostOptions().Soft:
		lines = []string{namedText(k) + " is soft, so it removes nothing"}
	case pb.State(k) == solver.Passive:
		lines = []string{namedText(k) + " is passive, so it removes nothing"}
	default:
		lines = []string{namedText(k) + " has nothing to remove"}
	}
	_, err = say(c, strings.Join(lines, "\n"))
	return len(changes) > 0, err
}

// postedArg finds a posted constraint by its name, its number or what it says.
func postedArg(pb *host.Problem, arg any) (solver.Constraint, error) {
	switch arg := arg.(type) {
	case string:
		k, found := pb.Named(arg)
		if !found {
			return k, fmt.Errorf("no constraint of %s is posted under the name %s", pb.Name(), value.Brief(arg))
		}
		return k, nil
	case int:
		constraints := pb.Constraints()
		if arg < 1 || arg > len(constraints) {
			return solver.Constraint{}, fmt.Errorf("there is no constraint %d: they count from 1, and %s has %d", arg, pb.Name(), len(constraints))
		}
		return constraints[arg-1], nil
	}
	return pb.Posted(host.ConstraintOf(arg).Use())
}

// losses returns an indented line for each variable that some changes have just narrowed.
func losses(changes []solver.Change) []string {
	var narrowed []host.Variable
	seen := map[host.Variable]bool{}
	for _, change := range changes {
		var x host.Variable = host.IntVar{IntVar: change.Variable}
		if change.Variable == nil {
			_, sets := change.Fact.Vars()
			x = host.SetVar{SetVar: sets[0]}
		}
		if !seen[x] {
			seen[x], narrowed = true, append(narrowed, x)
		}
	}
	slices.SortStableFunc(narrowed, func(x, y host.Variable) int { return cmp.Compare(x.Order(), y.Order()) })
	lines := host.Map(narrowed[:min(len(narrowed), maxStepLines)], loss)
	if more := len(narrowed) - maxStepLines; more > 0 {
		lines = append(lines, fmt.Sprintf("  and %d more", more))
	}
	return lines
}

func loss(x host.Variable) string {
	if s, isSet := x.(host.SetVar); isSet {
		return "  " + setDomainView(s.SetVar).Narrowing()
	}
	return "  " + domainView(x.(host.IntVar).IntVar).Narrowing()
}

func stepSearch(c *call) (any, error) {
	var lines []string
	var paused bool
	err := solving.Advance(c, func(s *solver.Search) (err error) {
		paused, err = s.Step(c.Context())
		if paused {
			lines = moveLines(solving.AlgorithmArg(c, 0), s.LastMove())
		} else {
			stats := s.Stats()
			lines = []string{fmt.Sprintf("the search is over: %s, with %s in %s", s.Status(),
				host.Counted(int(stats.Solutions), "solution"), host.Counted(int(stats.Nodes), "node"))}
		}
		return err
	})
	if err == nil {
		_, err = say(c, strings.Join(lines, "\n"))
	}
	return paused, err
}

func moveLines(a *solving.Algorithm, move solver.Move) []string {
	if move.Solution {
		return []string{solutionLine(a)}
	}
	line := fmt.Sprintf("depth %d: try %s", move.Depth, cmp.Or(strings.Join(host.Map(move.Decisions, solver.Constraint.String), ", "), "a branch"))
	if move.Backtracks > 0 {
		line = "back to " + line
	}
	switch {
	case move.Failure != nil:
		return []string{line, "  " + move.Failure.Error() + "; why() explains"}
	case move.Failed:
		return []string{line, "  this branch fails"}
	default:
		return append([]string{line}, losses(move.Changes)...)
	}
}

func solutionLine(a *solving.Algorithm) string {
	line := fmt.Sprintf("solution %d", a.Stats().Solutions)
	if best := a.BestValue(); best != nil {
		line += fmt.Sprintf(", of value %d", best)
	}
	values := slices.Concat(host.Map(a.Problem().IntVars(), (*solver.IntVar).String), host.Map(a.Problem().SetVars(), (*solver.SetVar).String))
	if len(values) > maxStepLines {
		values = append(values[:maxStepLines], "...")
	}
	return line + ": " + strings.Join(values, " ")
}
