package global

import (
	"fmt"
	"slices"
	"strings"

	"github.com/chocorepl/chocorepl/solver/internal/arith"
	"github.com/chocorepl/chocorepl/solver/internal/model"
	"github.com/chocorepl/chocorepl/solver/internal/wording"
)

// wrongOrder argues that xs cannot be the smaller anywhere before it is the larger, or before a tie that is not allowed.
func wrongOrder(xs, ys []model.Term, tieAllowed bool) model.Argument {
	return func(e model.Evidence) string {
		common := min(len(xs), len(ys))
		for i := range common {
			lo, hi := e.Values(xs[i]).Min(), e.Values(ys[i]).Max()
			switch {
			case xs[i] == ys[i] || lo == hi:
				continue
			case lo < hi:
				return ""
			}
			text := fmt.Sprintf("%s %s larger than %s", wording.Name(xs[i]), wording.Verb("be", 1, e.Supposes(model.Terms{xs[i], ys[i]})), wording.Name(ys[i]))
			e.State(&model.Operation{Op: model.Sub, Left: xs[i], Right: ys[i]}, wording.AtLeast(1))
			if i == 0 {
				return text + ", at the first place"
			}
			return fmt.Sprintf("the first list cannot be the smaller before place %d, and there %s", i+1, text)
		}
		if tieAllowed {
			return ""
		}
		return "the first list could not be the smaller at any place"
	}
}

// noRowLeft argues that each row that has the supposed values has lost another of its own.
func (t *Table) noRowLeft(terms []model.Term) model.Argument {
	return func(e model.Evidence) string {
		if len(terms) == 0 || !e.Spend(len(t.written)) {
			return ""
		}
		domains, asked := make([]model.ValueSet, len(terms)), -1
		for i, term := range terms {
			domains[i] = e.Values(term)
			if asked < 0 && e.Supposes(term) {
				asked = i
			}
		}
		needed, rows := make([][]int, len(terms)), 0
		for _, row := range t.written {
			if asked >= 0 && !domains[asked].Contains(row[asked]) {
				continue
			}
			i := lostCell(row, domains)
			if i < 0 {
				return ""
			}
			needed[i], rows = append(needed[i], row[i]), rows+1
		}
		return sayRowsLost(e, terms, asked, rows, needed)
	}
}

// lostCell returns the first place where a row has a value that is gone, or -1.
func lostCell(row []int, domains []model.ValueSet) int {
	for i, v := range row {
		if !domains[i].Contains(v) {
			return i
		}
	}
	return -1
}

func sayRowsLost(e model.Evidence, terms []model.Term, asked, rows int, needed [][]int) string {
	where := ""
	if asked >= 0 {
		where = fmt.Sprintf(" where %s is %s", wording.Name(terms[asked]), wording.Values(terms[asked], e.Values(terms[asked]), "or"))
	}
	var needs []string
	for i, values := range needed {
		if len(values) > 0 {
			needs = append(needs, lostNeed(e, terms[i], model.SetOf(values...)))
		}
	}
	switch rows {
	case 0:
		return "there is no row" + where
	case 1:
		return fmt.Sprintf("the only row%s needs %s, which is ruled out", where, needs[0])
	default:
		return fmt.Sprintf("the %d rows%s need %s, which is ruled out", rows, where, strings.Join(needs, ", or "))
	}
}

// lostNeed returns "y to be 1 or 2", for values that a term cannot take.
func lostNeed(e model.Evidence, t model.Term, values model.ValueSet) string {
	e.State(t, model.Between(-arith.Huge, arith.Huge).Minus(values))
	return wording.Name(t) + " to be " + wording.Values(t, values, "or")
}

// onlyForbidden argues that the few rows that are left are all in the table.
func (t *Table) onlyForbidden(terms []model.Term) model.Argument {
	return func(e model.Evidence) string {
		rows := [][]int{nil}
		for _, term := range terms {
			if arith.Mul(len(rows), e.Values(term).Size()) > t.tuples.Len() {
				return ""
			}
			rows = extended(rows, e.Values(term))
		}
		var written []string
		for _, row := range rows {
			if !e.Spend(len(row)) || !t.tuples.Contains(row) {
				return ""
			}
			cells := make([]string, len(row))
			for i, v := range row {
				cells[i] = wording.Value(terms[i], v)
			}
			written = append(written, "("+strings.Join(cells, ", ")+")")
		}
		return wording.List(written, "and") + " " + wording.Verb("be", len(rows), false) + " forbidden"
	}
}

// extended returns each row followed by each value.
func extended(rows [][]int, values model.ValueSet) (longer [][]int) {
	for _, row := range rows {
		for v := range values.All() {
			longer = append(longer, append(slices.Clip(row), v))
		}
	}
	return longer
}

// noPartner argues that the values that go with those of x are gone from y.
func noPartner(x, y model.Term, compatible func(v, w int) bool) model.Argument {
	return func(e model.Evidence) string {
		const mostPairs = 1 << 16 // past that, the partners are too many to read
		declared, isVar := y.(*model.Var)
		if !isVar || declared.Definition != nil || e.Supposes(y) {
			return ""
		}
		values, all := e.Values(x), model.ValueSet(declared.Domain)
		if pairs := arith.Mul(values.Size(), all.Size()); pairs > mostPairs || !e.Spend(pairs) {
			return ""
		}
		var partners []int
		for v := range values.All() {
			for w := range all.All() {
				if compatible(v, w) {
					partners = append(partners, w)
				}
			}
		}
		supports, subject := model.SetOf(partners...), wording.Values(x, values, "or")+" for "+wording.Name(x)
		switch {
		case len(supports) == 0:
			return fmt.Sprintf("no value of %s goes with %s", wording.Name(y), subject)
		case len(supports.Intersect(e.Values(y))) == 0:
			return fmt.Sprintf("%s needs %s, which is ruled out", subject, lostNeed(e, y, supports))
		default:
			return ""
		}
	}
}

// noAcceptedWord argues from the states that an automaton can reach.
func noAcceptedWord(terms []model.Term, next [][]int, start int, finals []int) model.Argument {
	return func(e model.Evidence) string {
		if !e.Spend(len(terms) * len(next) * len(next[0]) / 4) {
			return ""
		}
		states, lead := model.SetOf(start), ""
		for _, t := range terms {
			after := successors(states, e.Values(t), next)
			if len(after) == 0 {
				return fmt.Sprintf("%sbefore %s the automaton %s in state %s, with no transition on %s", lead, wording.Name(t),
					wording.Verb("be", 1, lead != ""), wording.Values(nil, states, "or"), wording.Values(t, e.Values(t), "or"))
			}
			states = after
			if lead == "" && e.Supposes(t) {
				lead = fmt.Sprintf("%s would lead to state %s; ", wording.Name(t), wording.Values(nil, states, "or"))
			}
		}
		if slices.ContainsFunc(finals, states.Contains) {
			return ""
		}
		return fmt.Sprintf("%sthe automaton %s in state %s, which is not final", lead, wording.Verb("end", 1, lead != ""), wording.Values(nil, states, "or"))
	}
}

func successors(states, symbols model.ValueSet, next [][]int) model.ValueSet {
	var reached []int
	symbols = symbols.Intersect(model.Between(1, len(next[0])))
	for q := range states.All() {
		for s := range symbols.All() {
			if target := next[q-1][s-1]; target != 0 {
				reached = append(reached, target)
			}
		}
	}
	return model.SetOf(reached...)
}
