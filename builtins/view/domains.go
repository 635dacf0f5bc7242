package view

import (
	"slices"
	"strconv"
	"strings"
)

// A Domain is the state of an integer variable.
type Domain struct {
	Name    string
	Values  Ranges // what is kept
	Before  Ranges // the values before the last change; may be nil
	Initial Ranges // the values at creation; may be nil
}

// A SetDomain is the state of a set variable.
type SetDomain struct {
	Name     string
	Kernel   Ranges // the elements that it must hold
	Envelope Ranges // the elements that it may hold, the kernel's too
	// The two before the last change. EnvelopeBefore is nil if they are not known.
	KernelBefore, EnvelopeBefore Ranges
}

const (
	removedMark     = "."
	justRemovedMark = "x"
)

// Domains draws a table of variables, with one column for each value where they fit, and with
// ranges otherwise.
func (s Style) Domains(domains []Domain) string {
	if len(domains) == 0 {
		return ""
	}
	if table, fits := s.valueColumns(domains); fits {
		return table
	}
	header := []string{"variable", "domain", "size", "just removed"}
	if !slices.ContainsFunc(domains, Domain.justChanged) {
		header = header[:3]
	}
	rows := make([][]string, len(domains))
	for i, d := range domains {
		rows[i] = []string{d.Name, d.Values.String(), strconv.Itoa(d.Values.size())}
		if d.justChanged() {
			rows[i] = append(rows[i], d.Before.minus(d.Values).String())
		}
	}
	return s.Table(header, rows)
}

func (d Domain) justChanged() bool { return len(d.Before.minus(d.Values)) > 0 }

// valueColumns draws the table that has a column for each value, if it fits.
func (s Style) valueColumns(domains []Domain) (table string, fits bool) {
	names := column{cells: []string{"variable"}}
	var sets []Ranges
	for _, d := range domains {
		names.cells = append(names.cells, Printable(d.Name))
		sets = append(sets, d.Values, d.Before, d.Initial)
	}
	all := union(sets...)
	room := s.width() - widest(names.cells) - frameWidth(2)
	if len(all) == 0 || all.size() > room {
		return "", false
	}
	cellWidth := max(len(strconv.Itoa(all[0].Min)), len(strconv.Itoa(all[len(all)-1].Max)))
	if all.size()*(cellWidth+1)-1 > room {
		return "", false
	}
	var columns []column
	used := map[string]bool{}
	for _, v := range all.values() {
		cells := []string{padLeft(strconv.Itoa(v), cellWidth)}
		for _, d := range domains {
			mark, c := d.mark(v)
			used[mark] = true
			cells = append(cells, s.paint(c, padLeft(mark, cellWidth)))
		}
		columns = append(columns, column{cells: cells})
	}
	return draw([]column{names, merge(columns)}, true, false) + domainsKey(used), true
}

// mark is what stands in the column of the value v.
func (d Domain) mark(v int) (string, color) {
	switch {
	case d.Values.has(v) && d.Values.size() == 1:
		return strconv.Itoa(v), green
	case d.Values.has(v):
		return strconv.Itoa(v), uncolored
	case d.Before.has(v):
		return justRemovedMark, red
	case d.Initial.has(v):
		return removedMark, faint
	}
	return "", uncolored
}

// domainsKey explains the marks that a table uses.
func domainsKey(used map[string]bool) string {
	var key []string
	if used[removedMark] {
		key = append(key, removedMark+" removed")
	}
	if used[justRemovedMark] {
		key = append(key, justRemovedMark+" just removed")
	}
	if key == nil {
		return ""
	}
	return "  " + strings.Join(key, "   ") + "\n"
}

// SetDomains draws a table of set variables.
func (s Style) SetDomains(domains []SetDomain) string {
	if len(domains) == 0 {
		return ""
	}
	header := []string{"set variable", "kernel", "envelope"}
	rows := make([][]string, len(domains))
	for i, d := range domains {
		rows[i] = []string{d.Name, d.Kernel.Braced(), d.Envelope.Braced()}
		if change := d.lastChange(); change != "" {
			header, rows[i] = append(header[:3], "just changed"), append(rows[i], change)
		}
	}
	return s.Table(header, rows)
}

func (d SetDomain) lastChange() string {
	var parts []string
	if added := d.Kernel.minus(d.KernelBefore); added != nil && d.EnvelopeBefore != nil {
		parts = append(parts, added.String()+" in")
	}
	if removed := d.EnvelopeBefore.minus(d.Envelope); removed != nil {
		parts = append(parts, removed.String()+" out")
	}
	return strings.Join(parts, "; ")
}
