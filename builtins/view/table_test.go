package view

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func expect(t *testing.T, got, want string) {
	t.Helper()
	if want = strings.TrimPrefix(want, "\n"); got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}

func TestTable(t *testing.T) {
	got := Style{Width: 34}.Table([]string{"x_1", "nbSol", "text"}, [][]string{{"a", "12", "x + y + z == 1000000 + t"}, {"日本", "-3"}})
	expect(t, got, `
┌──────┬───────┬──────────────┐
│ x_1  │ nbSol │ text         │
├──────┼───────┼──────────────┤
│ a    │    12 │ x + y + z == │
│      │       │ 1000000 + t  │
│ 日本 │    -3 │              │
└──────┴───────┴──────────────┘
`)
}

func TestTablesFitAndKeepEveryNumber(t *testing.T) {
	number := regexp.MustCompile(`-?\d+`)
	cell := rapid.StringMatching(`([a-z日]{0,40} ?-?[1-9][0-9]{0,9}(, |_)){0,3}`)
	rapid.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(1, 8).Draw(t, "columns")
		rows := rapid.SliceOfN(rapid.SliceOfN(cell, n, n), 2, 3).Draw(t, "rows")
		style := Style{Width: rapid.IntRange(30, 120).Draw(t, "width")}
		table := style.Table(rows[0], rows[1:])
		if w := widest(strings.Split(table, "\n")); w > style.Width {
			t.Fatalf("%d columns wide:\n%s", w, table)
		}
		shown := number.FindAllString(table, -1)
		for _, want := range number.FindAllString(fmt.Sprint(rows), -1) {
			if !slices.Contains(shown, want) {
				t.Fatalf("%s is lost:\n%s", want, table)
			}
		}
	})
}

func TestDomains(t *testing.T) {
	domains := Domains{
		{Name: "x", Values: RangesOf(8, 10), Before: Ranges{{8, 10}}, Initial: Ranges{{7, 10}}},
		{Name: "y", Values: RangesOf(7)},
	}
	want := `
┌──────────┬─────────────┐
│ variable │  7  8  9 10 │
├──────────┼─────────────┤
│ x        │  .  8  x 10 │
│ y        │  7          │
└──────────┴─────────────┘
  . removed   x just removed
`
	expect(t, domains.Text(0, false), want)
	colored := domains.Text(0, true)
	if !strings.Contains(colored, "\x1b[") {
		t.Error("no colour")
	}
	expect(t, regexp.MustCompile("\x1b.*?m").ReplaceAllString(colored, ""), want)

	domains[1].Values = Ranges{{-5, 1e9}}
	expect(t, domains.Text(0, false), `
┌──────────┬────────────────┬────────────┬──────────────┐
│ variable │ domain         │       size │ just removed │
├──────────┼────────────────┼────────────┼──────────────┤
│ x        │ 8, 10          │          2 │            9 │
│ y        │ -5..1000000000 │ 1000000006 │              │
└──────────┴────────────────┴────────────┴──────────────┘
`)
}

func TestSetDomains(t *testing.T) {
	expect(t, SetDomains{{Name: "s", Envelope: RangesOf(5, 1, 2, 3)}}.Table().Text(0, false), `
┌──────────────┬────────┬───────────┐
│ set variable │ kernel │ envelope  │
├──────────────┼────────┼───────────┤
│ s            │ {}     │ {1..3, 5} │
└──────────────┴────────┴───────────┘
`)
}

func TestMinus(t *testing.T) {
	values := rapid.SliceOf(rapid.IntRange(-6, 6))
	rapid.Check(t, func(t *rapid.T) {
		a, b := values.Draw(t, "a"), values.Draw(t, "b")
		got := RangesOf(a...).minus(RangesOf(b...))
		want := RangesOf(slices.DeleteFunc(a, func(v int) bool { return slices.Contains(b, v) })...)
		if !slices.Equal(got, want) {
			t.Fatalf("got %v, want %v", got, want)
		}
	})
}

func TestGrid(t *testing.T) {
	expect(t, Grid{Cells: [][]string{{"1", "10"}, {"."}}}.Text(0, false), `
┌────┬────┐
│  1 │ 10 │
├────┼────┤
│  . │    │
└────┴────┘
`)
	var row []string
	for v := 8; v <= 13; v++ {
		row = append(row, strconv.Itoa(v))
	}
	expect(t, Grid{Cells: [][]string{row}}.Text(15, false), `
columns 1..4
┌─────────────┐
│  8  9 10 11 │
└─────────────┘
columns 5..6
┌───────┐
│ 12 13 │
└───────┘
`)
}

func TestGantt(t *testing.T) {
	expect(t, Gantt{Tasks: []Task{{"dig", Range{0, 0}, Range{3, 3}, 0}, {"wall", Range{3, 5}, Range{4, 4}, 0}}}.Text(46, false), `
┌──────┬───────┬──────┬────────────────────┐
│ task │ start │ end  │ 0   2   4   6   8  │
├──────┼───────┼──────┼────────────────────┤
│ dig  │ 0     │ 3    │ ██████             │
│ wall │ 3..5  │ 7..9 │       ░░░░████░░░░ │
└──────┴───────┴──────┴────────────────────┘
  █ must run   ░ may run
`)
	expect(t, Gantt{Tasks: []Task{{"a", Range{0, 0}, Range{1, 1}, 0}, {"b", Range{1000, 1000}, Range{1000, 1000}, 0}}}.Text(46, false), `
┌──────┬───────┬──────┬──────────────────────┐
│ task │ start │  end │ 0         1000       │
├──────┼───────┼──────┼──────────────────────┤
│ a    │     0 │    1 │ █                    │
│ b    │  1000 │ 2000 │           ██████████ │
└──────┴───────┴──────┴──────────────────────┘
  1 column = 100 units of time
`)
}

func TestGridWithCaptions(t *testing.T) {
	expect(t, Grid{[][]string{{"1", "2"}, {"3", "4"}}, []string{"Mon", "Tue"}, []string{"early", "late"}}.Text(0, false), `
┌───────┬─────┬─────┐
│       │ Mon │ Tue │
├───────┼─────┼─────┤
│ early │   1 │   2 │
├───────┼─────┼─────┤
│ late  │   3 │   4 │
└───────┴─────┴─────┘
`)
}

func TestGanttByMachine(t *testing.T) {
	fixed := func(name string, start, duration, machine int) Task {
		return Task{name, Range{start, start}, Range{duration, duration}, machine}
	}
	tasks := []Task{fixed("sanding", 3, 1, 0), fixed("cut", 0, 3, 0), fixed("a", 1, 2, 1), fixed("b", 2, 3, 1)}
	expect(t, Gantt{tasks, []string{"saw", "oven"}}.Text(34, false), `
┌─────────┬──────────────────────┐
│ machine │ 0   1   2   3   4    │
├─────────┼──────────────────────┤
│ saw     │ cut█████████▐███     │
│ oven    │     a███████         │
│         │         b███████████ │
└─────────┴──────────────────────┘
Too short for their names: sanding
from 3 to 4.
`)
}

func TestLabelledDomains(t *testing.T) {
	colours := []string{"red", "green", "blue"}
	domains := Domains{{Name: "north", Labels: colours, Values: RangesOf(1, 3), Before: RangesOf(1, 2, 3), Source: "n"}}
	expect(t, domains.Text(0, false), `
┌──────────┬───────────────────┐
│ variable │   red green  blue │
├──────────┼───────────────────┤
│ north    │   red     x  blue │
└──────────┴───────────────────┘
  x just removed
`)
	expect(t, domains[0].Narrowing(), "north loses green, leaving red, blue")
	if want := `<td class="just-removed" title="just removed" data-form="why(n, 2)"><s>green</s></td>`; !strings.Contains(domains.HTML(), want) {
		t.Errorf("no %s in\n%s", want, domains.HTML())
	}
}

func TestGraphText(t *testing.T) {
	g := Graph{
		Variables:   []Vertex{{Name: "x"}, {Name: "long"}, {Name: "z"}, {Name: "w"}},
		Constraints: []Edge{{Number: 1, Text: "x < z", Scope: []int{0, 2}}, {Number: 2, Text: "long > 1", Scope: []int{1}}},
		Note:        "A note.",
	}
	expect(t, g.Text(0, false), `
┌───┬────────────┬───────────────┐
│ # │ constraint │ x  long  z  w │
├───┼────────────┼───────────────┤
│ 1 │ x < z      │ ●────────●    │
│ 2 │ long > 1   │    ●          │
└───┴────────────┴───────────────┘
A note.
`)
	if g.Parts() != 3 {
		t.Errorf("%d parts, want 3", g.Parts())
	}
}
