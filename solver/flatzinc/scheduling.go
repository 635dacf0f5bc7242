package flatzinc

import (
	"github.com/chocorepl/chocorepl/solver"
)

// cumulative also sees the tasks so high that no two fit together, on which a disjunctive prunes more.
func (b *builder) cumulative(args []value) solver.Constraint {
	starts, durations, heights := b.list(args[0]), b.list(args[1]), b.list(args[2])
	all := solver.Cumulative(b.termsOf(starts), b.sizes(durations), b.sizes(heights), b.term(args[3]))
	if all.Err() != nil {
		return all
	}
	capacity := b.domainOf(args[3])
	var highStarts, highDurations []value
	onlyHigh := capacity.min() >= 0
	for i := range starts {
		height, duration := b.domainOf(heights[i]), b.domainOf(durations[i])
		if height.min() > capacity.max()/2 {
			highStarts, highDurations = append(highStarts, starts[i]), append(highDurations, durations[i])
			onlyHigh = onlyHigh && height.max() <= capacity.min()
		} else if height.min() < 0 || duration.min() < 0 || height.max() > 0 && duration.max() > 0 {
			onlyHigh = false
		}
	}
	if onlyHigh {
		return b.oneAtATime(solver.Disjunctive, highStarts, highDurations)
	}
	return all
}

type disjunctive = func(starts, durations []solver.Term) solver.Constraint

func onTasks(global disjunctive) translation {
	return func(b *builder, args []value) solver.Constraint {
		return b.oneAtATime(global, b.list(args[0]), b.list(args[1]))
	}
}

// maxOrderedTasks bounds the tasks of one resource for which each pair gets an order.
// It is a round figure, which allows 1,770 pairs.
const maxOrderedTasks = 60

// oneAtATime translates a disjunctive. A search that learns also gets the order of each
// pair of tasks: a nogood on orders holds at many times.
func (b *builder) oneAtATime(global disjunctive, starts, durations []value) solver.Constraint {
	s, d := b.termsOf(starts), b.sizes(durations)
	parts := []solver.Constraint{global(s, d)}
	if b.purpose != learning || len(s) > maxOrderedTasks || len(s) != len(d) {
		return parts[0]
	}
	precedes := func(i, j int) solver.Constraint { return solver.LessEq(solver.Add(s[i], d[i]), s[j]) }
	for i := range s {
		for j := range i {
			if b.domainOf(durations[i]).min() > 0 && b.domainOf(durations[j]).min() > 0 {
				parts = append(parts, solver.Iff(precedes(j, i), solver.Not(precedes(i, j))))
			}
		}
	}
	return solver.And(parts...)
}
