// Package saving has the builtins that put problems and solutions in files.
//
// It serves the chocorepl program and is not a stable API.
package saving

import "github.com/chocorepl/chocorepl/session/eval"

type call = eval.Call
