package solver

import (
	"fmt"
	"math/rand/v2"
	"testing"
)

// A student picks any constraint from the queue until none waits. Each does what the queue foretold,
// and they end at a fixpoint that has every solution.
func TestPickingFromTheQueueReachesTheFixpoint(t *testing.T) {
	eachStudent(t, 1500, func(s *student, seed uint64) {
		twin, random := newStudent(t, seed), rand.New(rand.NewPCG(seed, 1))
		s.postSome(3)
		twin.postSome(3)
		count := func(s *student) int64 {
			s.must(s.search.Run(t.Context()))
			return s.search.Stats().Solutions
		}
		want := count(twin)
		for range 200 {
			before := s.domains()
			queue, total, err := s.Queue(t.Context(), 10)
			if err != nil || total != len(queue) || s.domains() != before {
				t.Fatalf("seed %d: the queue has %d of %d, %v, and took %s to %s", seed, len(queue), total, err, before, s.domains())
			}
			if total == 0 {
				if err := s.Propagate(t.Context()); err != nil || s.domains() != before {
					t.Errorf("nothing waited at %s, but a propagation gives %s, %v", before, s.domains(), err)
				}
				if got := count(s); got != want {
					t.Errorf("%d solutions are left, want %d", got, want)
				}
				return
			}
			picked := queue[random.IntN(total)]
			changes, err := s.StepOn(t.Context(), picked.Constraint)
			if (err == nil) != (picked.Failure == nil) || fmt.Sprint(facts(changes)) != fmt.Sprint(facts(picked.Changes)) {
				t.Errorf("%s gave %v, %v; the queue said %v", picked.Constraint, changes, err, picked.Propagation)
			}
			if err != nil {
				if want > 0 || s.domains() != before {
					t.Errorf("%v took %s to %s, with %d solutions", err, before, s.domains(), want)
				}
				return
			}
		}
		t.Errorf("the queue of %v never empties", s.Constraints())
	})
}

func facts(changes []Change) (all []string) {
	for _, change := range changes {
		all = append(all, change.Fact.String())
	}
	return all
}
