// Package host makes the solver's problems, variables, terms and constraints values of the
// language, and turns a builtin's arguments back into what package solver takes.
package host

import "github.com/chocorepl/chocorepl/session/eval"

type call = eval.Call
