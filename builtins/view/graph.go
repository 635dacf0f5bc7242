package view

import (
	"fmt"
	"strconv"
	"strings"
)

// A Graph joins each constraint to its variables.
type Graph struct {
	Variables   []Vertex
	Constraints []Edge
	Note        string // shown under the graph
}

// A Vertex is a variable of a graph.
type Vertex struct {
	Name, Domain string
	Fixed        bool
}

// An Edge is a constraint of a graph.
type Edge struct {
	Number int // by which the user knows it
	Text   string
	Scope  []int  // indexes of its variables, in increasing order
	Form   string // what a click on it might type; may be ""
}

// Parts counts the connected parts.
func (g Graph) Parts() int {
	leaders := make([]int, len(g.Variables))
	for x := range leaders {
		leaders[x] = x
	}
	leader := func(x int) int {
		for leaders[x] != x {
			x = leaders[x]
		}
		return x
	}
	parts := len(leaders)
	for _, e := range g.Constraints {
		for _, x := range e.Scope {
			if a, b := leader(e.Scope[0]), leader(x); a != b {
				leaders[b] = a
				parts--
			}
		}
	}
	return parts
}

// maxDrawnEdges is how many constraints the text draws one by one: about a screenful.
const maxDrawnEdges = 40

// Text draws a line for each constraint, with a dot under each of its variables.
// Of a larger graph it lists each variable's neighbours.
func (g Graph) Text(width int, colour bool) string {
	s := Style{width, colour}
	text, fits := g.lines(s)
	if !fits {
		text = g.neighbours().Text(width, colour)
	}
	return text + s.Paragraph(g.Note)
}

func (g Graph) lines(s Style) (text string, fits bool) {
	const minTextWidth = 20
	if len(g.Constraints) == 0 || len(g.Constraints) > maxDrawnEdges {
		return "", false
	}
	var names []string
	for _, x := range g.Variables {
		names = append(names, Printable(x.Name))
	}
	chart := column{cells: []string{strings.Join(names, "  ")}}
	for _, e := range g.Constraints {
		chart.cells = append(chart.cells, e.line(names))
	}
	table := g.edges()
	columns := makeColumns(table.Header[:2], firstColumns(table.Rows, 2))
	room := s.width() - widest(chart.cells) - frameWidth(1) + 1
	if room < frameWidth(2)+columns[0].width+min(columns[1].width, minTextWidth) {
		return "", false
	}
	return draw(append(fit(columns, room), chart), true, false), true
}

func firstColumns(rows [][]string, n int) [][]string {
	cut := make([][]string, len(rows))
	for i, row := range rows {
		cut[i] = row[:n]
	}
	return cut
}

func (e Edge) line(names []string) string {
	var b strings.Builder
	for x, scope := 0, e.Scope; len(scope) > 0; x++ {
		stroke, length := " ", Width(names[x])+2
		if x >= e.Scope[0] {
			stroke = "─"
		}
		if x == scope[0] {
			b.WriteString("●")
			scope, length = scope[1:], length-1
		}
		if len(scope) > 0 {
			b.WriteString(strings.Repeat(stroke, length))
		}
	}
	return b.String()
}

func (g Graph) names(variables []int) string {
	names := make([]string, len(variables))
	for i, x := range variables {
		names[i] = g.Variables[x].Name
	}
	return strings.Join(names, ", ")
}

func (g Graph) edges() Table {
	t := Table{Header: []string{"#", "constraint", "variables"}}
	for _, e := range g.Constraints {
		t.Rows = append(t.Rows, []string{strconv.Itoa(e.Number), e.Text, g.names(e.Scope)})
	}
	return t
}

func (g Graph) neighbours() Table {
	constraints := make([][]Edge, len(g.Variables))
	for _, e := range g.Constraints {
		for _, x := range e.Scope {
			constraints[x] = append(constraints[x], e)
		}
	}
	t := Table{Header: []string{"variable", "constraints", "neighbours"}}
	for x, v := range g.Variables {
		shares := make([]bool, len(g.Variables))
		for _, e := range constraints[x] {
			for _, y := range e.Scope {
				shares[y] = y != x
			}
		}
		t.Rows = append(t.Rows, []string{v.Name, strconv.Itoa(len(constraints[x])), g.namesOfSome(shares)})
	}
	return t
}

func (g Graph) namesOfSome(chosen []bool) string {
	const maxNames = 24
	var variables []int
	for x, is := range chosen {
		if is {
			variables = append(variables, x)
		}
	}
	switch n := len(variables); {
	case n > 2 && n == len(chosen)-1:
		return "all the others"
	case n > maxNames:
		return fmt.Sprintf("%s and %d more", g.names(variables[:maxNames]), n-maxNames)
	}
	return g.names(variables)
}

// HTML implements Display.
func (g Graph) HTML() string { return htmlOf(g) }

// SVG implements Display.
func (g Graph) SVG() string { return g.picture().svg() }

func (g Graph) writeHTML(m *markup) { writeFigure(m, "graph", g, "The neighbours", g.neighbours()) }

func (g Graph) dot() []byte {
	escape := dotEscaper()
	b := []byte("graph constraints {\n  layout=neato;\n  overlap=false;\n")
	for x, v := range g.Variables {
		b = fmt.Appendf(b, "  x%d [label=\"%s\", tooltip=\"%s\"];\n", x, escape(Printable(v.Name)), escape(Printable(v.Domain)))
	}
	for k, e := range g.Constraints {
		b = fmt.Appendf(b, "  c%d [shape=box, label=\"%s\"];\n", k, escape(Printable(e.Text)))
		for _, x := range e.Scope {
			b = fmt.Appendf(b, "  c%d -- x%d;\n", k, x)
		}
	}
	return append(b, "}\n"...)
}
