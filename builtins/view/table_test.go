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

func TestNamesCannotDriveTheTerminal(t *testing.T) {
	const name, want = "a\x1b[2J\r\n\u009b\u202e\xff", `a\x1b[2J\r\n\u009b\u202e\xff`
	var s Style
	for _, text := range []string{
		s.Table([]string{name}, [][]string{{name}}),
		s.Grid([][]string{{name}}),
		s.Domains([]Domain{{Name: name, Values: RangesOf(1)}}),
		s.SetDomains([]SetDomain{{Name: name}}),
		s.Gantt([]Task{{Name: name}}),
		s.Tree(Tree{Note: name, Nodes: []Node{{Parent: -1, Branch: name, Outcome: Failed, Reason: name}}}, 1),
	} {
		if !strings.Contains(text, want) || strings.ContainsAny(text, "\x1b\r\u009b\u202e") {
			t.Errorf("not escaped: %q", text)
		}
	}
}

func TestDomains(t *testing.T) {
	domains := []Domain{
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
	expect(t, Style{}.Domains(domains), want)
	colored := Style{Color: true}.Domains(domains)
	if !strings.Contains(colored, "\x1b[") {
		t.Error("no colour")
	}
	expect(t, regexp.MustCompile("\x1b.*?m").ReplaceAllString(colored, ""), want)

	domains[1].Values = Ranges{{-5, 1e9}}
	expect(t, Style{}.Domains(domains), `
┌──────────┬────────────────┬────────────┬──────────────┐
│ variable │ domain         │       size │ just removed │
├──────────┼────────────────┼────────────┼──────────────┤
│ x        │ 8, 10          │          2 │            9 │
│ y        │ -5..1000000000 │ 1000000006 │              │
└──────────┴────────────────┴────────────┴──────────────┘
`)
}

func TestSetDomains(t *testing.T) {
	expect(t, Style{}.SetDomains([]SetDomain{{Name: "s", Envelope: RangesOf(5, 1, 2, 3)}}), `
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
	expect(t, Style{}.Grid([][]string{{"1", "10"}, {"."}}), `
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
	expect(t, Style{Width: 15}.Grid([][]string{row}), `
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
	expect(t, Style{Width: 46}.Gantt([]Task{{"dig", Range{0, 0}, Range{3, 3}}, {"wall", Range{3, 5}, Range{4, 4}}}), `
┌──────┬───────┬──────┬────────────────────┐
│ task │ start │ end  │ 0   2   4   6   8  │
├──────┼───────┼──────┼────────────────────┤
│ dig  │ 0     │ 3    │ ██████             │
│ wall │ 3..5  │ 7..9 │       ░░░░████░░░░ │
└──────┴───────┴──────┴────────────────────┘
  █ must run   ░ may run
`)
	expect(t, Style{Width: 46}.Gantt([]Task{{"a", Range{0, 0}, Range{1, 1}}, {"b", Range{1000, 1000}, Range{1000, 1000}}}), `
┌──────┬───────┬──────┬──────────────────────┐
│ task │ start │  end │ 0         1000       │
├──────┼───────┼──────┼──────────────────────┤
│ a    │     0 │    1 │ █                    │
│ b    │  1000 │ 2000 │           ██████████ │
└──────┴───────┴──────┴──────────────────────┘
  1 column = 100 units of time
`)
}
