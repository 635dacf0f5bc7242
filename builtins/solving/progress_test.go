package solving

import (
	"testing"
	"time"

	"github.com/chocorepl/chocorepl/solver"
)

func TestLongPlainSearchAdvisesFreeSearch(t *testing.T) {
	a := newTreeSearch(solver.AllSolutions, nil)
	for stats, want := range map[solver.Stats]string{
		{Time: time.Second, Nodes: 7}:             "1.0 s, 7 nodes; Ctrl-C stops",
		{Time: adviceDelay, Nodes: 7}:             "2.0 s, 7 nodes; try makeFreeSearch()",
		{Time: adviceDelay, Nodes: 7, Nogoods: 1}: "2.0 s, 7 nodes; Ctrl-C stops",
	} {
		if got := a.progressLine(stats); got != want {
			t.Errorf("the live line is %q, want %q", got, want)
		}
	}
}
