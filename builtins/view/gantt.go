package view

import (
	"strconv"
	"strings"
)

// A Task is one bar of a Gantt chart. Its start and duration may still be open.
type Task struct {
	Name     string
	Start    Range
	Duration Range
}

func (t Task) end() Range { return Range{t.Start.Min + t.Duration.Min, t.Start.Max + t.Duration.Max} }

const (
	sureMark     = "█"
	possibleMark = "░"
	minChart     = 10 // columns below which a chart says nothing
	maxZoom      = 4  // columns for one unit of time
)

// Gantt draws a bar for each task beside its start and end. A task that is not fixed shows where
// it may run, and within that where it must. A long horizon is scaled to the width.
func (s Style) Gantt(tasks []Task) string {
	if len(tasks) == 0 {
		return ""
	}
	header := []string{"task", "start", "end"}
	rows := make([][]string, len(tasks))
	horizon := Range{min(0, tasks[0].Start.Min), tasks[0].end().Max}
	for i, t := range tasks {
		rows[i] = []string{t.Name, t.Start.String(), t.end().String()}
		horizon = Range{min(horizon.Min, t.Start.Min), max(horizon.Max, t.end().Max)}
	}
	columns := makeColumns(header, rows)
	room := s.width() - frameWidth(len(columns)+1)
	for _, c := range columns {
		room -= c.width
	}
	if room < minChart {
		return s.Table(header, rows)
	}
	axis := makeAxis(horizon, room)
	chart := column{cells: []string{axis.labels()}}
	for _, t := range tasks {
		chart.cells = append(chart.cells, axis.bar(t))
	}
	key := ""
	if strings.Contains(strings.Join(chart.cells, ""), possibleMark) {
		key = "  " + sureMark + " must run   " + possibleMark + " may run\n"
	}
	if axis.unit > 1 {
		key += "  1 column = " + strconv.Itoa(axis.unit) + " units of time\n"
	}
	return draw(append(columns, chart), true, false) + key
}

// An axis cuts time into slots, each of unit time steps and zoom columns.
type axis struct{ origin, slots, unit, zoom int }

func makeAxis(horizon Range, room int) axis {
	span := max(1, horizon.Max-horizon.Min)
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

func (a axis) bar(t Task) string {
	var b strings.Builder
	for slot := range a.slots {
		meets := func(from, to int) bool { return max(from, a.time(slot)) < min(to, a.time(slot+1)) }
		mark := " "
		if meets(t.Start.Max, t.end().Min) {
			mark = sureMark
		} else if t.Duration.Max > 0 && meets(t.Start.Min, t.end().Max) {
			mark = possibleMark
		}
		b.WriteString(strings.Repeat(mark, a.zoom))
	}
	return b.String()
}
