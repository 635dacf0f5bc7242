package solving

import (
	"testing"
	"time"

	"github.com/chocorepl/chocorepl/solver"
)

func TestOnlyALongDefaultSearchCallsForAFreeOne(t *testing.T) {
	long, plain := solver.Stats{Time: longSearch}, newTreeSearch(solver.Minimize, nil)
	if !plain.callsForFreeSearch(long) || plain.callsForFreeSearch(solver.Stats{Time: time.Second}) {
		t.Error("the advice does not follow the time")
	}
	for name, args := range map[string][]any{"an enumeration": {true}, "the user's branching": {disjunctions()}} {
		if newTreeSearch(solver.FirstSolution, args).callsForFreeSearch(long) {
			t.Errorf("%s gets the advice", name)
		}
	}
}
