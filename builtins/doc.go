// Package builtins lists the topics of the language's library. It serves the
// chocorepl program and is not a stable API. The topics are in the packages below
// it, whose imports run down this list:
//
//	inspect, saving     show, step, why, compare; problems and solutions in files
//	solving             searches, branchings, heuristics, local search, traces, FlatZinc
//	modelling           problems, variables, terms, constraints, propagation, undo
//	library             numbers, lists, strings, objects, files, data, worlds; no solver code
//	internal/host       how the solver's objects appear as values; arguments
//	internal/datafile   reading and writing CSV, JSON and MiniZinc data
//	view                tables, boards, charts, trees and proofs, as text, HTML or SVG
//
// # Adding a builtin
//
// Declare it in a topic, and list a new topic in topics. The declaration is all
// there is: argument checks, help, completion and docs/reference.md come from
// it, and a test runs its example in a new session.
//
//	{
//		Name:       "getInf",
//		Signatures: []string{"(x:IntVar) : integer"},
//		Doc:        "The least value left in the domain.",
//		Example:    `getInf(makeIntVar(makeProblem("p", 1), 3, 7))`,
//		Fn:         func(c *call) (any, error) { return c.Args[0].(host.IntVar).Min(), nil },
//	},
//
// Then run `go test ./builtins -run Reference -update`. An operator is overloaded
// by declaring its name ("+", "or") with other signatures. Fn is called only with
// arguments that fit a signature, so it may assert their Go types (see
// [value.Value]); it returns a plain error, to which the interpreter adds the
// position, or an [eval.Contradiction]. The [eval.Call] also gives:
//
//   - the arguments: Int, Str, Bool, Items, Ints, and [eval.Slice] for lists of hosts;
//   - their source: Span and ArgSpan, whose Text is the code as written;
//   - output: Show for a display of package view, Print, Printf, Output, Printer, Warn, Verbosity, Options;
//   - the user's code: Apply calls a method value, Function(name) is the user's
//     selectVar, its Find tells whether a method applies, and Needs gives the
//     source behind a method;
//   - the session: Context and Poll to stop in time, Rand, Global, ActiveWorlds,
//     [eval.State] for state of your own, and [session.Of] for files.
//
// # Adding a call to the solver
//
// Package host has the values, and turns arguments into what package solver takes.
// Return a constraint with host.NewConstraint and a term with host.NewTerm. Change a
// problem only inside its Change method, or Work if that may propagate: they
// record it for undo, and turn a contradiction into the language's exception.
//
// # Adding a host class
//
// A value from Go implements [value.Host], usually as a struct around one
// pointer, which compares by identity and costs no allocation:
//
//	var IntVarClass = value.NewClass("IntVar", value.ObjectClass)
//
//	type IntVar struct{ *solver.IntVar }
//
//	func (IntVar) Class() *value.Class { return IntVarClass }
//	func (x IntVar) String() string    { … }
//
// List the class in its topic's Classes, and its slots in Slots. It may also be
// [value.Ordered], [value.Conditional] or [eval.Wasted]. Programs can declare
// classes below one made by [value.NewOpenClass]; their instances arrive as
// *[value.Object].
package builtins
