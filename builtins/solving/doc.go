// Package solving has the builtins that search: solvers and their results, branchings,
// heuristics, local search, traces and FlatZinc.
//
// It serves the chocorepl program and is not a stable API.
package solving

import "github.com/chocorepl/chocorepl/session/eval"

type call = eval.Call
