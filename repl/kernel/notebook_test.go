package kernel

import (
	"bytes"
	"encoding/json"
	"os"
	"slices"
	"strings"
	"testing"
)

const ownLesson = `// Costs <b>
// It costs $5 * 2.
x :: 5
y :: x * 2
y + 1
nobody  // fails
//: exercise
// Set z to y.
//: answer
z :: y
//: check
checkValue("z", 1, "z", 10)
`

func TestExportedLessonRunsAndChecks(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := writeFile("mine/lessons/costs.lesson", []byte(ownLesson)); err != nil {
		t.Fatal(err)
	}
	var out bytes.Buffer
	if status := Main([]string{"export", ".", "mine"}, "", &out, &out); status != 0 {
		t.Fatal(out.String())
	}
	if status := Main([]string{"export", ".", "mine"}, "", &out, &out); status != 1 || !strings.Contains(out.String(), "in the way") {
		t.Errorf("a second export gave %d and %s", status, &out)
	}
	var notebook struct {
		Cells []struct {
			Source   string
			Metadata struct{ Tags []string }
		}
	}
	c := startKernel(t)
	data, err := os.ReadFile("01-costs.ipynb")
	c.must(err)
	c.must(json.Unmarshal(data, &notebook))
	cells := notebook.Cells
	if cells[0].Source != "# Costs &#60;b&#62;" || cells[2].Source != "It costs &#36;5 &#42; 2." || !slices.Contains(cells[4].Metadata.Tags, "raises-exception") {
		t.Errorf("got %+v", cells)
	}
	check := cells[len(cells)-1].Source
	c.expect(cells[1].Source, "ok", "")
	c.expect(cells[3].Source, "ok", "execute_result: 11")
	if got := c.outputs(c.start(check)); !strings.HasPrefix(got, "stream: Not yet.") {
		t.Errorf("no answer gave %s", got)
	}
	c.next(c.replies)
	c.expect(":answer", "ok", "stream: z :: y\n")
	c.expect("z :: y\n"+check, "ok", "stream: 10\nCorrect.\n")
}
