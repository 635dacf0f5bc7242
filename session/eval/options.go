package eval

import (
	"cmp"
	"context"
	"io"
	"time"

	"github.com/chocorepl/chocorepl/session/files"
	"github.com/chocorepl/chocorepl/session/limit"
)

// Options are all that a session knows of the world. The zero value discards all
// output, has no input, and uses the disk.
type Options struct {
	Out    io.Writer  // what programs print; written in small pieces, so buffer it
	Err    io.Writer  // warnings
	Width  func() int // columns available to tables; nil for no limit
	Colour bool       // whether output may use colour
	Seed   int64      // first seed of the random numbers

	// OnDisplay receives each table, board, chart, tree and proof, after all that was written to Out
	// before it. If it is nil, their text goes to Out.
	OnDisplay func(Display) error

	// Files are those that programs can read and write.
	Files files.System
	// Scripts are those that the front end itself has the session load; nil for Files.
	Scripts files.System

	// ReadLine shows a prompt, which may be "", and returns the next line of input with its "\n".
	// At the end it returns io.EOF, and when ctx is cancelled it returns at once with ctx's error.
	ReadLine func(ctx context.Context, prompt string) (string, error)
	// Attended says that a person answers ReadLine. Otherwise the inspector and the debugger never wait.
	Attended bool

	// OnProgress is told the figures of long work several times a second, and once more when it is done.
	// It may be called from a thread of the search, but never from two at once.
	OnProgress func(Progress)
	// Poll is called every so many steps of any work, up to thousands of times a second and never twice at
	// once. Where nothing else runs while Go computes, this is the front end's turn to cancel the context.
	Poll func()

	Limits Limits
}

// Limits are those that depend on where a session runs. A zero takes the default of package limit.
type Limits struct {
	Calls       int    // method calls in progress
	MemoryBytes uint64 // all live data of the process
}

func (o *Options) fillDefaults() {
	o.Out, o.Err = cmp.Or(o.Out, io.Discard), cmp.Or(o.Err, io.Discard)
	o.Files = cmp.Or[files.System](o.Files, files.Disk{})
	o.Scripts = cmp.Or(o.Scripts, o.Files)
	if o.ReadLine == nil {
		o.Attended = false
		o.ReadLine = func(context.Context, string) (string, error) { return "", io.EOF }
	}
	o.Limits.Calls = cmp.Or(o.Limits.Calls, limit.Calls())
	o.Limits.MemoryBytes = min(cmp.Or(o.Limits.MemoryBytes, limit.HeapBytes()), limit.HeapBytes())
}

// Input returns the front end's lines as a stream, which reads no further than it must.
func (in *Interp) Input() io.Reader { return &lineStream{in: in} }

type lineStream struct {
	in     *Interp
	unread string
}

func (s *lineStream) Read(p []byte) (int, error) {
	if s.unread == "" {
		line, err := s.in.Options.ReadLine(s.in.Context(), "")
		if line == "" {
			return 0, err
		}
		s.unread = line
	}
	n := copy(p, s.unread)
	s.unread = s.unread[n:]
	return n, nil
}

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
