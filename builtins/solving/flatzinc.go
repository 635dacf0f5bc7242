package solving

import (
	"io"
	"math"

	"github.com/chocorepl/chocorepl/builtins/internal/host"
	"github.com/chocorepl/chocorepl/session"
	"github.com/chocorepl/chocorepl/session/eval"
	"github.com/chocorepl/chocorepl/session/syntax"
	"github.com/chocorepl/chocorepl/solver/flatzinc"
)

var MiniZincTopic = eval.Topic{
	Name: "minizinc",
	Doc:  "Bringing a MiniZinc model to the prompt.",
	Builtins: []eval.Builtin{{
		Name:       "loadFlatZinc",
		Signatures: []string{"(file:string) : Problem"},
		Doc:        "The problem in a FlatZinc file, which becomes the active one. getGlobalSearchSolver gives the search that the file asks for.",
		Example: `let out := fopen("m.fzn", "w") in (fwrite("var 1..9: x; constraint int_lt(x, 5); solve maximize x;", out), fclose(out))` +
			"\npb := loadFlatZinc(\"m.fzn\")\nrun(getGlobalSearchSolver(pb))",
		Fn: loadFlatZinc,
	}},
}

func loadFlatZinc(c *call) (any, error) {
	port, err := session.Of(c.Interp).OpenPort(c.Span(), c.Str(0), "r")
	if err != nil {
		return nil, err
	}
	reader, _ := port.Reader() // it was just opened, and its text is in memory
	text, _ := io.ReadAll(reader)
	loaded, options, warnings, err := flatzinc.Load(c.Context(), c.Str(0), syntax.PlainText(string(text)))
	if err != nil {
		return nil, err
	}
	for _, warning := range warnings {
		c.Warn("%s", warning)
	}
	tree := &treeSearch{}
	for _, b := range options.Branchings {
		tree.branchings = append(tree.branchings, &branching{b, branchingClass, "branching of " + c.Str(0)})
	}
	pb := host.Adopt(c.Interp, loaded, math.MaxInt)
	return pb, newAlgorithm(tree, options).attach(pb)
}
