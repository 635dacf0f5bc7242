package local

import (
	"math/rand/v2"
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/compile"
	"github.com/chocorepl/chocorepl/solver/internal/model"
)

// Task is what to search for.
type Task struct {
	// Domains has the values of each variable, by index, and nil for one with a Definition.
	Domains     [][]model.Range
	Constraints []model.Constraint
	// Start has values to begin with, for the first variables. Those that are missing, or
	// outside their domain, are chosen.
	Start []int
	// Objective, if set, is minimised. The search ends if it reaches Floor.
	Objective model.Term
	Floor     int

	Seed uint64
	// Tries is the number of starts, and MovesPerTry the length of each.
	Tries, MovesPerTry int
	// Poll, if set, is called before each move, and within a long one. An error ends the search.
	Poll func(Progress) error
	// Observe, if set, is told of each event.
	Observe func(Event, Progress)
}

// TaskOf returns the active constraints of a program, within its current domains.
func TaskOf(program *compile.Program) Task {
	task := Task{Domains: make([][]model.Range, len(program.Vars)), Constraints: make([]model.Constraint, 0, len(program.Posts))}
	for i, x := range program.Vars {
		if x.Definition == nil {
			task.Domains[i] = program.Engine.Ranges(program.Var(x))
		}
	}
	for i, post := range program.Posts {
		if program.Active(i) {
			task.Constraints = append(task.Constraints, post.Constraint)
		}
	}
	return task
}

// Progress is how far a search has come.
type Progress struct {
	Tries, Moves, Solutions int
	// Violated is the fewest violated constraints reached, once an assignment has been Assessed.
	Violated int
	Assessed bool
	// Objective is its value in the best solution.
	Objective int
	// Work is about the number of values read and written.
	Work int64
}

// EventKind tells events apart.
type EventKind uint8

// The kinds of event.
const (
	Assigned EventKind = iota // Var starts a try with the value To
	Started                   // a try has its first assignment
	Flipped                   // a move takes Var from From to To
	Improved                  // fewer constraints are violated than ever before
	Ended                     // a try is over
	Solved                    // Values is a solution, better than any before
)

// Event is a step of the search.
type Event struct {
	Kind          EventKind
	Var, From, To int
	// Violated is the number of constraints that are violated now.
	Violated int
	// Values is the current assignment, by index of variable. It changes with the next move.
	Values []int
}

type search struct {
	*network
	Progress
	task     Task
	rng      *rand.Rand
	free     []int // the variables that move
	err      error
	finished bool

	// The objective is asked to beat the best solution by more than margin, and goal is how
	// far it is from that. The margin grows while that is easy, to cross a wide range quickly.
	goal   *sum
	goalID int32
	margin int

	best       []int // by variable
	bestDegree int
	changed    []int // the variables that may differ from best
	isChanged  []bool

	tabus    []tabu
	suspects []int
	values   []int     // the candidates for one variable, in increasing order
	costs    []float64 // by candidate
}

// Run searches, and returns the best assignment that it met, by index of variable: the best
// solution, or else one that violates the fewest constraints. An error comes from Poll or
// from a user's predicate; the assignment is nil if it came before the first.
func Run(task Task) ([]int, Progress, error) {
	s := &search{task: task, rng: rand.New(rand.NewPCG(task.Seed, 0))}
	s.build()
	if s.err != nil {
		return nil, s.Progress, s.err
	}
	for s.Tries < max(task.Tries, 1) && !s.finished && s.err == nil {
		s.try()
	}
	if s.Err != nil {
		return nil, s.Progress, s.Err
	}
	for _, x := range s.changed {
		s.set(x, s.best[x])
	}
	return s.Values[:len(task.Domains)], s.Progress, s.err
}

func (s *search) build() {
	posts := len(s.task.Constraints)
	b := newBuilder(s.task.Domains, s.task.Start, posts+1)
	s.network = b.network
	for i, c := range s.task.Constraints {
		b.post = int32(i)
		b.require(c)
		s.work += 64
		if s.interrupted() {
			return
		}
	}
	if s.task.Objective != nil {
		b.post = int32(posts) // an undefined objective is no solution
		b.flatten(s.task.Objective, model.Const(0))
		b.post, s.goal = noPost, b.newSum(model.Less)
		s.goal.constant -= unbeaten
		s.Objective, s.goalID = unbeaten, b.addCheck(s.goal)
	}
	b.finish()
	for x := range s.task.Domains {
		if s.isFree(x) {
			s.free = append(s.free, x)
		}
	}
	s.best, s.isChanged = slices.Clone(s.Values), make([]bool, len(s.Values))
}

// unbeaten is above any objective, and stands for its best value until there is a solution.
const unbeaten = 1 << 60

func (s *search) try() {
	s.Tries++
	s.tabus = s.tabus[:0]
	for id := range s.standings {
		s.standings[id].weight = s.unit(int32(id))
	}
	s.restart()
	s.tell(Event{Kind: Started})
	s.assess()
	for move := 0; move < s.task.MovesPerTry && !s.finished && s.poll(); move++ {
		s.Moves++
		s.adjustMargin()
		s.repair()
		s.assess()
	}
	s.tell(Event{Kind: Ended})
	s.finished = s.finished || !s.poll()
}

// restart draws values at random, then takes each such variable in turn to its best value.
// The first try keeps the values that it was given, and an optimiser most of its best solution.
func (s *search) restart() {
	var drawn []int
	share := s.rng.Float64() * s.rng.Float64()
	for _, x := range s.free {
		switch start, values := s.task.Start, s.cells[x].domain; {
		case s.Tries == 1 && x < len(start) && values.contains(start[x]):
			continue // the network was built on it
		case s.Solutions > 0 && s.rng.Float64() > share:
			s.assign(x, s.best[x])
		default:
			s.assign(x, values.random(s.rng))
			drawn = append(drawn, x)
		}
		if s.interrupted() {
			return
		}
	}
	s.rng.Shuffle(len(drawn), func(i, j int) { drawn[i], drawn[j] = drawn[j], drawn[i] })
	for _, x := range drawn {
		best := noChoice()
		s.offerValues(&best, x)
		if s.interrupted() {
			return
		}
		if best.change < 0 {
			s.assign(x, best.value)
		}
	}
	for _, x := range s.free {
		s.tell(Event{Kind: Assigned, Var: x, To: s.Values[x]})
	}
}

// assign is set for a value that stays.
func (s *search) assign(x, v int) {
	s.set(x, v)
	if !s.isChanged[x] {
		s.isChanged[x], s.changed = true, append(s.changed, x)
	}
}

// assess keeps the current assignment if it is the best so far.
func (s *search) assess() {
	switch {
	case s.Err != nil:
		s.err = s.Err
	case s.brokenPosts < s.Violated || !s.Assessed:
		s.Violated, s.Assessed = s.brokenPosts, true
		s.keep()
		s.tell(Event{Kind: Improved})
	case s.brokenPosts == s.Violated && s.Violated > 0 && s.totalDegree() < s.bestDegree:
		s.keep()
	}
	if s.brokenPosts == 0 && s.Err == nil && (s.goal == nil || s.goal.total < s.margin) {
		s.solved()
	}
	s.finished = s.finished || len(s.free) == 0
}

// totalDegree tells apart assignments that violate as many constraints, as one large allDifferent may be.
func (s *search) totalDegree() int {
	total := 0
	for _, id := range s.violated {
		total = min(total+min(s.standings[id].degree, maxDegree), unbeaten)
	}
	return total
}

func (s *search) keep() {
	for _, x := range s.changed {
		s.best[x], s.isChanged[x] = s.Values[x], false
	}
	s.changed, s.bestDegree = s.changed[:0], s.totalDegree()
}

// solved counts a solution. An optimiser then asks for a better one.
func (s *search) solved() {
	s.keep()
	s.Solutions++
	if s.goal != nil {
		margin := s.margin
		if s.goal.total < 0 {
			margin = 2*margin + 1
		}
		s.aim(s.Objective-s.margin+s.goal.total, margin)
	}
	s.finished = s.goal == nil || s.Objective <= s.task.Floor
	s.tell(Event{Kind: Solved})
}

// adjustMargin asks for less as moves go by, and now and then for a leap, which may lead
// to a better solution where small steps only creep along a constraint.
func (s *search) adjustMargin() {
	const halveEvery, leapEvery = 16, 512
	switch {
	case s.Solutions == 0:
	case s.Moves%leapEvery == 0:
		s.aim(s.Objective, max(s.Objective, -s.Objective)>>(4+s.rng.IntN(8)))
	case s.Moves%halveEvery == 0:
		s.aim(s.Objective, s.margin/2)
	}
}

func (s *search) aim(best, margin int) {
	s.goal.total += s.Objective - s.margin - (best - margin)
	s.Objective, s.margin = best, margin
	s.setDegree(s.goalID, distance(s.goal.op, s.goal.total))
}

func (s *search) tell(e Event) {
	if s.task.Observe != nil {
		e.Violated, e.Values = s.brokenPosts, s.Values[:len(s.task.Domains)]
		s.task.Observe(e, s.Progress)
	}
}

// poll reports whether the search may go on.
func (s *search) poll() bool {
	s.Work, s.work = s.Work+int64(s.work)+moveWork, 0
	if s.err == nil {
		s.err = s.Err
	}
	if s.err == nil && s.task.Poll != nil {
		s.err = s.task.Poll(s.Progress)
	}
	return s.err == nil
}

// moveWork is about what a move costs beside the values that it tries.
const moveWork = 64

// workBetweenPolls takes some tens of microseconds.
const workBetweenPolls = 1 << 14

// interrupted polls if enough work has been done.
func (s *search) interrupted() bool { return s.err != nil || s.work > workBetweenPolls && !s.poll() }
