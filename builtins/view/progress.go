package view

import (
	"fmt"
	"math"
	"slices"
	"sort"
	"strconv"
	"strings"
	"time"
)

// Progress is a chart of how an optimizer's best value and its bound moved toward one another.
type Progress struct {
	Best  []Moment // at least one
	Bound []Moment
	End   time.Duration
}

// A Moment is a value that holds from a time on, with the strategy that found it.
type Moment struct {
	Time  time.Duration
	Value int
	By    string
}

// valueAt returns the value that holds at a time.
func valueAt(moments []Moment, at time.Duration) (v int, known bool) {
	n := sort.Search(len(moments), func(i int) bool { return moments[i].Time > at })
	if n == 0 {
		return 0, false
	}
	return moments[n-1].Value, true
}

// end is never 0, nor before a moment.
func (p Progress) end() time.Duration {
	end := max(p.End, time.Microsecond)
	for _, m := range slices.Concat(p.Best, p.Bound) {
		end = max(end, m.Time)
	}
	return end
}

// span has every solution and the last bound. It leaves out a bound so weak that it would flatten the rest.
func (p Progress) span() Range {
	span := Range{p.Best[0].Value, p.Best[0].Value}
	take := func(m Moment) { span = Range{min(span.Min, m.Value), max(span.Max, m.Value)} }
	take(p.Best[len(p.Best)-1])
	if len(p.Bound) > 0 {
		take(p.Bound[len(p.Bound)-1])
	}
	reach := Range{2*span.Min - span.Max, 2*span.Max - span.Min}
	for _, m := range p.Bound {
		if reach.Min <= m.Value && m.Value <= reach.Max {
			take(m)
		}
	}
	return span
}

// depthIn tells how far a value is below the top of a range, from 0 to 1.
func depthIn(r Range, v int) float64 {
	return min(max(float64(r.Max-v)/float64(max(r.Max-r.Min, 1)), 0), 1)
}

func shortTime(d time.Duration) string {
	if d < time.Second {
		return fmt.Sprintf("%.3g ms", d.Seconds()*1000)
	}
	return fmt.Sprintf("%.1f s", d.Seconds())
}

// summary tells where each line ends.
func (p Progress) summary() string {
	ending := func(what string, moments []Moment) string {
		last := moments[len(moments)-1]
		text := fmt.Sprintf("%s %d after %s", what, last.Value, shortTime(last.Time))
		if last.By != "" {
			text += ", by " + last.By
		}
		return text + "."
	}
	if len(p.Bound) == 0 {
		return ending("Best", p.Best)
	}
	return ending("Best", p.Best) + " " + ending("Bound", p.Bound)
}

// The most rows and columns that the text takes, which suit a small terminal.
const (
	progressRows    = 10
	progressColumns = 60
)

// Text implements Display.
func (p Progress) Text(width int, colour bool) string {
	s, span, end := Style{width, colour}, p.span(), p.end()
	rows := min(span.Max-span.Min+1, progressRows)
	labels := column{cells: make([]string, rows+1), right: true}
	rowOf := func(v int) int { return int(math.Round(depthIn(span, v) * float64(rows-1))) }
	for _, v := range []int{span.Min, span.Max, p.Best[len(p.Best)-1].Value} {
		labels.cells[1+rowOf(v)] = strconv.Itoa(v)
	}
	columns := min(s.width()-widest(labels.cells)-frameWidth(2), progressColumns)
	if columns < minChart {
		return s.Paragraph(p.summary())
	}
	marks := make([][]string, rows)
	for i := range marks {
		marks[i] = slices.Repeat([]string{" "}, columns)
	}
	plot := func(moments []Moment, mark string) {
		put := func(v, column int) {
			if span.Min <= v && v <= span.Max {
				marks[rowOf(v)][column] = mark
			}
		}
		for j := range columns {
			if v, known := valueAt(moments, end*time.Duration(j+1)/time.Duration(columns)); known {
				put(v, j)
			}
		}
		for _, m := range moments { // several may share a column
			put(m.Value, int(max(m.Time-1, 0)*time.Duration(columns)/end))
		}
	}
	plot(p.Bound, s.paint(yellow, "·"))
	plot(p.Best, s.paint(green, "●"))
	chart := column{cells: []string{"0" + padLeft(shortTime(end), columns-1)}}
	for _, row := range marks {
		chart.cells = append(chart.cells, strings.Join(row, ""))
	}
	return draw([]column{labels, chart}, true, false) + "  ● best   · bound\n" + s.Paragraph(p.summary())
}

// HTML implements Display.
func (p Progress) HTML() string { return htmlOf(p) }

// SVG implements Display.
func (p Progress) SVG() string { return p.picture().svg() }

func (p Progress) writeHTML(m *markup) {
	table := Table{Header: []string{"what", "time", "value", "by"}}
	for i, moments := range [][]Moment{p.Best, p.Bound} {
		for _, moment := range moments {
			table.Rows = append(table.Rows, []string{[]string{"best", "bound"}[i], shortTime(moment.Time), strconv.Itoa(moment.Value), moment.By})
		}
	}
	writeFigure(m, "progress", p, "The figures", table)
}

func (p Progress) picture() picture {
	const height = 220
	span, end := p.span(), p.end()
	top, bottom := strconv.Itoa(span.Max), strconv.Itoa(span.Min)
	left := max(textWidth(top), textWidth(bottom)) + 2*charWidth
	var m markup
	m.write(point{left - charWidth, 0}, "end", top)
	if bottom != top {
		m.write(point{left - charWidth, height}, "end", bottom)
	}
	m.write(point{left, height + cellHeight}, "start", "0")
	m.write(point{left + chartWidth, height + cellHeight}, "end", shortTime(end))
	m.line(point{left, 0}, point{left, height + margin/2})
	m.line(point{left, height + margin/2}, point{left + chartWidth, height + margin/2})
	stairs := func(moments []Moment, look trusted) {
		var path strings.Builder
		for i, moment := range moments {
			x, y := left+chartWidth*float64(moment.Time)/float64(end), height*depthIn(span, moment.Value)
			if i == 0 {
				fmt.Fprintf(&path, "M%.1f %.1f", x, y)
			}
			fmt.Fprintf(&path, "H%.1fV%.1f", x, y)
		}
		if len(moments) > 0 {
			m.add(`<path d="%sH%.1f" fill="none" stroke-width="2" %s/>`, path.String(), left+chartWidth, look)
		}
	}
	stairs(p.Bound, `class="bound" stroke="#c27c0e" stroke-dasharray="5 3"`)
	stairs(p.Best, `class="best" stroke="#2ea35a"`)
	chart := picture{left + chartWidth, height + 1.5*cellHeight, trusted(m.String()), "The best value and the bound over time"}
	return chart.above(Note("The solid line is the best value, and the dashed one the bound. " + p.summary()).picture())
}
