package modelling

import (
	"slices"
	"strings"

	"github.com/chocorepl/chocorepl/builtins/library"
	"github.com/chocorepl/chocorepl/session/eval"
	"github.com/chocorepl/chocorepl/session/value"
)

// takingNested lets the builtins with the given names take nested lists wherever they take a list.
func takingNested(builtins []eval.Builtin, names ...string) []eval.Builtin {
	for i, b := range builtins {
		if !slices.Contains(names, b.Name) || !strings.Contains(strings.Join(b.Signatures, ""), "list[") {
			continue
		}
		b.Signatures = slices.Clone(b.Signatures)
		for j, signature := range b.Signatures {
			b.Signatures[j] = strings.ReplaceAll(signature, "]", " U list]")
		}
		name := b.Name
		if slices.Contains(b.Aliases, "sum") {
			name = "sum" // which adds up numbers too
		}
		b.Fn = flattening(name, b.Fn)
		builtins[i] = b
	}
	return builtins
}

// flattening calls the function of that name again on flat lists, whose items are then checked as usual.
func flattening(name string, onFlat func(*call) (any, error)) func(*call) (any, error) {
	return func(c *call) (any, error) {
		if !slices.ContainsFunc(c.Args, isNested) {
			return onFlat(c)
		}
		args := slices.Clone(c.Args)
		for i, arg := range args {
			if !isNested(arg) {
				continue
			}
			flat, err := library.Flatten(c, c.Items(i))
			if err != nil {
				return nil, err
			}
			args[i] = value.NewList(flat)
		}
		return c.Apply(c.Function(name), args...)
	}
}

func isNested(v any) bool {
	list, isList := v.(*value.List)
	return isList && slices.ContainsFunc(list.Items, func(item any) bool { _, inner := item.(*value.List); return inner })
}
