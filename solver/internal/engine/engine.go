package engine

// Engine is one set of variables and propagators, with its trail. One goroutine uses it at a time.
type Engine struct {
	bounds   []int32  // by Var: the minimum of x, then the minimum of -x
	domains  []domain // by variable index
	wide     []*wideDomain
	declared [][]Range // of the variables declared with holes
	constant map[int]Var

	trail      []event
	savedInts  []saved[int]
	savedWords []saved[uint64]
	switched   []switchedState
	undoers    []func()
	levels     []level
	savedQueue []PropID
	unsaved    []queueLengths // of the last levels
	committed  []committedLevel
	tracked    trackers

	propagators []Propagator
	state       []state    // by PropID
	selectors   []Atom     // by PropID, as far as any has one
	runWork     []int32    // by PropID: what one run counts for
	subscribers [][]PropID // by variable index and kind of event
	queues      [costCount]queue
	running     PropID // the cause of the changes being made
	unfinished  bool   // it called RunAgain
	picking     bool   // PropagateOnly is at work
	woken       int    // how much of the trail has woken its subscribers
	inlined     int    // how much of the trail the clauses and disequalities have seen
	scope       Subscriber

	differences []differences // by variable index
	groups      []*allDifferent
	clauses     clauseStore

	recording bool
	history   history
	conflict  conflict
	analysis  analysis

	// Poll, if set, is called every few microseconds of work. An error stops propagation.
	Poll func() error
	// Propagations counts the propagators run.
	Propagations int64

	countdown int   // the work left before the next poll
	polled    int64 // the work done by then
	creep     creep
	aborted   error
}

// New returns an engine that has only the variable Zero, and is not recording.
func New() *Engine {
	e := &Engine{constant: map[int]Var{}, running: User}
	e.Constant(0)
	return e
}

// Abort stops propagation for a reason other than a contradiction. It returns false.
func (e *Engine) Abort(err error) bool {
	e.aborted = err
	return false
}

// TakeAbort returns and clears the error that stopped the last propagation.
// It returns nil after a true contradiction.
func (e *Engine) TakeAbort() error {
	err := e.aborted
	e.aborted = nil
	return err
}

// Spend accounts for work, in units of about one cheap propagator, and polls when enough
// has been done. A propagator whose single run may be long calls it in its outer loop.
func (e *Engine) Spend(work int) bool {
	e.countdown -= work
	return e.countdown >= 0 || e.poll()
}

// Charge accounts for work like Spend, but leaves the poll for later.
func (e *Engine) Charge(work int) { e.countdown -= work }

// Work returns the work done so far, in the units of Spend. Unlike time, it is the same in every run.
func (e *Engine) Work() int64 { return e.polled - int64(e.countdown) }

// workBetweenPolls takes some tens of microseconds, beside which reading the clock costs nothing.
const workBetweenPolls = 2048

func (e *Engine) poll() bool {
	e.polled, e.countdown = e.Work()+workBetweenPolls, workBetweenPolls
	if e.Poll != nil {
		if err := e.Poll(); err != nil {
			return e.Abort(err)
		}
	}
	return true
}
