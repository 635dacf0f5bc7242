package stack_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/chocorepl/chocorepl/solver/internal/stack"
)

func TestEveryVersionComesBack(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	var tracker stack.Tracker[int]
	var now []int
	versions, contents := []*stack.Version[int]{nil}, [][]int{nil}
	for step := range 5000 {
		switch rng.IntN(8) {
		case 0:
			now = now[:max(len(now)-rng.IntN(6), 0)]
			tracker.Cut(len(now))
		case 1, 2:
			versions, contents = append(versions, tracker.Save(now)), append(contents, slices.Clone(now))
		case 3:
			i := max(len(versions)-1-rng.IntN(10), 0)
			shared := tracker.Shared(versions[i])
			if shared < len(now) && shared < len(contents[i]) && now[shared] == contents[i][shared] {
				t.Fatalf("step %d: more than %d items are shared", step, shared)
			}
			now = append(now[:shared], versions[i].From(shared)...)
			tracker.Resume(versions[i])
			if !slices.Equal(now, contents[i]) {
				t.Fatalf("step %d: %v, want %v", step, now, contents[i])
			}
		default:
			now = append(now, step)
		}
	}
}
