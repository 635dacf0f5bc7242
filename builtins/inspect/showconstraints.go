package inspect

import (
	"fmt"
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/chocorepl/chocorepl/builtins/internal/host"
	"github.com/chocorepl/chocorepl/solver"
)

func showConstraints(c *call) (result any, err error) {
	pb, ok := c.Args[0].(*host.Problem)
	if !ok {
		return listConstraints(c)
	}
	err = pb.Experiment(func() (err error) { // judging a user's filter runs it, which is no step for undo
		result, err = listConstraints(c)
		return err
	})
	return result, err
}

func listConstraints(c *call) (any, error) {
	var states iter.Seq2[solver.Constraint, solver.State]
	on, onVariable := c.Args[0].(host.Variable)
	if pb, ok := c.Args[0].(*host.Problem); ok {
		states = pb.States()
	} else if !onVariable {
		states = statesOf(host.ConstraintsArg(c, 0))
	} else if on.Err() != nil {
		return nil, on.Err()
	} else {
		states = on.Problem().States()
	}
	var rows [][]string
	var counts [solver.NotPosted + 1]int
	place, total := 0, 0
	for k, state := range states {
		if err := c.Poll(); err != nil {
			return nil, err
		}
		place++
		if onVariable && !involves(k, on) {
			continue
		}
		counts[state]++
		total++
		if total <= maxRows {
			rows = append(rows, []string{strconv.Itoa(place), k.Name(), k.String(), state.String()})
		}
	}
	var r report
	if total > 0 {
		r.add(withoutBlankColumns([]string{"#", "name", "constraint", "state"}, rows))
	}
	r.noteLeftOut(total, "constraints", "a variable or a list of constraints chooses others")
	if total > maxRows {
		r.note("In all: %s.", stateCounts(counts[:]))
	}
	addSoftConstraints(&r, c.Args[0])
	if len(r) == 0 {
		r.note("There is no constraint to show.")
	}
	return r.show(c)
}

// addSoftConstraints shows those of a problem, or those on a variable.
func addSoftConstraints(r *report, of any) {
	on, onVariable := of.(host.Variable)
	pb, _ := of.(*host.Problem)
	if onVariable {
		pb = host.ProblemOf(on)
	}
	if pb == nil {
		return
	}
	var rows [][]string
	total := 0
	for k, options := range pb.Posts() {
		if !options.Soft || onVariable && !involves(k, on) {
			continue
		}
		total++
		if total <= maxRows {
			rows = append(rows, []string{options.Name, k.String(), strconv.Itoa(options.Weight), pb.State(k).String()})
		}
	}
	if total > 0 {
		r.add(withoutBlankColumns([]string{"name", "soft constraint", "weight", "state"}, rows))
	}
	r.noteLeftOut(total, "soft constraints", "a variable or a list of constraints chooses others")
}

func statesOf(constraints []solver.Constraint) iter.Seq2[solver.Constraint, solver.State] {
	return func(yield func(solver.Constraint, solver.State) bool) {
		for _, k := range constraints {
			state := solver.NotPosted
			if p := k.Problem(); p != nil {
				state = p.State(k)
			}
			if !yield(k, state) {
				return
			}
		}
	}
}

// stateCounts writes "3 open, 1 entailed".
func stateCounts(counts []int) string {
	var parts []string
	for state, n := range counts {
		if n > 0 {
			parts = append(parts, fmt.Sprintf("%d %s", n, solver.State(state)))
		}
	}
	return strings.Join(parts, ", ")
}

func involves(k solver.Constraint, x host.Variable) bool { return slices.Contains(variablesOf(k), x) }
