package global

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/chocorepl/chocorepl/solver/internal/arith"
	"github.com/chocorepl/chocorepl/solver/internal/model"
	"github.com/chocorepl/chocorepl/solver/internal/wording"
)

// task is what the evidence says of a task, at its least duration and height.
type task struct {
	start, duration  model.Term
	earliest, latest int // its start
	length, height   int
	supposed         bool
}

func (t task) end() int      { return t.earliest + t.length }
func (t task) deadline() int { return t.latest + t.length }

// tasksOf returns the tasks, those with the supposed variable first. There may be no heights.
func tasksOf(e model.Evidence, starts, durations, heights []model.Term) (tasks []task) {
	for i, start := range starts {
		t := task{
			start: start, duration: durations[i], earliest: e.Values(start).Min(), latest: e.Values(start).Max(),
			length: max(e.Values(durations[i]).Min(), 0), height: 1, supposed: e.Supposes(start) || e.Supposes(durations[i]),
		}
		if heights != nil {
			t.height, t.supposed = max(e.Values(heights[i]).Min(), 0), t.supposed || e.Supposes(heights[i])
		}
		switch {
		case max(-t.earliest, t.latest, t.length, t.height) > math.MaxUint32: // too large to add up safely
		case t.supposed:
			tasks = slices.Insert(tasks, 0, t)
		default:
			tasks = append(tasks, t)
		}
	}
	return tasks
}

// name calls a task by its start.
func (t task) name() string {
	if _, isConst := t.start.(model.Const); isConst {
		return "the one at " + wording.Name(t.start)
	}
	return wording.Name(t.start)
}

func namesOf(tasks []task) string {
	names := make([]string, len(tasks))
	for i, t := range tasks {
		names[i] = t.name()
	}
	return wording.List(names, "and")
}

func anySupposed(tasks []task) bool {
	return slices.ContainsFunc(tasks, func(t task) bool { return t.supposed })
}

// span says when a task runs, as in "runs from 2 to 5".
func (t task) span(e model.Evidence) string {
	e.State(t.start, wording.AtMost(t.latest))
	e.State(t.duration, wording.AtLeast(min(t.length, e.Values(t.duration).Min())))
	if t.earliest == t.latest && e.Values(t.duration).Single() {
		return fmt.Sprintf("%s from %d to %d", wording.Verb("run", 1, t.supposed), t.earliest, t.end())
	}
	ends := wording.Verb("end", 1, false)
	if t.supposed {
		ends = "end"
	}
	return fmt.Sprintf("%s by %d and %s at %d or later", wording.Verb("start", 1, t.supposed), t.latest, ends, t.end())
}

// machine is tasks that run one at a time.
type machine struct {
	model.Evidence
	tasks     []task
	backwards bool // time is turned round
}

func disjunctiveArguments(starts, durations []model.Term, strict bool) []model.Argument {
	arguments := []model.Argument{outside(durations, 0, arith.Huge, "a duration cannot be negative")}
	for _, argue := range machineArguments() {
		arguments = append(arguments, func(e model.Evidence) string {
			tasks := slices.DeleteFunc(tasksOf(e, starts, durations, nil), func(t task) bool { return t.length == 0 && !strict })
			return argue(machine{Evidence: e, tasks: tasks})
		})
	}
	return arguments
}

func machineArguments() []func(machine) string {
	bothWays := func(argue func(machine) string) func(machine) string {
		return func(m machine) string { return cmp.Or(argue(m), argue(m.mirrored())) }
	}
	return []func(machine) string{machine.overlap, machine.overload, bothWays(machine.mustWait), bothWays(machine.mustBeLast)}
}

func (m machine) mirrored() machine {
	m.tasks, m.backwards = slices.Clone(m.tasks), true
	for i, t := range m.tasks {
		m.tasks[i].earliest, m.tasks[i].latest = -t.deadline(), -t.end()
	}
	return m
}

// subjects returns the tasks that an argument may be about: the supposed ones, or else all.
func (m machine) subjects() []task {
	if i := slices.IndexFunc(m.tasks, func(t task) bool { return !t.supposed }); i > 0 {
		return m.tasks[:i]
	}
	return m.tasks
}

// overlap argues that neither of two tasks can end before the other starts.
func (m machine) overlap() string {
	for i, t := range m.subjects() {
		for _, u := range m.tasks[i+1:] {
			if m.Spend(1) && t.end() > u.latest && u.end() > t.latest {
				return fmt.Sprintf("%s is in the way: it %s, and %s %s", u.name(), u.span(m), t.name(), t.span(m))
			}
		}
	}
	return ""
}

// others returns the tasks but one that pass a test, by earliest start.
func (m machine) others(except int, test func(task) bool) (found []task) {
	for i, t := range m.tasks {
		if i != except && test(t) {
			found = append(found, t)
		}
	}
	m.Spend(len(m.tasks))
	slices.SortStableFunc(found, func(t, u task) int { return cmp.Compare(t.earliest, u.earliest) })
	return found
}

// endingAfter returns the fewest of the last of some sorted tasks that cannot all be done by a time, and their lengths.
func endingAfter(tasks []task, time int) (set []task, work int) {
	for k, t := range slices.Backward(tasks) {
		work += t.length
		if t.earliest+work > time {
			return tasks[k:], work
		}
	}
	return nil, 0
}

// work writes the lengths of some tasks with their total.
func (m machine) work(tasks []task) string {
	lengths, total := make([]int, len(tasks)), 0
	sum := &model.Scalar{}
	for i, t := range tasks {
		lengths[i], total = t.length, total+t.length
		sum.Terms = append(sum.Terms, &model.Extremum{Largest: true, Terms: []model.Term{t.duration, model.Const(0)}})
	}
	m.State(sum, wording.AtLeast(total))
	return wording.Addition(lengths)
}

// overload argues that some tasks do not fit between two times.
func (m machine) overload() string {
	var best []task
	var until int
	for _, last := range m.tasks {
		set, _ := endingAfter(m.others(-1, func(t task) bool { return t.deadline() <= last.deadline() }), last.deadline())
		if set != nil && (best == nil || len(set) < len(best)) {
			best, until = set, last.deadline()
		}
		if !m.Spend(0) {
			return ""
		}
	}
	if best == nil {
		return ""
	}
	return fmt.Sprintf("%s %s %s, but %s between %d and %d", namesOf(best), wording.Verb("take", len(best), false), m.work(best),
		wording.Verb("need", len(best), anySupposed(best))+" to fit", best[0].earliest, until)
}

// mustWait argues that a task has to follow all those that must start before it can end.
func (m machine) mustWait() string {
	for i, t := range m.subjects() {
		set, work := endingAfter(m.others(i, func(u task) bool { return u.latest < t.end() }), t.latest)
		if set == nil || !m.Spend(0) {
			continue
		}
		format := "%s could not end before any of %s starts, so it comes after them; %s"
		if m.backwards {
			format = "%s could not start after any of %s ends, so it comes before them; %s"
		}
		return fmt.Sprintf(format, t.name(), namesOf(set), m.tooLate(set, work))
	}
	return ""
}

// tooLate says that a task cannot wait for some others.
func (m machine) tooLate(set []task, work int) string {
	from := set[0].earliest
	if m.backwards {
		return fmt.Sprintf("these take %s, to be done by %d, so it must end by %d", m.work(set), -from, -from-work)
	}
	return fmt.Sprintf("these take %s from %d on, so it cannot start before %d", m.work(set), from, from+work)
}

// mustBeLast argues that a task does not fit with some others by their deadline, and so follows them all.
func (m machine) mustBeLast() string {
	for i, t := range m.subjects() {
		for _, last := range m.tasks {
			deadline := last.deadline()
			due := m.others(i, func(u task) bool { return u.deadline() <= deadline })
			awaited, work := endingAfter(due, t.latest)
			if awaited == nil || !m.Spend(0) {
				continue
			}
			if rivals := crowding(due, t, deadline); rivals != nil {
				return m.sayLast(t, rivals, awaited, work, deadline)
			}
		}
	}
	return ""
}

// crowding returns the fewest of the last of some sorted tasks that leave one more no room by a deadline.
func crowding(tasks []task, t task, deadline int) []task {
	work := t.length
	for k, u := range slices.Backward(tasks) {
		work += u.length
		if min(u.earliest, t.earliest)+work > deadline {
			return tasks[k:]
		}
	}
	return nil
}

func (m machine) sayLast(t task, rivals, awaited []task, work, deadline int) string {
	from, to, order := min(rivals[0].earliest, t.earliest), deadline, "after"
	if m.backwards {
		from, to, order = -to, -from, "before"
	}
	whom := "them"
	if len(rivals) != len(awaited) {
		whom = namesOf(awaited)
	}
	return fmt.Sprintf("%s does not fit with %s between %d and %d, so it comes %s %s; %s",
		t.name(), namesOf(rivals), from, to, order, whom, m.tooLate(awaited, work))
}
