package explain

import (
	"github.com/chocorepl/chocorepl/solver/internal/assume"
	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/model"
)

// Choice returns, when there is no next step, a value that some solution gives to a variable
// that has the fewest. There is none if all are fixed.
func (t *Tutor) Choice() (choice Fact, found bool) {
	var best *model.Var
	for _, x := range t.program.Vars {
		size := t.Domain(x).Size()
		if x.Definition == nil && size > 1 && (best == nil || size < t.Domain(best).Size()) {
			best = x
		}
	}
	if best == nil {
		return choice, false
	}
	v := t.Domain(best).Min()
	if t.example != nil && len(t.occursIn[best.Index]) > 0 {
		v = t.example[best.Index]
	}
	return Fact{best, model.Between(v, v)}, true
}

// NextOrChoice is Next for a reader who will have to choose anyway: if there are several
// solutions, it gives no step that has many constraints and no argument.
func (t *Tutor) NextOrChoice() (step Step, found bool) {
	step, found = t.Next()
	isClue := func(i int) bool { return len(t.candidates[i].vars) == 1 }
	if !found || step.readable() || every(step.Constraints, isClue) {
		return step, found
	}
	t.example = t.oneOfSeveral()
	return step, t.example == nil
}

// oneOfSeveral returns a solution, if a short search finds two.
func (t *Tutor) oneOfSeveral() []int {
	p, end := t.known(t.constraints), t.search.Work+shrinkWork
	status, _ := t.ask(p, patience)
	if status != assume.Solved {
		return nil
	}
	values := t.Solution().Values
	for _, x := range t.openVars(t.constraints...) {
		p.denial = engine.Ne(t.program.Var(x), values[x.Index])
		status, _ = t.ask(p, smallEffort)
		if status == assume.Solved {
			return values
		}
		if t.search.Work > end {
			break
		}
	}
	return nil
}
