package explain

import (
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/assume"
)

// Violated returns the candidates that cannot hold within what is known, each taken alone.
func (t *Tutor) Violated() []int {
	return slices.DeleteFunc(t.all(), func(i int) bool {
		status, _ := t.ask(t.known([]int{i}), toTheEnd)
		return status != assume.Refuted
	})
}
