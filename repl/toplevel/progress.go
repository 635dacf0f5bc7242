package toplevel

import (
	"fmt"
	"strings"
	"time"

	"github.com/chocorepl/chocorepl/session/eval"
)

// How long work runs before its progress is shown, and before a search gets advice. They are
// not tuned: what seems instant needs no line, and advice waits until the user does.
const (
	progressDelay = 300 * time.Millisecond
	adviceDelay   = 2 * time.Second
)

// ProgressLine words the progress of long work, or gives "" if none is to be shown now.
// The advice on how to stop, such as "Ctrl-C stops", ends the line.
func ProgressLine(p eval.Progress, howToStop string) string {
	if p.Done || p.Elapsed < progressDelay {
		return ""
	}
	parts := []string{fmt.Sprintf("%.1f s", p.Elapsed.Seconds())}
	switch p.Task {
	case eval.TreeSearch:
		parts = append(parts, fmt.Sprintf("%d nodes", p.Steps))
	case eval.LocalSearch:
		parts = append(parts, fmt.Sprintf("%d moves", p.Steps))
	default:
		parts = append(parts, fmt.Sprintf("%d searches", p.Steps))
	}
	parts = append(parts, findings(p)...)
	if p.Task == eval.TreeSearch && p.Elapsed >= adviceDelay && p.Nogoods == 0 {
		howToStop = "try makeFreeSearch()"
	}
	return strings.Join(parts, ", ") + "; " + howToStop
}

func findings(p eval.Progress) (parts []string) {
	best, bound := "best %d", "bound %d"
	if p.Task == eval.Conflict || p.Task == eval.Repair {
		best, bound = fmt.Sprintf("down to %%d of %d constraints", p.Candidates), "at least %d needed"
	}
	add := func(format string, f *eval.Finding) {
		if f != nil && f.By != "" {
			parts = append(parts, fmt.Sprintf(format+" (%s)", f.Value, f.By))
		} else if f != nil {
			parts = append(parts, fmt.Sprintf(format, f.Value))
		}
	}
	add(best, p.Best)
	add(bound, p.Bound)
	if p.Best == nil && p.Solutions > 0 {
		parts = append(parts, fmt.Sprintf("%d solutions", p.Solutions))
	}
	return parts
}
