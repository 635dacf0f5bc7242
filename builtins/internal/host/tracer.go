package host

import (
	"fmt"
	"strings"

	"github.com/chocorepl/chocorepl/session/eval"
	"github.com/chocorepl/chocorepl/solver"
)

// Tracing reports whether the verbosity has reached a level.
func Tracing(in *eval.Interp, level string) bool { return in.Global(level).Int() <= in.Verbosity }

// propagationTracer returns nil when there is nothing to print, so that nothing is recorded.
func propagationTracer(in *eval.Interp) func(solver.Propagation) error {
	view, talk := Tracing(in, "PVIEW"), Tracing(in, "PTALK")
	if !view && !talk {
		return nil
	}
	return func(p solver.Propagation) error {
		var text strings.Builder
		for _, change := range p.Changes {
			if talk && change.By.IsZero() {
				fmt.Fprintf(&text, "    %s\n", change.Fact)
			} else if talk && change.By.Name() != "" {
				fmt.Fprintf(&text, "    %s, by %q\n", change.Fact, change.By.Name())
			} else if talk {
				fmt.Fprintf(&text, "    %s, by %s\n", change.Fact, change.By)
			}
		}
		if view && p.Failure != nil {
			fmt.Fprintf(&text, "propagate => %s, then a %s\n", Counted(len(p.Changes), "deduction"), p.Failure)
		} else if view {
			fmt.Fprintf(&text, "propagate => fixpoint after %s\n", Counted(len(p.Changes), "deduction"))
		}
		return in.Print(text.String())
	}
}
