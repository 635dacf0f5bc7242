package view

import (
	"encoding/xml"
	"errors"
	"io"
	"slices"
	"strings"
	"testing"
	"time"
)

// displaysOf has a display of each kind, with name in every place that takes a user's text.
func displaysOf(name string) []Display {
	names := []string{name}
	task := Task{Name: name, Start: Range{0, 1}, Duration: Range{9, 9}}
	all := []Display{
		Note(name),
		Table{Header: names, Rows: [][]string{names}},
		Grid{[][]string{names}, names, names},
		Domains{{Name: name, Values: RangesOf(1), Before: RangesOf(1, 2), Labels: []string{name, name + name}, Source: name}},
		Domains{{Name: name, Values: Ranges{{1, 999}}}},
		SetDomains{{Name: name}}.Table(),
		Gantt{Tasks: []Task{task}},
		Gantt{[]Task{task, task}, names},
		Graph{[]Vertex{{name, name, true}}, []Edge{{1, name, []int{0}, name}}, name},
		Tree{Title: name, Note: name, Depth: Fitting, Nodes: []Node{{Parent: -1}, {0, name, Failed, name, name}}},
		Progress{Best: []Moment{{1, 9, name}}, Bound: []Moment{{0, 2, name}}},
		Proof{Fact: name, Reason: name, Premises: []Proof{{Fact: name, Form: name}}},
	}
	return append(all, Stack(all))
}

func TestNamesCannotDriveTheTerminal(t *testing.T) {
	const name, want = "a\x1b[2J\r\u009b\u202e\xff", `a\x1b[2J\r\u009b\u202e\xff`
	for _, d := range displaysOf(name) {
		for _, text := range []string{d.Text(200, false), d.HTML(), d.SVG()} {
			if !strings.Contains(text, want) || strings.ContainsAny(text, "\x1b\r\u009b\u202e") {
				t.Errorf("%T is not escaped: %q", d, text)
			}
		}
	}
}

// readMarkup returns the names of the elements and attributes, and the text. The markup must be well formed.
func readMarkup(t *testing.T, source string) (names []string, text string) {
	t.Helper()
	decoder := xml.NewDecoder(strings.NewReader(strings.ReplaceAll(source, " open>", ` open="">`)))
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return names, text
		} else if err != nil {
			t.Fatalf("%v in\n%s", err, source)
		}
		switch token := token.(type) {
		case xml.StartElement:
			names = append(names, token.Name.Local)
			for _, attribute := range token.Attr {
				names = append(names, attribute.Name.Local)
			}
		case xml.CharData:
			text += string(token)
		}
	}
}

func TestNamesStayTextInMarkup(t *testing.T) {
	const name = `"'><script style="x">&amp;%d`
	for _, d := range displaysOf(name) {
		for _, source := range []string{d.HTML(), d.SVG()} {
			names, text := readMarkup(t, source)
			if !strings.Contains(text, name) || slices.Contains(names, "script") || slices.Contains(names, "style") || strings.Contains(source, "%!") {
				t.Errorf("%T gives\n%s", d, source)
			}
		}
	}
}

func TestProof(t *testing.T) {
	proof := Proof{Fact: "x >= 3", Reason: "by x > y and some more words", Premises: []Proof{
		{Fact: "y >= 2", Folded: true, Form: "why(y)", Premises: []Proof{{Fact: "z == 1"}}},
	}}
	expect(t, proof.Text(30, false), `
x >= 3 by x > y and some
    more words, since
  y >= 2; see why(y)
`)
	expect(t, proof.HTML(), `<div class="choco proof"><details open><summary><span class="fact">x &gt;= 3</span> `+
		`<span class="reason">by x &gt; y and some more words</span></summary><ul><li><details><summary><span class="fact">y &gt;= 2</span></summary>`+
		`<ul><li><span class="fact">z == 1</span></li></ul></details></li></ul></details></div>`)
}

func TestProgress(t *testing.T) {
	p := Progress{
		Best:  []Moment{{time.Second, 13, ""}, {3 * time.Second, 12, "neighbourhoods"}},
		Bound: []Moment{{0, -999, ""}, {2 * time.Second, 11, "cores"}},
		End:   5 * time.Second,
	}
	expect(t, p.Text(29, false), `
┌────┬──────────────────────┐
│    │ 0              5.0 s │
├────┼──────────────────────┤
│ 13 │    ●●●●●●●●          │
│ 12 │            ●●●●●●●●● │
│ 11 │        ············· │
└────┴──────────────────────┘
  ● best   · bound
Best 12 after 3.0 s, by
neighbourhoods. Bound 11
after 2.0 s, by cores.
`)
}
