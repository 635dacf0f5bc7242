package builtins

import "github.com/chocorepl/chocorepl/session"

// NewSession starts a session that knows every builtin.
func NewSession(opts session.Options) *session.Session { return session.New(opts) }
