package inspect

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/chocorepl/chocorepl/builtins/internal/host"
	"github.com/chocorepl/chocorepl/builtins/view"
	"github.com/chocorepl/chocorepl/solver"
)

// This file writes the constraints that an explanation names.

// constraintTable gives each constraint or group one line: its number in pb.constraints, its
// name, its text and where it was posted. A column that nothing fills is left out.
func constraintTable(pb *host.Problem, constraints []solver.Constraint) view.Display {
	const narrowest, usualWidth = 28, 100
	numbers := map[solver.Constraint]string{}
	for i, posted := range slices.Backward(pb.Constraints()) {
		numbers[posted] = strconv.Itoa(i + 1)
	}
	var rows [][]string
	for _, k := range firstRows(constraints) {
		options := k.PostOptions()
		rows = append(rows, []string{numbers[k.Members()[0]], options.Name, "?", weightText(k), options.Place.String()})
	}
	table := withoutBlankColumns([]string{"#", "name", "constraint", "weight", "posted at"}, rows)
	width, _ := pb.Interp().Screen()
	room, textColumn := cmp.Or(width, usualWidth)-1, slices.Index(table.Header, "constraint")
	for j, heading := range table.Header {
		room -= len(" | ")
		if j != textColumn {
			room -= max(len(heading), slices.Max(host.Map(table.Rows, func(row []string) int { return view.Width(row[j]) })))
		}
	}
	for i, row := range table.Rows {
		row[textColumn] = membersText(constraints[i], max(room, narrowest))
	}
	stack := view.Stack{table}
	if len(constraints) > maxRows {
		stack = append(stack, view.Note(fmt.Sprintf("These are the first %d; the list has them all.", maxRows)))
	}
	return stack
}

// membersText writes a constraint, or a group: whole if it fits, else its first member and a count.
func membersText(group solver.Constraint, width int) string {
	const most = 10 // more than a line has room for
	members := group.Members()
	whole := strings.Join(host.Map(members[:min(len(members), most)], solver.Constraint.String), "; ")
	switch {
	case len(members) <= most && view.Width(whole) <= width:
		return whole
	case len(members) == 1:
		return shortened(members[0].Brief(), width)
	}
	rest := fmt.Sprintf(" and %d more", len(members)-1)
	return shortened(members[0].Brief(), width-len(rest)) + rest
}

// weightText is what a group of soft constraints costs, or "".
func weightText(group solver.Constraint) string {
	total := 0
	for _, member := range group.Members() {
		options := member.PostOptions()
		if !options.Soft {
			return ""
		}
		total += options.Weight
	}
	return strconv.Itoa(total)
}

// shortened cuts the middle out of a long text: the end of a constraint often says the most.
func shortened(text string, width int) string {
	const gap = " ... "
	runes := []rune(text)
	if len(runes) <= width {
		return text
	}
	tail := (width - len(gap)) / 3
	head, end := string(runes[:width-len(gap)-tail]), string(runes[len(runes)-tail:])
	if cut := strings.LastIndex(head, " "); cut > len(head)/2 {
		head = head[:cut]
	}
	if cut := strings.Index(end, " "); cut >= 0 && cut < len(end)-1 {
		end = end[cut+1:]
	}
	return head + gap + end
}

// cited names a constraint inside a sentence: by its name, and by its text if it has none of its own.
func cited(pb *host.Problem, k solver.Constraint) string {
	text := k.Brief()
	group, named := pb.Named(k.Name())
	switch {
	case !named:
		return text
	case len(group.Members()) > 1:
		return fmt.Sprintf("%q: %s", k.Name(), text)
	default:
		return strconv.Quote(k.Name())
	}
}
