package host

import (
	"errors"
	"slices"

	"github.com/chocorepl/chocorepl/session/eval"
	"github.com/chocorepl/chocorepl/session/value"
)

// This file keeps what a program writes on variables and builtin constraints, of which the solver knows nothing.

// Current returns the value of x, or the one that it is being tried with.
func (x IntVar) Current() (v int, known bool) {
	if trials := ProblemOf(x).own.trials; len(trials) > 0 {
		if v, tried := trials[x]; tried {
			return v, true
		}
	}
	return x.Value()
}

// Try is x.value := v, where v is an integer or unknown. It lasts until the current world is left.
func (x IntVar) Try(in *eval.Interp, v any) error {
	if in.WorldDepth() == 0 {
		return errors.New("x.value := n only tries a value, inside world+() and world-(); setVal(x, n) fixes a variable")
	}
	own := &ProblemOf(x).own
	if own.trials == nil {
		own.trials = map[IntVar]int{}
	}
	set := func(v int, tried bool) {
		delete(own.trials, x)
		if tried {
			own.trials[x] = v
		}
	}
	old, wasTried := own.trials[x]
	in.OnBacktrack(func() { set(old, wasTried) })
	n, tried := v.(int)
	set(n, tried)
	return nil
}

type hook struct{ owner, value any }

// HookSlot declares the slot that is free for the program, on a class of variables or constraints.
func HookSlot(class *value.Class) eval.HostSlot {
	return eval.HostSlot{Class: class, Name: "hook", Type: "any", Doc: "Free for the program.", Get: getHook, Set: setHook}
}

// hookOf returns where the hook of a value is kept: with a variable, in a list, at an index or -1.
func hookOf(owner any) (x Variable, i int) {
	x, _ = owner.(Variable)
	if k, ok := owner.(Constraint); ok {
		if vars := VariablesOf(k); len(vars) > 0 {
			x = vars[0].(Variable)
		}
	}
	if x == nil {
		return nil, -1
	}
	return x, slices.IndexFunc(ProblemOf(x).own.hooks[x], func(h hook) bool { return value.Equal(h.owner, owner) })
}

func getHook(_ *eval.Interp, owner any) any {
	if x, i := hookOf(owner); i >= 0 {
		return ProblemOf(x).own.hooks[x][i].value
	}
	return nil
}

func setHook(_ *eval.Interp, owner, v any) error {
	x, i := hookOf(owner)
	if x == nil {
		return errors.New("a constraint without a variable has no hook")
	}
	own := &ProblemOf(x).own
	if own.hooks == nil {
		own.hooks = map[any][]hook{}
	}
	if i < 0 {
		own.hooks[x] = append(own.hooks[x], hook{owner, v})
	} else {
		own.hooks[x][i].value = v
	}
	return nil
}
