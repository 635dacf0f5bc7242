package saving

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/chocorepl/chocorepl/builtins/internal/datafile"
	"github.com/chocorepl/chocorepl/builtins/internal/host"
	"github.com/chocorepl/chocorepl/builtins/solving"
	"github.com/chocorepl/chocorepl/session"
	"github.com/chocorepl/chocorepl/session/eval"
	"github.com/chocorepl/chocorepl/solver"
)

func saveSolutions(c *call) (any, error) {
	path := c.Str(1)
	write := map[string]func(io.Writer, []solving.Column, []solver.Solution) error{".csv": writeCSV, ".json": writeJSON}[strings.ToLower(filepath.Ext(path))]
	if write == nil {
		return nil, fmt.Errorf("the name of a file of solutions ends in .csv or .json, which %s does not", path)
	}
	a, err := solving.FinishedArg(c, 0)
	if err != nil {
		return nil, err
	}
	solutions, err := solutionsToSave(c, a)
	if err != nil {
		return nil, err
	}
	columns := solving.ColumnsOf(a, solutions, a.Problem().IntVars(), a.Problem().SetVars())
	return eval.Void(session.Of(c.Interp).WriteFile(path, func(w io.Writer) error { return write(interruptible{c, w}, columns, solutions) }))
}

// interruptible is a writer that fails once the user has stopped the call.
type interruptible struct {
	*call
	file io.Writer
}

func (w interruptible) Write(text []byte) (int, error) {
	if err := context.Cause(w.Context()); err != nil {
		return 0, err
	}
	return w.file.Write(text)
}

// cell returns a column's value in a solution: an integer, a set of them, or a label.
func cell(c solving.Column, s solver.Solution) any {
	v := c.Value(s)
	if n, isInt := v.(int); isInt && c.Labelled {
		return c.Label(n)
	}
	return v
}

func solutionsToSave(c *call, a *solving.Algorithm) ([]solver.Solution, error) {
	solutions, found := a.Results().Solutions(), int(a.Stats().Solutions)
	if search, ok := a.Results().(*solver.Search); ok && len(solutions) == 0 && !a.Optimizes() && len(search.FirstSolutions()) == found {
		solutions = search.FirstSolutions()
	}
	if best, known := a.Results().Best(); known && len(solutions) == 0 {
		solutions = []solver.Solution{best}
	}
	const advice = "call setMaxSolutionStorage(algo, n) before run"
	switch {
	case found > 0 && len(solutions) == 0:
		return nil, errors.New("this solver kept none of its solutions; " + advice)
	case found > len(solutions) && !a.Optimizes():
		c.Warn("only the last %d of the %d solutions were kept, and are saved; %s", len(solutions), found, advice)
	}
	return solutions, nil
}

func writeCSV(w io.Writer, columns []solving.Column, solutions []solver.Solution) error {
	err := datafile.WriteRow(w, host.Map(columns, func(c solving.Column) any { return c.Name }))
	for i := 0; i < len(solutions) && err == nil; i++ {
		err = datafile.WriteRow(w, host.Map(columns, func(c solving.Column) any {
			v := cell(c, solutions[i])
			if set, isSet := v.([]int); isSet {
				return setText(set)
			}
			return v
		}))
	}
	return err
}

// writeJSON writes one object to a line, with its keys in the order of the columns.
func writeJSON(w io.Writer, columns []solving.Column, solutions []solver.Solution) error {
	encode := func(v any) string {
		text, _ := json.Marshal(v) // strings and integers always can be
		return string(text)
	}
	separator := "["
	for _, s := range solutions {
		members := host.Map(columns, func(c solving.Column) string { return encode(c.Name) + ": " + encode(cell(c, s)) })
		if _, err := fmt.Fprintf(w, "%s\n  {%s}", separator, strings.Join(members, ", ")); err != nil {
			return err
		}
		separator = ","
	}
	_, err := io.WriteString(w, strings.TrimSuffix(separator, ",")+"\n]\n")
	return err
}
