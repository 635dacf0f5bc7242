// Package modelling has the builtins that make and change a problem: variables, terms,
// constraints, propagation and undo.
//
// It serves the chocorepl program and is not a stable API.
package modelling

import "github.com/chocorepl/chocorepl/session/eval"

type call = eval.Call
