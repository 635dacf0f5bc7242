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

// pool is tasks that share a capacity.
type pool struct {
	model.Evidence
	tasks    []task // those that last
	capacity int
	axis     string // what comes before a time, such as "time"
}

func poolOf(e model.Evidence, tasks []task, capacity int, axis string) pool {
	return pool{e, slices.DeleteFunc(tasks, func(t task) bool { return t.length == 0 || t.height == 0 }), capacity, axis}
}

func poolArguments() []func(pool) string {
	return []func(pool) string{pool.tooHigh, pool.noRoom, pool.peak, pool.tooMuchWork}
}

func cumulativeArguments(starts, durations, heights []model.Term, capacity model.Term) []model.Argument {
	arguments := []model.Argument{
		outside(slices.Concat(durations, heights, []model.Term{capacity}), 0, arith.Huge, "that cannot be negative"),
	}
	rules := poolArguments()
	for _, argue := range machineArguments() {
		rules = append(rules, func(p pool) string { return p.oneAtATime(argue) })
	}
	for _, argue := range rules {
		arguments = append(arguments, func(e model.Evidence) string {
			return argue(poolOf(e, tasksOf(e, starts, durations, heights), max(e.Values(capacity).Max(), 0), "time"))
		})
	}
	return arguments
}

func (p pool) tooHigh() string {
	for _, t := range p.tasks {
		if t.height > p.capacity {
			return fmt.Sprintf("%s %s %d, more than the %d that there can be", t.name(), wording.Verb("need", 1, t.supposed), t.height, p.capacity)
		}
	}
	return ""
}

// filling returns the fewest tasks, but one, that are sure to use more than some room at a time.
func (p pool) filling(time, room, except int) []task {
	var running []task
	for i, t := range p.tasks {
		if i != except && t.latest <= time && time < t.end() {
			running = append(running, t)
		}
	}
	p.Spend(len(p.tasks) / 4)
	slices.SortStableFunc(running, func(t, u task) int { return cmp.Compare(u.height, t.height) })
	for k, t := range running {
		room -= t.height
		if room < 0 {
			return running[:k+1]
		}
	}
	return nil
}

// use says what some tasks use at a time.
func (p pool) use(tasks []task, time int) string {
	heights := make([]int, len(tasks))
	for i, t := range tasks {
		heights[i] = t.height
		p.State(t.start, wording.AtMost(time))
		p.State(&model.Operation{Op: model.Add, Left: t.start, Right: t.duration}, wording.AtLeast(time+1))
	}
	return wording.Verb("use", len(tasks), anySupposed(tasks)) + " " + wording.Addition(heights)
}

// peak argues that the tasks that are sure to run at some time need more than there is.
func (p pool) peak() string {
	for _, t := range p.tasks {
		if running := p.filling(t.latest, p.capacity, -1); running != nil && p.Spend(0) {
			return fmt.Sprintf("at %s %d, %s %s, more than the %d that there can be", p.axis, t.latest, namesOf(running), p.use(running, t.latest), p.capacity)
		}
	}
	return ""
}

// noRoom argues that wherever the supposed task starts, it meets a time that the others fill.
func (p pool) noRoom() string {
	if len(p.tasks) == 0 || !p.tasks[0].supposed {
		return ""
	}
	t := p.tasks[0]
	var inTheWay []task
	var times []int
	for start := t.earliest; start <= t.latest; {
		blockers, time := p.lastBlock(start, start+t.length, p.capacity-t.height)
		if blockers == nil || !p.Spend(0) {
			return ""
		}
		start, times = math.MaxInt, append(times, time)
		for _, u := range blockers {
			start = min(start, u.end())
			if !slices.Contains(inTheWay, u) {
				inTheWay = append(inTheWay, u)
			}
		}
	}
	return p.sayNoRoom(t, inTheWay, times)
}

// lastBlock returns tasks, other than the first, that use more than some room at the latest such time in a span.
func (p pool) lastBlock(from, to, room int) (blockers []task, time int) {
	for _, u := range p.tasks[1:] {
		at := min(u.end(), to) - 1
		if at < max(from, u.latest) || blockers != nil && at <= time {
			continue
		}
		if found := p.filling(at, room, 0); found != nil {
			blockers, time = found, at
		}
	}
	return blockers, time
}

func (p pool) sayNoRoom(t task, inTheWay []task, times []int) string {
	text := fmt.Sprintf("%s %s in the way: ", namesOf(inTheWay), wording.Verb("be", len(inTheWay), false))
	they := "they"
	if len(inTheWay) == 1 {
		they = "it"
	}
	if time := times[0]; len(times) == 1 && t.latest <= time {
		return text + fmt.Sprintf("at %s %d %s %s of the %d, and %s would need %d", p.axis, time, they, p.use(inTheWay, time), p.capacity, t.name(), t.height)
	}
	return text + fmt.Sprintf("wherever %s starts from %d to %d, at some point less is left than the %d that it needs",
		t.name(), t.earliest, t.latest, t.height)
}

// tooMuchWork argues that the tasks need more between two times than there is.
func (p pool) tooMuchWork() string {
	for _, first := range p.tasks {
		for _, last := range p.tasks {
			from, to := first.earliest, last.deadline()
			if !p.Spend(len(p.tasks) / 2) {
				return ""
			}
			if inside, amounts, excess := p.workBetween(from, to); excess {
				return fmt.Sprintf("between %d and %d there is room for %d * %d = %d, but %s %s %s", from, to, to-from, p.capacity,
					(to-from)*p.capacity, namesOf(inside), wording.Verb("need", len(inside), anySupposed(inside)), wording.Addition(amounts))
			}
		}
	}
	return ""
}

// workBetween returns what each task is sure to use of a span, as its time there times its height.
func (p pool) workBetween(from, to int) (inside []task, amounts []int, excess bool) {
	total := 0
	for _, t := range p.tasks {
		if time := min(t.length, to-from, t.end()-from, to-t.latest); time > 0 {
			inside, amounts = append(inside, t), append(amounts, arith.Mul(time, t.height))
			total = arith.Add(total, arith.Mul(time, t.height))
		}
	}
	return inside, amounts, to > from && total > arith.Mul(to-from, p.capacity) && total < arith.Huge
}

// oneAtATime applies an argument to the tasks that each need over half the capacity.
func (p pool) oneAtATime(argue func(machine) string) string {
	high := slices.DeleteFunc(slices.Clone(p.tasks), func(t task) bool { return t.height <= p.capacity/2 })
	if text := argue(machine{Evidence: p.Evidence, tasks: high}); text != "" {
		return fmt.Sprintf("tasks that need over half of the %d run one at a time; %s", p.capacity, text)
	}
	return ""
}
