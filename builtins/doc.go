// Package builtins is the library of the language: CLAIRE's own methods and the
// language's view of the solver, one file per topic. It serves the chocorepl
// program and is not a stable API.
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
//		Fn:         func(c *call) (any, error) { return c.Args[0].(intVar).Min(), nil },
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
//   - output: Print, Printf, Output, Printer, Warn, Verbosity, Options;
//   - the user's code: Apply calls a method value, Function(name) is the user's
//     selectVar, its Find tells whether a method applies, and Needs gives the
//     source behind a method;
//   - the session: Context and Poll to stop in time, Rand, Global, ActiveWorlds,
//     [eval.State] for state of your own, and [session.Of] for files.
//
// # Adding a call to the solver
//
// hosts.go has the values, and arguments.go turns them into what package solver
// takes. Return a constraint with newConstraint and a term with newTerm. Change a
// problem only inside its change method, or work if that may propagate: they
// record it for undo, and turn a contradiction into the language's exception.
//
// # Adding a host class
//
// A value from Go implements [value.Host], usually as a struct around one
// pointer, which compares by identity and costs no allocation:
//
//	var intVarClass = value.NewClass("IntVar", value.ObjectClass)
//
//	type intVar struct{ *solver.IntVar }
//
//	func (intVar) Class() *value.Class { return intVarClass }
//	func (x intVar) String() string    { … }
//
// List the class in its topic's Classes, and its slots in Slots. It may also be
// [value.Ordered], [value.Conditional] or [eval.Wasted]. Programs can declare
// classes below one made by [value.NewOpenClass]; their instances arrive as
// *[value.Object].
package builtins
