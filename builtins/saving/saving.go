package saving

import (
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/chocorepl/chocorepl/builtins/internal/host"
	"github.com/chocorepl/chocorepl/builtins/solving"
	"github.com/chocorepl/chocorepl/session"
	"github.com/chocorepl/chocorepl/session/eval"
)

var SavingTopic = eval.Topic{
	Name: "saving",
	Doc:  "Problems and solutions in files. A write that fails leaves the old file whole.",
	Builtins: []eval.Builtin{{
		Name:       "saveProblem",
		Signatures: []string{"(pb:Problem, file:string) : void"},
		Doc:        "Writes a script that rebuilds the variables, their current domains and the constraints, with the source of any predicate.",
		Example:    host.ExamplePair + `(post(pb, x < y), saveProblem(pb, "pair.choco"))`,
		Fn: func(c *call) (any, error) {
			text, err := problemScript(c, host.ProblemArg(c, 0))
			if err != nil {
				return nil, fmt.Errorf("cannot save %s: %w", host.ProblemArg(c, 0).Name(), err)
			}
			return eval.Void(session.Of(c.Interp).WriteFile(c.Str(1), func(w io.Writer) error {
				_, err := io.WriteString(w, text)
				return err
			}))
		},
	}, {
		Name:       "loadProblem",
		Signatures: []string{"(file:string) : Problem"},
		Doc:        "The problem that saveProblem wrote, which becomes the active one. No global or method of the session is replaced.",
		Example:    host.ExamplePair + `(post(pb, x < y), saveProblem(pb, "pair.choco"), loadProblem("pair.choco"))`,
		Fn:         loadProblem,
	}, {
		Name:       "saveSolutions",
		Signatures: []string{"(" + solving.AnyRun + ", file:string) : void"},
		Doc:        "Writes the solutions that a solver kept, as .csv or .json by the file's extension.",
		Example:    solving.ExampleSolver + `(setMaxSolutionStorage(algo, 10), run(algo), saveSolutions(algo, "pairs.csv"))`,
		Fn:         saveSolutions,
	}},
}

// A saved problem starts with problemHeader and the number of its format. Each format is a
// script that later versions still run; format 2 added labels, names and soft constraints.
const (
	problemHeader = "// chocorepl problem, format "
	problemFormat = 2
)

func loadProblem(c *call) (any, error) {
	s := session.Of(c.Interp)
	path, text, err := s.ReadFile(c.Span(), c.Str(0), ".choco")
	if err != nil {
		return nil, err
	}
	if err := checkProblemFormat(path, text); err != nil {
		return nil, err
	}
	active := host.RegistryOf(c.Interp).Active()
	last, err := s.RunApart(path, text)
	if _, isProblem := last.(*host.Problem); err == nil && !isProblem {
		err = fmt.Errorf("%s is incomplete: its last form must give the problem", path)
	}
	if err != nil {
		host.Activate(c.Interp, active)
	}
	return last, err
}

func checkProblemFormat(path, text string) error {
	line, _, _ := strings.Cut(text, "\n")
	number, saved := strings.CutPrefix(line, problemHeader)
	switch format, err := strconv.Atoi(strings.TrimSpace(number)); {
	case !saved || err != nil || format < 1:
		return fmt.Errorf("%s was not written by saveProblem; load runs any script", path)
	case format > problemFormat:
		return fmt.Errorf("%s is in format %d, from a later version of chocorepl; this one reads formats up to %d", path, format, problemFormat)
	}
	return nil
}
