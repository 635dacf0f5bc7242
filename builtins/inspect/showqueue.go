package inspect

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/chocorepl/chocorepl/builtins/internal/host"
	"github.com/chocorepl/chocorepl/solver"
)

// maxQueueFacts is how many deductions of one constraint the queue tells of.
const maxQueueFacts = 8

func showQueue(c *call) (any, error) {
	pb := host.ProblemArg(c, 0)
	var queue []solver.Waiting
	var total int
	err := pb.Experiment(func() (err error) {
		queue, total, err = pb.Queue(c.Context(), maxRows)
		return err
	})
	if err != nil {
		return nil, err
	}
	var r report
	if len(queue) == 0 {
		r.note("No constraint waits to propagate.")
		return r.show(c)
	}
	constraints := pb.Constraints()
	rows := host.Map(queue, func(w solver.Waiting) []string {
		place := slices.IndexFunc(constraints, w.Constraint.Same) + 1
		return []string{strconv.Itoa(place), w.Constraint.Name(), w.Constraint.String(), deductions(w.Propagation)}
	})
	r.add(withoutBlankColumns([]string{"#", "name", "waiting constraint", "would deduce"}, rows))
	r.noteLeftOut(total, "waiting constraints", "propagate runs them all")
	return r.show(c)
}

func deductions(p solver.Propagation) string {
	if p.Failure != nil {
		return "a contradiction"
	}
	facts := host.Map(p.Changes[:min(len(p.Changes), maxQueueFacts)], func(change solver.Change) string { return change.Fact.String() })
	if more := len(p.Changes) - len(facts); more > 0 {
		facts = append(facts, fmt.Sprintf("and %d more", more))
	}
	return cmp.Or(strings.Join(facts, ", "), "nothing")
}
