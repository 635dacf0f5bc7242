package view

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
)

// A Domain is the state of an integer variable.
type Domain struct {
	Name    string
	Values  Ranges   // what is kept
	Before  Ranges   // the values before the last change; may be nil
	Initial Ranges   // the values at creation; may be nil
	Labels  []string // of the values 1, 2, …; may be nil
	Source  string   // an expression that gives the variable; may be ""
}

func (d Domain) justRemoved() Ranges { return d.Before.minus(d.Values) }

// A fate is what became of a value.
type fate struct {
	class   string
	mark    string // "" to show the value itself
	meaning string
	color   color
}

func (d Domain) fateOf(v int) (f fate, everHad bool) {
	switch {
	case d.Values.has(v) && d.Values.size() == 1:
		return fate{class: "fixed", color: green}, true
	case d.Values.has(v):
		return fate{class: "kept"}, true
	case d.Before.has(v):
		return fate{"just-removed", "x", "just removed", red}, true
	}
	return fate{"removed", ".", "removed", faint}, d.Initial.has(v)
}

// Domains is a table of integer variables. It has a column for each value where they fit, and
// gives ranges otherwise. Variables with other labels get a table of their own.
type Domains []Domain

const (
	maxLabelledTables = 4  // beyond which one list is easier to read
	maxValueColumns   = 40 // in a page or a picture, whose width is not known
)

// byLabels groups the variables that have the same labels. It returns nil if the groups are too many.
func (domains Domains) byLabels() []Domains {
	var groups []Domains
	for _, d := range domains {
		i := slices.IndexFunc(groups, func(g Domains) bool { return slices.Equal(g[0].Labels, d.Labels) })
		if i < 0 {
			i, groups = len(groups), append(groups, nil)
		}
		if i == maxLabelledTables {
			return nil
		}
		groups[i] = append(groups[i], d)
	}
	return groups
}

// values returns those that any of the variables has had, or nil if there are more than n.
func (domains Domains) values(n int) []int {
	var sets []Ranges
	for _, d := range domains {
		sets = append(sets, d.Values, d.Before, d.Initial)
	}
	if all := union(sets...); all.size() <= n {
		return all.values()
	}
	return nil
}

// ranges is the table that gives each domain in one cell.
func (domains Domains) ranges() Table {
	t := Table{Header: []string{"variable", "domain", "size"}}
	for _, d := range domains {
		row := []string{d.Name, d.Values.Labelled(d.Labels), strconv.Itoa(d.Values.size())}
		if removed := d.justRemoved(); len(removed) > 0 {
			t.Header, row = append(t.Header[:3], "just removed"), append(row, removed.Labelled(d.Labels))
		}
		t.Rows = append(t.Rows, row)
	}
	return t
}

// key explains the marks in the columns of some values, or is "".
func (domains Domains) key(values []int) string {
	marks := map[string]bool{}
	for _, d := range domains {
		for _, v := range values {
			if f, everHad := d.fateOf(v); everHad && f.mark != "" {
				marks[f.mark+" "+f.meaning] = true
			}
		}
	}
	return strings.Join(slices.Sorted(maps.Keys(marks)), "   ")
}

// Text implements Display.
func (domains Domains) Text(width int, colour bool) string {
	groups := domains.byLabels()
	if groups == nil && len(domains) > 0 {
		return domains.ranges().Text(width, colour)
	}
	var b strings.Builder
	for _, group := range groups {
		table, fits := group.valueColumns(Style{width, colour})
		if !fits {
			table = group.ranges().Text(width, colour)
		}
		b.WriteString(table)
	}
	return b.String()
}

// valueColumns draws the text that has a column for each value, if it fits.
func (domains Domains) valueColumns(s Style) (table string, fits bool) {
	names := column{cells: []string{"variable"}}
	for _, d := range domains {
		names.cells = append(names.cells, Printable(d.Name))
	}
	room := s.width() - widest(names.cells) - frameWidth(2)
	values := domains.values(room)
	var header []string
	for _, v := range values {
		header = append(header, Printable(labelOf(v, domains[0].Labels)))
	}
	cellWidth := max(1, widest(header))
	if len(values) == 0 || len(values)*(cellWidth+1)-1 > room {
		return "", false
	}
	columns := make([]column, len(values))
	for j, v := range values {
		columns[j].cells = []string{padLeft(header[j], cellWidth)}
		for _, d := range domains {
			text := padLeft("", cellWidth)
			if f, everHad := d.fateOf(v); everHad {
				text = s.paint(f.color, padLeft(cmp.Or(f.mark, header[j]), cellWidth))
			}
			columns[j].cells = append(columns[j].cells, text)
		}
	}
	table = draw([]column{names, merge(columns)}, true, false)
	if key := domains.key(values); key != "" {
		table += "  " + key + "\n"
	}
	return table, true
}

// HTML implements Display.
func (domains Domains) HTML() string { return htmlOf(domains) }

// SVG implements Display.
func (domains Domains) SVG() string { return domains.picture().svg() }

func (domains Domains) writeHTML(m *markup) { domains.sheets().writeHTML(m) }
func (domains Domains) picture() picture    { return domains.sheets().picture() }

func (domains Domains) sheets() drawings {
	groups := domains.byLabels()
	if groups == nil {
		return drawings{domains.rangesSheet()}
	}
	var all drawings
	for _, group := range groups {
		values := group.values(maxValueColumns)
		if values == nil {
			all = append(all, group.rangesSheet())
			continue
		}
		all = append(all, group.sheet(values))
		if group.key(values) != "" {
			all = append(all, Note("Struck out: removed. In a box: just removed."))
		}
	}
	return all
}

// rangesSheet lets a click on a narrowed domain, or on what it has just lost, ask why.
func (domains Domains) rangesSheet() sheet {
	sh := domains.ranges().sheet()
	for i, d := range domains {
		row := sh.rows[i+1]
		if d.Source != "" && len(d.Initial.minus(d.Values)) > 0 {
			row[1].form = fmt.Sprintf("why(%s)", d.Source)
		}
		if removed := d.justRemoved(); d.Source != "" && len(removed) > 0 {
			row[3].class, row[3].form = "just-removed", fmt.Sprintf("why(%s, %d)", d.Source, removed[0].Min)
		}
	}
	return sh
}

func (domains Domains) sheet(values []int) sheet {
	header := []cell{{text: "variable"}}
	for _, v := range values {
		header = append(header, cell{text: labelOf(v, domains[0].Labels)})
	}
	sh := sheet{class: "domains", rows: [][]cell{header}, headed: true, labelled: true, centred: true}
	for _, d := range domains {
		row := []cell{{text: d.Name}}
		for _, v := range values {
			row = append(row, d.cell(v))
		}
		sh.rows = append(sh.rows, row)
	}
	return sh
}

// cell lets a click on a removed value ask why.
func (d Domain) cell(v int) cell {
	f, everHad := d.fateOf(v)
	if !everHad {
		return cell{}
	}
	c := cell{text: labelOf(v, d.Labels), class: f.class, title: f.meaning, struck: f.mark != "", boxed: f.class == "just-removed"}
	if f.mark != "" && d.Source != "" {
		c.form = fmt.Sprintf("why(%s, %d)", d.Source, v)
	}
	return c
}
