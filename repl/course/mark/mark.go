package mark

import (
	"context"
	"fmt"
	"maps"
	"runtime"
	"slices"
	"sync"
	"time"

	"github.com/chocorepl/chocorepl/builtins/checks"
	"github.com/chocorepl/chocorepl/session/eval"
	"github.com/chocorepl/chocorepl/session/value"
	"github.com/chocorepl/chocorepl/solver"
)

// The default caps on a submission.
const (
	DefaultTimeout     = 10 * time.Second
	DefaultMemoryBytes = 512 << 20
)

// A Marker marks the submissions of one assignment.
type Marker struct {
	Assignment *Assignment
	Start      Starter
	Timeout    time.Duration // for each check, and for each form of a script
	// Exercise is for a student who will try again: marking ends at the first check that fails,
	// and the feedback does not give away the expected value.
	Exercise bool
	// Poll is that of the front end, as in session.Options; it may be nil.
	Poll func()
}

// A Report is the marks of one submission.
type Report struct {
	Submission string
	Results    []Result // one for each check
	Notes      []string // on forms of the scripts that failed
}

// A Result is the outcome of one check.
type Result struct {
	Check    *checks.Check
	Passed   bool
	Feedback string // why it failed, or how it was found to pass; may be ""
}

// Score is the points that the result earns.
func (r Result) Score() float64 {
	if r.Passed {
		return r.Check.Points
	}
	return 0
}

// Total is the points of all the results.
func (r Report) Total() (total float64) {
	for _, result := range r.Results {
		total += result.Score()
	}
	return total
}

// Passed reports whether every check did.
func (r Report) Passed() bool {
	return !slices.ContainsFunc(r.Results, func(r Result) bool { return !r.Passed })
}

// Mark runs the checks on a submission. Whatever that does is in the report: an error is the context's, or the machine's.
func (m Marker) Mark(ctx context.Context, submission Submission) (Report, error) {
	s := &sitting{Marker: m, submission: submission, faults: map[int]*Fault{}}
	defer s.close()
	report := Report{Submission: submission.Name}
	for _, c := range m.Assignment.Checks {
		result := Result{Check: c, Feedback: submission.Unusable}
		if submission.Unusable == "" {
			passed, feedback, err := s.judge(ctx, c)
			if err != nil {
				return report, err
			}
			result.Passed, result.Feedback = passed, value.Visible(feedback)
		}
		report.Results = append(report.Results, result)
		if m.Exercise && !result.Passed {
			break
		}
	}
	report.Notes = s.notes()
	return report, nil
}

// mostNotes is as many errors as anyone reads; the later ones mostly follow from the first.
const mostNotes = 10

func (s *sitting) notes() (notes []string) {
	for _, n := range slices.Sorted(maps.Keys(s.faults)) {
		if len(notes) == mostNotes {
			return append(notes, fmt.Sprintf("and %d more", len(s.faults)-mostNotes))
		}
		note := s.faults[n].Message
		if place := s.placeText(s.faults[n].Place); place != "" {
			note = place + ": " + note
		}
		notes = append(notes, value.Visible(note))
	}
	return notes
}

// placeText names a line as the student knows it, or gives "" for one that they have never seen.
func (s *sitting) placeText(at solver.Place) string {
	scripts := s.submission.Scripts
	switch {
	case at.Line == 0 || at.File == "" || at.File == checks.FormSource || at.File == JournalName:
		return ""
	case len(scripts) == 1 && at.File == scripts[0].Name:
		return fmt.Sprintf("line %d", at.Line)
	}
	return fmt.Sprintf("line %d of %s", at.Line, at.File)
}

// MarkAll marks submissions on all cores, and returns the reports in the same order.
// It tells progress how many are done, never twice at once.
func (m Marker) MarkAll(ctx context.Context, submissions []Submission, progress func(done int)) ([]Report, error) {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	waiting := make(chan int, len(submissions))
	for i := range submissions {
		waiting <- i
	}
	close(waiting)
	reports := make([]Report, len(submissions))
	var workers sync.WaitGroup
	var counting sync.Mutex
	done := 0
	for range runtime.GOMAXPROCS(0) {
		workers.Go(func() {
			for i := range waiting {
				report, err := m.Mark(ctx, submissions[i])
				if err != nil {
					cancel(err)
					return
				}
				counting.Lock()
				reports[i], done = report, done+1
				progress(done)
				counting.Unlock()
			}
		})
	}
	workers.Wait()
	return reports, context.Cause(ctx)
}

// polled lets the front end stop the marker's own searches, and makes a deadline work where no timer fires.
func (m Marker) polled(ctx context.Context) context.Context {
	return eval.New(eval.Options{Poll: m.Poll}).Polled(ctx)
}
