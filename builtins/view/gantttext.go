package view

import (
	"slices"
	"strconv"
	"strings"
)

const (
	sureMark     = "█"
	possibleMark = "░"
	startMark    = "▐" // leaves a gap after the task before
	minChart     = 10  // columns below which a chart says nothing

	// The most columns for one unit of time. A machine's bars need room for their names.
	taskZoom    = 4
	machineZoom = 8

	maxListedTasks = 12 // whose names do not fit in their bars
)

// Text scales a long horizon to the width, and gives only the times if there is no room for bars.
func (g Gantt) Text(width int, colour bool) string {
	if len(g.Tasks) == 0 {
		return ""
	}
	s, lanes, times := Style{width, colour}, g.lanes(), g.times()
	columns, zoom := makeColumns(times.Header, times.Rows), taskZoom
	if g.Machines != nil {
		columns, zoom = makeColumns([]string{"machine"}, namesOf(lanes)), machineZoom
	}
	room := s.width() - frameWidth(len(columns)+1)
	for _, c := range columns {
		room -= c.width
	}
	if room < minChart {
		return times.Text(width, colour)
	}
	axis := makeAxis(g.horizon(), room, zoom)
	chart := column{cells: []string{axis.labels()}}
	var unnamed []string
	for _, l := range lanes {
		marks := axis.bars(l)
		if g.Machines != nil {
			unnamed = append(unnamed, axis.name(l, marks)...)
		}
		chart.cells = append(chart.cells, strings.Join(marks, ""))
	}
	return draw(append(columns, chart), true, false) + axis.key(chart) + unnamedKey(s, unnamed)
}

func namesOf(lanes []lane) [][]string {
	names := make([][]string, len(lanes))
	for i, l := range lanes {
		names[i] = []string{l.name}
	}
	return names
}

func unnamedKey(s Style, tasks []string) string {
	switch {
	case len(tasks) == 0:
		return ""
	case len(tasks) > maxListedTasks:
		return s.Paragraph(count(len(tasks), "bar") + " are too short for their names.")
	}
	return s.Paragraph("Too short for their names: " + strings.Join(tasks, "; ") + ".")
}

// An axis cuts time into slots, each of unit time steps and zoom columns.
type axis struct{ origin, slots, unit, zoom int }

func makeAxis(horizon Range, room, maxZoom int) axis {
	span := horizon.Max - horizon.Min
	unit := (span + room - 1) / room
	return axis{horizon.Min, (span + unit - 1) / unit, unit, min(maxZoom, max(1, room/span))}
}

func (a axis) time(slot int) int { return a.origin + slot*a.unit }

// labels writes times at even steps, each beginning at its slot.
func (a axis) labels() string {
	longest := max(len(strconv.Itoa(a.origin)), len(strconv.Itoa(a.time(a.slots))))
	step := 1
	for _, step = range []int{1, 2, 5, 10, 20, 50} {
		if step*a.zoom > longest+1 {
			break
		}
	}
	line := ""
	for slot := 0; slot < a.slots; slot += step {
		label := strconv.Itoa(a.time(slot))
		if slot*a.zoom+len(label) <= a.slots*a.zoom {
			line += strings.Repeat(" ", slot*a.zoom-len(line)) + label
		}
	}
	return line
}

func (a axis) key(chart column) (key string) {
	if strings.Contains(strings.Join(chart.cells, ""), possibleMark) {
		key = "  " + sureMark + " must run   " + possibleMark + " may run\n"
	}
	if a.unit > 1 {
		key += "  1 column = " + strconv.Itoa(a.unit) + " units of time\n"
	}
	return key
}

// columns returns the first one that some time touches, and the one after the last.
func (a axis) columns(from, to int) (first, end int) {
	if from >= to {
		return 0, 0
	}
	return (from - a.origin) / a.unit * a.zoom, (to - a.origin + a.unit - 1) / a.unit * a.zoom
}

// bars returns a mark for each column.
func (a axis) bars(l lane) []string {
	marks := slices.Repeat([]string{" "}, a.slots*a.zoom)
	fill := func(from, to int, mark string) {
		for i, end := a.columns(from, to); i < end; i++ {
			marks[i] = mark
		}
	}
	for _, t := range l.tasks {
		if t.Duration.Max > 0 {
			fill(t.Start.Min, t.end().Max, possibleMark)
			fill(t.Start.Max, t.end().Min, sureMark)
		}
	}
	return marks
}

// name writes each task's name at the start of its bar, and describes those that have no room for it.
func (a axis) name(l lane, marks []string) (unnamed []string) {
	limit := len(marks) // where the next bar starts, which on a long horizon may share a column
	for _, t := range slices.Backward(l.tasks) {
		first, end := a.columns(t.Start.Min, t.end().Max)
		name := Printable(t.Name)
		if size := Width(name); size > 0 && first+size < min(end, limit) {
			clear(marks[first : first+size])
			marks[first] = name
		} else {
			unnamed = append(unnamed, t.String())
			if end > first && marks[first] == sureMark {
				marks[first] = startMark
			}
		}
		if end > first {
			limit = first
		}
	}
	slices.Reverse(unnamed)
	return unnamed
}
