package global

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/model"
	"github.com/chocorepl/chocorepl/solver/internal/propagator/resource"
)

// Cumulative says that at any time the heights of the running tasks add up to at most
// capacity. Durations, heights and the capacity are at least 0.
func Cumulative(starts, durations, heights []model.Term, capacity model.Term) (model.Constraint, error) {
	n := len(starts)
	if len(durations) != n || len(heights) != n {
		return nil, fmt.Errorf("cumulative needs a duration and a height for each start, but has %d starts, %d durations and %d heights",
			n, len(durations), len(heights))
	}
	if err := cmp.Or(noneNegative("cumulative", "duration", durations), noneNegative("cumulative", "height", heights)); err != nil {
		return nil, err
	}
	excess := func(v []int) int { return overuse(v[:n], v[n:2*n], v[2*n:3*n], v[3*n]) }
	return &model.Global{
		Written:   model.Call("cumulative", model.Terms(starts), model.Terms(durations), model.Terms(heights), capacity),
		Terms:     slices.Concat(starts, durations, heights, []model.Term{capacity}),
		Test:      func(v []int) bool { return excess(v) == 0 },
		Violation: excess,
		Arguments: func() []model.Argument { return cumulativeArguments(starts, durations, heights, capacity) },
		Gloss:     "the tasks could not share the resource",
		Parts:     func() model.Constraint { return eachStart(starts, durations, heights, capacity) },
		Post: func(b model.Builder, v []engine.Var) {
			b.Post(resource.NewCumulative(b.Engine(), v[:n], v[n:2*n], v[2*n:3*n], v[3*n]))
			postHighTasks(b, v[:n], v[n:2*n], v[2*n:3*n], v[3*n])
		},
	}, nil
}

// postHighTasks adds that tasks which each need over half the resource run one at a time,
// for the stronger rules of disjunctive. It is worth its cost when nearly all are so.
func postHighTasks(b model.Builder, starts, durations, heights []engine.Var, capacity engine.Var) {
	e := b.Engine()
	_, limit := e.Declared(capacity)
	var highStarts, highDurations []engine.Var
	for i, height := range heights {
		if least, _ := e.Declared(height); 2*least > limit {
			highStarts, highDurations = append(highStarts, starts[i]), append(highDurations, durations[i])
		}
	}
	if high := len(highStarts); high > 2 && 4*high > 3*len(starts) {
		b.Post(resource.NewDisjunctive(e, highStarts, highDurations, false))
	}
}

// noneNegative refuses a negative constant. A variable's negative values are simply ruled out.
func noneNegative(constraint, what string, terms []model.Term) error {
	for i, t := range terms {
		if c, ok := t.(model.Const); ok && c < 0 {
			return fmt.Errorf("%s needs each %s to be at least 0, but %s %d is %d", constraint, what, what, i+1, c)
		}
	}
	return nil
}

// overuse adds up what exceeds the capacity at each start, since the use of the resource
// rises only there, and what is negative and should not be.
func overuse(starts, durations, heights []int, capacity int) int {
	total := max(-capacity, 0)
	for i, time := range starts {
		use := 0
		for j, start := range starts {
			if start <= time && time < start+durations[j] {
				use += heights[j]
			}
		}
		total += max(use-capacity, 0) + max(-durations[i], 0) + max(-heights[i], 0)
	}
	return total
}

// Disjunctive says that no two tasks overlap. Durations are at least 0, and a task of
// duration 0 may stand anywhere.
func Disjunctive(starts, durations []model.Term) (model.Constraint, error) {
	return disjunctive(model.Call("disjunctive", model.Terms(starts), model.Terms(durations)), starts, durations, false)
}

// StrictDisjunctive is Disjunctive, except that a task of duration 0 may not stand inside another.
func StrictDisjunctive(starts, durations []model.Term) (model.Constraint, error) {
	written := model.Call("disjunctive", model.Terms(starts), model.Terms(durations), model.Quoted("strict"))
	return disjunctive(written, starts, durations, true)
}

func disjunctive(written model.Form, starts, durations []model.Term, strict bool) (model.Constraint, error) {
	n := len(starts)
	if len(durations) != n {
		return nil, fmt.Errorf("disjunctive needs a duration for each start, but has %d starts and %d durations", n, len(durations))
	}
	if err := noneNegative("disjunctive", "duration", durations); err != nil {
		return nil, err
	}
	return &model.Global{
		Written:   written,
		Terms:     slices.Concat(starts, durations),
		Test:      func(v []int) bool { return oneAtATime(v[:n], v[n:], strict) },
		Parts:     func() model.Constraint { return eachPairOfTasks(starts, durations, strict) },
		Arguments: func() []model.Argument { return disjunctiveArguments(starts, durations, strict) },
		Gloss:     "the tasks could be put in no order",
		Post: func(b model.Builder, v []engine.Var) {
			b.Post(resource.NewDisjunctive(b.Engine(), v[:n], v[n:], strict))
		},
	}, nil
}

func oneAtATime(starts, durations []int, strict bool) bool {
	for i := range starts {
		if durations[i] < 0 {
			return false
		}
		for j := range i {
			if !apart(starts, durations, i, j) && (strict || durations[i] > 0 && durations[j] > 0) {
				return false
			}
		}
	}
	return true
}

// apart reports whether one of two intervals ends by the start of the other.
func apart(starts, lengths []int, i, j int) bool {
	return starts[i]+lengths[i] <= starts[j] || starts[j]+lengths[j] <= starts[i]
}
