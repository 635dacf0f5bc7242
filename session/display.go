package session

import "github.com/chocorepl/chocorepl/session/eval"

// A Display is what Options.OnDisplay receives.
type Display = eval.Display
