// Package inspect has the builtins that look into a problem or a search: show, step, why and compare.
//
// It serves the chocorepl program and is not a stable API.
package inspect

import "github.com/chocorepl/chocorepl/session/eval"

type call = eval.Call
