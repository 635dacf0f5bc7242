package library

import (
	"github.com/chocorepl/chocorepl/session/eval"
	"github.com/chocorepl/chocorepl/session/value"
)

var WorldsTopic = eval.Topic{
	Name: "worlds",
	Doc:  "Trying something and taking it back, on stored values and the active problem.",
	Builtins: []eval.Builtin{{
		Name:       "store",
		Signatures: []string{"(places:any...) : void"},
		Doc:        "Makes global variables, slots or tables backtrackable.",
		Example:    "n:integer := 1\nstore(n)\n(choice(), n := 2, backtrack(), n)",
		Fn:         storePlaces,
	}, {
		Name:       "store",
		Signatures: []string{"(l:list, i:integer, x:any) : void", "(l:list, i:integer, x:any, undoable:boolean) : void"},
		Doc:        "Does l[i] := x so that backtracking undoes it.",
		Example:    "let l := list(1, 2) in (choice(), store(l, 1, 9), backtrack(), l)",
		Fn:         storeElement,
	}, {
		Name:       "put_store",
		Signatures: []string{"(slot:any, x:object, v:any, undoable:boolean) : void"},
		Doc:        "Does x.slot := v, and if asked lets backtracking undo it although the slot is not stored. It fires no rule.",
		Example:    exampleClass + "(choice(), put_store(hours, t, 9, true), backtrack(), t.hours)",
		Fn:         storeSlot,
	}, {
		Name: "choice", Aliases: []string{"world+"}, Signatures: []string{"() : void"}, Doc: "Starts a new world.", Example: "(choice(), world?())",
		Fn: func(c *call) (any, error) { return eval.Void(c.PushWorld()) },
	}, {
		Name:       "backtrack",
		Aliases:    []string{"world-", "world="},
		Signatures: []string{"() : void", "(world:integer) : void"},
		Doc:        "Goes back to the previous world, or to the given one, undoing the changes made since.",
		Example:    "(choice(), choice(), backtrack(0), world?())",
		Fn:         func(c *call) (any, error) { return leaveWorlds(c, false) },
	}, {
		Name:       "commit",
		Aliases:    []string{"world-!", "world!-", "world!="},
		Signatures: []string{"() : void", "(world:integer) : void"},
		Doc:        "Goes back to the previous world, or to the given one, keeping the changes.",
		Example:    "(choice(), commit(), world?())",
		Fn:         func(c *call) (any, error) { return leaveWorlds(c, true) },
	}, {
		Name: "world?", Signatures: []string{"() : integer"}, Doc: "The number of the current world, 0 at first.", Example: "world?()",
		Fn: func(c *call) (any, error) { return c.WorldDepth(), nil },
	}, {
		Name: "world_id", Signatures: []string{"() : integer"}, Example: "let before := world_id() in (choice(), backtrack(), world_id() > before)",
		Doc: "A number that grows at every choice, backtrack and commit, and so never comes back.",
		Fn:  func(c *call) (any, error) { return c.WorldID(), nil },
	}, {
		Name:       "branch",
		Signatures: []string{"(test:any) : boolean"},
		Doc:        "Evaluates the test in a new world. It stays there if the test holds, and backtracks if it fails or raises a contradiction.",
		Example:    "n:integer := 1\nstore(n)\n(branch((n := 9, n < 5)), n)",
		Lazy:       true,
		Fn:         tryBranch,
	}},
}

func storePlaces(c *call) (any, error) {
	for i, place := range c.Args {
		name := c.ArgName(i)
		if text, ok := place.(string); ok && name == "" {
			name = text // CLAIRE 3 also takes store("g")
		}
		if err := c.Store(name, place); err != nil {
			return nil, err
		}
	}
	return value.Nil, nil
}

func storeElement(c *call) (any, error) {
	if c.Global(c.ArgName(0)).User() && c.Global(c.ArgName(1)).User() && c.Global(c.ArgName(2)).User() && c.AtTopLevel() {
		return storePlaces(c) // three globals, of which the first happens to be a list
	}
	l := c.Args[0].(*value.List)
	i, err := value.Position(c.Args[1], len(l.Items))
	if err != nil {
		return nil, err
	}
	if old := l.Items[i]; len(c.Args) == 3 || c.Bool(3) {
		c.OnBacktrack(func() {
			if i < len(l.Items) {
				l.Own()[i] = old
			}
		})
	}
	return eval.Void(c.SetElement(l, c.Args[1:2], c.Args[2]))
}

func storeSlot(c *call) (any, error) {
	old, err := getSlot(c)
	if err != nil {
		return nil, err
	}
	slot, _ := slotArgument(c)
	if err := c.ResetSlot(slot, c.Args[1], c.Args[2]); err != nil {
		return nil, err
	}
	if o, ok := c.Args[1].(*value.Object); ok && c.Bool(3) && o.Class.SlotIndex(slot.Name) >= 0 {
		c.OnBacktrack(func() { o.SetField(o.Class.SlotIndex(slot.Name), old) })
	}
	return value.Nil, nil
}

func leaveWorlds(c *call, commit bool) (any, error) {
	target := c.PreviousWorld()
	if len(c.Args) == 1 {
		target = c.Int(0)
	}
	if target < 0 || target > c.WorldDepth() {
		c.Warn("there is no world %d to go back to: the current one is %d", target, c.WorldDepth())
		return value.Nil, nil
	}
	return eval.Void(c.LeaveWorlds(target, commit))
}

func tryBranch(c *call) (any, error) {
	start := c.WorldDepth()
	if err := c.PushWorld(); err != nil {
		return nil, err
	}
	v, err := c.Eval(0)
	switch {
	case err == nil && value.Truth(v):
		return true, nil
	case err == nil || eval.IsContradiction(err):
		return false, c.LeaveWorlds(start, false)
	}
	return nil, err
}
