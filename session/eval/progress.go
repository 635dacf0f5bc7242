package eval

import "time"

// A Task is a kind of long work.
type Task uint8

// The tasks.
const (
	TreeSearch  Task = iota // Steps are nodes
	LocalSearch             // Steps are moves
	Conflict                // looks for constraints that cannot hold together; Steps are searches, as below
	Repair                  // looks for constraints to give up
	Explanation             // looks for a hint, or for the steps of an explanation
)

// Progress tells how far long work has come. The front end chooses the words, and when to start showing them.
type Progress struct {
	Task    Task
	Done    bool // this is the last report: take the display away
	Elapsed time.Duration

	Steps, Failures, Solutions, Nogoods int64

	// Best is the objective's value in the best solution, or the size of the smallest conflict or repair so far.
	// Bound is what nothing can beat: for a conflict, how many constraints are known to be needed.
	// Each is nil while there is none.
	Best, Bound *Finding

	Candidates int // the constraints that a conflict or a repair is chosen from
}

// A Finding is a figure with the name of the strategy that found it, which may be "".
type Finding struct {
	Value int
	By    string
}

// Report passes progress to the front end, if it wants any.
func (in *Interp) Report(p Progress) {
	if in.Options.OnProgress != nil {
		in.Options.OnProgress(p)
	}
}
