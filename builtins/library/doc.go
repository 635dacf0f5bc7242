// Package library is CLAIRE's own library: numbers, lists, strings, objects, files and worlds.
// It imports no solver code.
//
// It serves the chocorepl program and is not a stable API.
package library

import "github.com/chocorepl/chocorepl/session/eval"

type call = eval.Call
