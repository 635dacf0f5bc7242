package search

import (
	"iter"
	"slices"
	"sync"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
)

// exchange passes short nogoods between strategies that search the same problem on different engines.
type exchange struct {
	sync.Mutex
	varCount int // the variables that all the engines have
	nogoods  []sharedNogood
	dropped  int // those that are no longer in the list
}

type sharedNogood struct {
	from   *member
	clause []engine.Atom
}

const (
	maxSharedLength  = 8       // ManySAT's (Hamadi et al., 2009)
	maxSharedNogoods = 1 << 14 // about a megabyte
)

// member is one strategy's access to an exchange.
type member struct {
	*exchange
	read int // how many nogoods it has seen
}

func (m *member) share(clause []engine.Atom) {
	private := func(a engine.Atom) bool { return a.Var().Index() >= m.varCount }
	if len(clause) == 0 || len(clause) > maxSharedLength || slices.ContainsFunc(clause, private) {
		return
	}
	m.Lock()
	defer m.Unlock()
	if len(m.nogoods) == maxSharedNogoods {
		m.nogoods, m.dropped = slices.Clone(m.nogoods[maxSharedNogoods/2:]), m.dropped+maxSharedNogoods/2
	}
	m.nogoods = append(m.nogoods, sharedNogood{m, slices.Clone(clause)})
}

// news visits what the others have shared since the last call.
func (m *member) news() iter.Seq[[]engine.Atom] {
	m.Lock()
	defer m.Unlock()
	fresh := m.nogoods[max(m.read-m.dropped, 0):]
	m.read = m.dropped + len(m.nogoods)
	return func(yield func([]engine.Atom) bool) {
		for _, n := range fresh {
			if n.from != m && !yield(n.clause) {
				return
			}
		}
	}
}
