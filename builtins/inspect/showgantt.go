package inspect

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/chocorepl/chocorepl/builtins/internal/host"
	"github.com/chocorepl/chocorepl/builtins/view"
	"github.com/chocorepl/chocorepl/session/eval"
	"github.com/chocorepl/chocorepl/session/value"
	"github.com/chocorepl/chocorepl/solver"
)

func showGantt(c *call) (any, error) {
	s, err := scheduleArg(c)
	if err != nil {
		return nil, err
	}
	r, err := s.report()
	if err != nil {
		return nil, err
	}
	eval.State[lastCharts](c.Interp).schedule = s
	return r.show(c)
}

// A schedule holds the arguments of showGantt, with nested lists made flat.
type schedule struct {
	starts, durations []any
	names, machines   []any // nil if they are not given
	total             int   // of tasks, before the lists were cut
}

// maxMachineTasks allows more tasks when they share rows.
const maxMachineTasks = 5 * maxRows

func scheduleArg(c *call) (*schedule, error) {
	lists := make([][]any, len(c.Args))
	for i, arg := range c.Args {
		lists[i] = flattened(arg)
	}
	s := &schedule{starts: lists[0], durations: lists[1], total: len(lists[0])}
	isText := func(v any) bool { return value.StringClass.Contains(v) }
	switch {
	case len(lists) == 4 && len(lists[2]) == 0:
		s.machines = lists[3]
	case len(lists) == 4:
		s.names, s.machines = lists[2], lists[3]
	case len(lists) == 3 && (len(lists[2]) == 0 || slices.ContainsFunc(lists[2], isText)):
		s.names = lists[2]
	case len(lists) == 3:
		s.machines = lists[2]
	}
	kept := maxRows
	if s.machines != nil {
		kept = maxMachineTasks
	}
	for i, list := range []*[]any{&s.starts, &s.durations, &s.names, &s.machines} {
		if *list != nil && len(*list) != s.total {
			what := [...]string{"start", "duration", "name", "machine"}[i]
			return nil, fmt.Errorf("each start needs one %s, but the lists have %d and %d elements", what, s.total, len(*list))
		}
		*list = (*list)[:min(len(*list), kept)]
	}
	return s, nil
}

func (s *schedule) report() (report, error) {
	var r report
	if s.total == 0 {
		r.note("There is no task to show.")
		return r, nil
	}
	var chart view.Gantt
	var rows []int
	if s.machines != nil {
		chart.Machines, rows = machineRows(s.machines)
	}
	for i, start := range s.starts {
		task, err := taskView(host.TermOf(start), host.TermOf(s.durations[i]))
		if err != nil {
			return nil, fmt.Errorf("task %d: %w", i+1, err)
		}
		task.Name = s.nameOf(i)
		if rows != nil {
			task.Machine = rows[i]
		}
		chart.Tasks = append(chart.Tasks, task)
	}
	r.add(chart)
	if len(s.starts) < s.total {
		r.note("These are the first %d of %d tasks; pass shorter lists to see others.", len(s.starts), s.total)
	}
	return r, nil
}

// nameOf gives a task the name that it was given, or else that of its start, or else its number.
func (s *schedule) nameOf(i int) string {
	name := ""
	if s.names != nil {
		name = nameText(s.names[i])
	} else if x, ok := s.starts[i].(host.IntVar); ok {
		name = x.Name()
	} else if !value.IntegerClass.Contains(s.starts[i]) {
		name = value.Brief(s.starts[i])
	}
	return cmp.Or(name, strconv.Itoa(i+1))
}

// machineRows returns the names of the machines, and each task's index among them. Machines with
// numbers come in order, then those with names as they first appear, then the tasks that have none yet.
func machineRows(machines []any) (names []string, rows []int) {
	const named, undecided = math.MaxInt - 1, math.MaxInt
	ranks := map[string]int{}
	texts := host.Map(machines, func(machine any) string {
		text, rank := cellText(machine), named
		if _, isTerm := machine.(solver.Term); isTerm || value.IntegerClass.Contains(machine) {
			bounds, known := solver.Bounds(host.TermOf(machine))
			rank = bounds.Lo
			if !known || bounds.Lo < bounds.Hi {
				text, rank = "undecided", undecided
			}
		}
		if _, seen := ranks[text]; !seen {
			ranks[text], names = rank, append(names, text)
		}
		return text
	})
	slices.SortStableFunc(names, func(a, b string) int { return cmp.Compare(ranks[a], ranks[b]) })
	return names, host.Map(texts, func(text string) int { return slices.Index(names, text) })
}

func taskView(start, duration solver.Term) (task view.Task, err error) {
	task.Start, err = timesOf(start)
	if err != nil {
		return task, err
	}
	task.Duration, err = timesOf(duration)
	if err == nil && task.Duration.Max < 0 {
		err = fmt.Errorf("the duration %s is negative", duration)
	}
	task.Duration.Min = max(task.Duration.Min, 0)
	return task, err
}

func timesOf(t solver.Term) (view.Range, error) {
	bounds, known := solver.Bounds(t)
	if !known {
		return view.Range{}, fmt.Errorf("the bounds of %s are not known until its variables are fixed", t)
	}
	if bounds.Lo < -solver.MaxValue || bounds.Hi > solver.MaxValue {
		return view.Range{}, fmt.Errorf("%s goes beyond ±%d", t, solver.MaxValue)
	}
	return rangeView(bounds), nil
}
