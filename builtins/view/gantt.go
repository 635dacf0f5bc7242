package view

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
)

// A Gantt is a chart of tasks over time. A task that is not fixed shows where it may run,
// and within that where it must.
type Gantt struct {
	Tasks []Task
	// Machines name the rows. Without them, each task has a row.
	Machines []string
}

// A Task is one bar of a Gantt chart. Its start and duration may still be open.
type Task struct {
	Name     string
	Start    Range
	Duration Range
	Machine  int // an index into Machines
}

func (t Task) end() Range { return Range{t.Start.Min + t.Duration.Min, t.Start.Max + t.Duration.Max} }

func (t Task) String() string { return fmt.Sprintf("%s from %s to %s", t.Name, t.Start, t.end()) }

// A lane is a row of the chart: tasks in order of time, which cannot overlap.
type lane struct {
	name  string // "" on the further lanes of a machine
	tasks []Task
}

// lanes gives a machine as many as its tasks need.
func (g Gantt) lanes() []lane {
	if g.Machines == nil {
		lanes := make([]lane, len(g.Tasks))
		for i, t := range g.Tasks {
			lanes[i] = lane{t.Name, []Task{t}}
		}
		return lanes
	}
	byMachine := make([][]lane, len(g.Machines))
	for i, name := range g.Machines {
		byMachine[i] = []lane{{name: name}}
	}
	for _, t := range slices.SortedStableFunc(slices.Values(g.Tasks), func(a, b Task) int { return cmp.Compare(a.Start.Min, b.Start.Min) }) {
		lanes := byMachine[t.Machine]
		free := slices.IndexFunc(lanes, func(l lane) bool { return l.tasks == nil || l.tasks[len(l.tasks)-1].end().Max <= t.Start.Min })
		if free < 0 {
			free, lanes = len(lanes), append(lanes, lane{})
		}
		lanes[free].tasks = append(lanes[free].tasks, t)
		byMachine[t.Machine] = lanes
	}
	return slices.Concat(byMachine...)
}

// horizon is the time that the chart covers, which includes 0 or starts before it.
func (g Gantt) horizon() Range {
	horizon := Range{0, math.MinInt}
	for _, t := range g.Tasks {
		horizon = Range{min(horizon.Min, t.Start.Min), max(horizon.Max, t.end().Max)}
	}
	horizon.Max = max(horizon.Max, horizon.Min+1)
	return horizon
}

// times is the chart in figures.
func (g Gantt) times() Table {
	table := Table{Header: []string{"task", "start", "end"}}
	if g.Machines != nil {
		table.Header = append(table.Header, "machine")
	}
	for _, t := range g.Tasks {
		table.Rows = append(table.Rows, []string{t.Name, t.Start.String(), t.end().String(), at(g.Machines, t.Machine)}[:len(table.Header)])
	}
	return table
}

// HTML implements Display.
func (g Gantt) HTML() string { return htmlOf(g) }

// SVG implements Display.
func (g Gantt) SVG() string { return g.picture().svg() }

func (g Gantt) writeHTML(m *markup) { writeFigure(m, "gantt", g, "The times", g.times()) }

// The measures of the picture, in pixels.
const (
	chartWidth = 720
	barHeight  = 18
)

func (g Gantt) picture() picture {
	lanes, horizon := g.lanes(), g.horizon()
	left := 0.0
	for _, l := range lanes {
		left = max(left, textWidth(l.name)+charWidth)
	}
	x := func(time int) float64 {
		return left + float64(time-horizon.Min)*chartWidth/float64(horizon.Max-horizon.Min)
	}
	height := float64((len(lanes) + 1) * cellHeight)
	labelWidth := max(textWidth(strconv.Itoa(horizon.Min)), textWidth(strconv.Itoa(horizon.Max)))
	var m markup
	step := roundStep(float64(horizon.Max-horizon.Min) * (labelWidth + 3*charWidth) / chartWidth)
	for time := horizon.Min / step * step; time <= horizon.Max; time += step {
		m.write(point{x(time), cellHeight / 3}, "middle", strconv.Itoa(time))
		m.line(point{x(time), cellHeight - 4}, point{x(time), height})
	}
	for i, l := range lanes {
		middle := (float64(i) + 1.5) * cellHeight
		m.write(point{0, middle}, "start", l.name)
		for _, t := range l.tasks {
			t.draw(&m, x, middle, g.Machines != nil)
		}
	}
	p := picture{left + chartWidth + labelWidth/2, height, trusted(m.String()), "Gantt chart of " + count(len(g.Tasks), "task")}
	if slices.ContainsFunc(g.Tasks, func(t Task) bool { return t.Start.Min < t.Start.Max || t.Duration.Min < t.Duration.Max }) {
		return p.above(Note("A task may run within its dashes, and must run where it is solid.").picture())
	}
	return p
}

// roundStep returns the first of 1, 2, 5, 10, 20, … that is large enough.
func roundStep(least float64) int {
	for power := 1; ; power *= 10 {
		for _, digit := range []int{1, 2, 5} {
			if float64(digit*power) >= least {
				return digit * power
			}
		}
	}
}

func (t Task) draw(m *markup, x func(time int) float64, middle float64, named bool) {
	bar := func(from, to int, look trusted) {
		m.add(`<rect x="%.1f" y="%.1f" width="%.1f" height="%d" stroke="#333" %s/>`, x(from), middle-barHeight/2, max(x(to)-x(from), 1), barHeight, look)
	}
	m.add(`<g class="task"><title>%s</title>`, t.String())
	bar(t.Start.Min, t.end().Max, `class="may" fill="#e6eefa" stroke-dasharray="3 2"`)
	if t.Start.Max < t.end().Min {
		bar(t.Start.Max, t.end().Min, `class="must" fill="#8db6e8"`)
	}
	if from, to := x(t.Start.Min), x(t.end().Max); named && textWidth(t.Name) < to-from {
		m.add(`<g fill="#111">`)
		m.write(point{(from + to) / 2, middle}, "middle", t.Name)
		m.add(`</g>`)
	}
	m.add("</g>\n")
}
