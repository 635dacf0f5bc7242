package inspect

import (
	"fmt"
	"slices"

	"github.com/chocorepl/chocorepl/builtins/internal/host"
	"github.com/chocorepl/chocorepl/session/eval"
	"github.com/chocorepl/chocorepl/solver"
)

// A page lets a click type a form, such as why(x, 3). This file finds the words for its arguments.

// problemSource returns an expression that gives a problem, or "".
func problemSource(in *eval.Interp, pb *host.Problem) string {
	if name := globalHolding(in, pb); name != "" {
		return name
	}
	if pb == host.RegistryOf(in).Active() {
		return "getActiveProblem()"
	}
	return ""
}

// sourcesOf returns an expression that gives each variable, or "": the global that holds it,
// or else its place in its problem.
func sourcesOf(in *eval.Interp, vars []*solver.IntVar) []string {
	globals := map[*solver.IntVar]string{}
	for _, g := range slices.Backward(in.UserGlobals()) {
		if x, ok := g.Value.(host.IntVar); ok {
			globals[x.IntVar] = g.Name
		}
	}
	problems := map[*host.Problem]string{}
	return host.Map(vars, func(x *solver.IntVar) string {
		pb := host.ProblemOf(x)
		if _, known := problems[pb]; !known {
			problems[pb] = problemSource(in, pb)
		}
		if globals[x] != "" || problems[pb] == "" {
			return globals[x]
		}
		return fmt.Sprintf("getIntVar(%s, %d)", problems[pb], slices.Index(pb.IntVars(), x)+1)
	})
}
