package inspect

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/chocorepl/chocorepl/builtins/internal/host"
	"github.com/chocorepl/chocorepl/builtins/view"
	"github.com/chocorepl/chocorepl/session/eval"
	"github.com/chocorepl/chocorepl/session/value"
	"github.com/chocorepl/chocorepl/solver"
)

// This file shows variables as a board or as a schedule.

// openCell stands on a board for what has no value yet.
const openCell = "."

func showGrid(c *call) (any, error) {
	rows, err := boardArg(c)
	if err != nil {
		return nil, err
	}
	columns := 0
	cells := host.Map(firstRows(rows), func(row []any) []string {
		columns = max(columns, len(row))
		return host.Map(firstRows(row), cellText)
	})
	r := newReport(c)
	if columns == 0 {
		r.note("There is no cell to show.")
	}
	r.add(r.Grid(cells))
	r.noteLeftOut(len(rows), "rows", "pass a part of the board to see others")
	r.noteLeftOut(columns, "columns", "pass a part of the board to see others")
	return r.print()
}

// boardArg takes a list of rows, or a list of cells and the length of a row.
func boardArg(c *call) (rows [][]any, err error) {
	if len(c.Args) == 1 {
		rows = make([][]any, len(c.Items(0)))
		for i, row := range c.Items(0) {
			if rows[i], err = value.Items(row); err != nil {
				return nil, err
			}
		}
		return rows, nil
	}
	if c.Int(1) < 1 {
		return nil, fmt.Errorf("a board needs at least 1 column, not %d", c.Int(1))
	}
	return slices.Collect(slices.Chunk(c.Items(0), c.Int(1))), nil
}

func cellText(cell any) string {
	switch cell := cell.(type) {
	case nil:
		return openCell
	case string:
		return cell
	case value.Char:
		return string(rune(cell))
	case host.SetVar:
		if values, fixed := cell.Value(); fixed {
			return view.RangesOf(values...).Braced()
		}
		return openCell
	case solver.Term:
		if bounds, known := solver.Bounds(host.TermOf(cell)); known && bounds.Lo == bounds.Hi {
			return strconv.Itoa(bounds.Lo)
		}
		return openCell
	}
	return value.Brief(cell)
}

func showGantt(c *call) (any, error) {
	starts, durations := host.TermsArg(c, 0), host.TermsArg(c, 1)
	names := host.Map(firstRows(c.Items(0)), taskName)
	if len(durations) != len(starts) {
		return nil, fmt.Errorf("each start needs one duration, but the lists have %d and %d elements", len(starts), len(durations))
	}
	if len(c.Args) == 3 {
		if names = eval.Slice[string](c.Args[2]); len(names) != len(starts) {
			return nil, fmt.Errorf("each start needs one name, but the lists have %d and %d elements", len(starts), len(names))
		}
	}
	var tasks []view.Task
	for i := range firstRows(starts) {
		task, err := taskView(starts[i], durations[i])
		if err != nil {
			return nil, fmt.Errorf("task %d: %w", i+1, err)
		}
		if task.Name = names[i]; task.Name == "" {
			task.Name = strconv.Itoa(i + 1)
		}
		tasks = append(tasks, task)
	}
	r := newReport(c)
	if len(tasks) == 0 {
		r.note("There is no task to show.")
	}
	r.add(r.Gantt(tasks))
	r.noteLeftOut(len(starts), "tasks", "pass shorter lists to see others")
	return r.print()
}

// taskName is the name of a start, or "" for a plain number.
func taskName(start any) string {
	switch start := start.(type) {
	case int:
		return ""
	case host.IntVar:
		return start.Name()
	}
	return value.Brief(start)
}

func taskView(start, duration solver.Term) (task view.Task, err error) {
	if task.Start, err = timesOf(start); err != nil {
		return task, err
	}
	if task.Duration, err = timesOf(duration); err == nil && task.Duration.Max < 0 {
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
