package toplevel

import (
	"context"
	"strings"

	"github.com/chocorepl/chocorepl/scripts"
)

func (t *Toplevel) examples(_ context.Context, name string) error {
	if name == "" {
		t.ListExamples()
		t.Notef(":examples NAME steps through one.")
		return nil
	}
	example, err := FindExample(name)
	if err != nil {
		return err
	}
	return t.Step(example.Path, example.Text).Err()
}

// ListExamples shows the built-in examples.
func (t *Toplevel) ListExamples() {
	var rows [][]string
	for _, e := range scripts.Examples() {
		rows = append(rows, []string{e.Name, e.Title})
	}
	t.List([]string{"example", "what it does"}, rows)
}

func exampleNames() []string {
	var names []string
	for _, e := range scripts.Examples() {
		names = append(names, e.Name)
	}
	return names
}

// FindExample returns the built-in example of a name.
func FindExample(name string) (scripts.Script, error) {
	for _, e := range scripts.Examples() {
		if name == e.Name || name == e.Path {
			return e, nil
		}
	}
	return scripts.Script{}, Unknown("example", name, exampleNames(), "the examples are "+strings.Join(exampleNames(), ", "))
}
