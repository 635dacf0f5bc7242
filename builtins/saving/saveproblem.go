package saving

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/chocorepl/chocorepl/builtins/internal/host"
	"github.com/chocorepl/chocorepl/session"
	"github.com/chocorepl/chocorepl/session/value"
	"github.com/chocorepl/chocorepl/solver"
)

// A problemWriter writes the script that rebuilds a problem.
type problemWriter struct {
	call      *call
	stopped   error // by the user, or by the limit on memory
	problem   *host.Problem
	source    *session.Source
	relations []*solver.Relation
	instances []host.Instance         // of the program's own constraints
	global    string                  // that holds the problem
	globals   map[fmt.Stringer]string // that hold its variables and relations
	text      strings.Builder
}

func problemScript(c *call, pb *host.Problem) (string, error) {
	w := &problemWriter{call: c, problem: pb, globals: map[fmt.Stringer]string{}}
	w.source = session.Of(pb.Interp()).NewSource(w.findUserCode())
	w.source.Host = w.host
	w.global = w.source.Name("pb", pb)
	w.form("%s%d", problemHeader, problemFormat)
	w.form("%s := makeProblem(%s)\n", w.global, value.Quote(pb.Name()))
	for _, x := range pb.IntVars() {
		if w.goesOn() {
			w.declareInt(x)
		}
	}
	for _, s := range pb.SetVars() {
		if w.goesOn() {
			w.declareSet(s)
		}
	}
	definitions, err := w.source.Definitions()
	for _, k := range w.instances {
		w.globals[k] = w.source.Object(k.Object)
	}
	if len(definitions) > 0 {
		w.form("\n%s", strings.Join(definitions, "\n"))
	}
	w.form("")
	for _, r := range w.relations {
		w.globals[r] = w.source.Name("relation", nil)
		w.form("%s := %s", w.globals[r], r.StringWhile(w.goesOn))
	}
	for k, options := range pb.Posts() {
		if w.goesOn() {
			w.postConstraint(k, options)
		}
	}
	w.form("\n%s", w.global)
	return w.text.String(), cmp.Or(w.stopped, err)
}

// goesOn counts a step, and reports whether the writing may go on.
func (w *problemWriter) goesOn() bool {
	if w.stopped == nil {
		w.stopped = w.call.Poll()
	}
	return w.stopped == nil
}

func (w *problemWriter) form(format string, args ...any) { fmt.Fprintf(&w.text, format+"\n", args...) }

// findUserCode lists the relations of the constraints, and returns the methods behind them all.
func (w *problemWriter) findUserCode() (methods []any) {
	seen := map[fmt.Stringer]bool{}
	var note func(fmt.Stringer) string
	note = func(part fmt.Stringer) string {
		if !seen[part] {
			seen[part] = true
			switch part := part.(type) {
			case host.UserCode:
				methods = append(methods, part.Method)
			case host.Instance:
				host.PropagatorOf(part.Object).Forget() // it will be woken anew once it is loaded
				w.instances = append(w.instances, part)
				methods = append(append(methods, part.Object), part.Methods(w.problem.Interp())...)
			case *solver.Relation:
				w.relations = append(w.relations, part)
				note(part.Test())
			}
		}
		return "_" // the text is not wanted yet
	}
	for k := range w.problem.Posts() {
		if w.goesOn() {
			k.FormatWhile(w.goesOn, note)
		}
	}
	return methods
}

// host returns the text of a value that a predicate or a filter reads from a global.
func (w *problemWriter) host(v value.Host) string {
	switch v := v.(type) {
	case host.IntVar:
		return w.globals[v.IntVar]
	case host.SetVar:
		return w.globals[v.SetVar]
	case host.Relation:
		if v.Test() == nil {
			return v.StringWhile(w.goesOn)
		}
	case *host.Problem:
		if v == w.problem {
			return w.global
		}
	}
	return ""
}

// maxListedValues is the size up to which a domain with holes is written value by value.
// It only decides how the file reads.
const maxListedValues = 100

func (w *problemWriter) declareInt(x *solver.IntVar) {
	global := w.source.Name(x.Name(), host.IntVar{IntVar: x})
	w.globals[x] = global
	maker, values, left := "makeIntVar", fmt.Sprintf("%d, %d", x.Min(), x.Max()), x.Domain()
	switch labels := x.Labels(); {
	case labels != nil:
		maker, values = "makeEnumVar", "list("+strings.Join(host.Map(labels, value.Quote), ", ")+")"
		left = slices.Concat([]solver.Range{{}}, left, []solver.Range{{Lo: len(labels) + 1}})
	case x.IsInterval():
		maker = "makeBoundIntVar"
	case len(left) > 1 && x.Size() <= max(maxListedValues, 4*len(left)):
		values, left = setText(slices.Collect(x.Values())), nil
	}
	w.form("%s := %s(%s, %s, %s)", global, maker, w.global, value.Quote(x.Name()), values)
	for i := 1; i < len(left) && w.goesOn(); i++ {
		if lo, hi := left[i-1].Hi+1, left[i].Lo-1; lo <= hi {
			w.form("remInterval(%s, %d, %d)", global, lo, hi)
		}
	}
}

func setText(values []int) string {
	return "{" + strings.Join(host.Map(values, strconv.Itoa), ", ") + "}"
}

func (w *problemWriter) declareSet(s *solver.SetVar) {
	global, span := w.source.Name(s.Name(), host.SetVar{SetVar: s}), s.Declared()
	w.globals[s] = global
	w.form("%s := makeSetVar(%s, %s, %d, %d)", global, w.global, value.Quote(s.Name()), span.Lo, span.Hi)
	for v := span.Lo; v <= span.Hi && w.goesOn(); v++ {
		if s.InKernel(v) {
			w.form("setIn(%s, %d)", global, v)
		} else if !s.InEnvelope(v) {
			w.form("setOut(%s, %d)", global, v)
		}
	}
}

func (w *problemWriter) postConstraint(k solver.Constraint, options solver.PostOptions) {
	post, after := "post", ""
	if options.Soft {
		post, after = "postSoft", ", "+strconv.Itoa(options.Weight)
	}
	if options.Name != "" {
		after += ", " + value.Quote(options.Name)
	}
	text := k.FormatWhile(w.goesOn, func(part fmt.Stringer) string { return w.globals[part] })
	if w.problem.State(k) != solver.Passive {
		w.form("%s(%s, %s%s)", post, w.global, text, after)
		return
	}
	global := w.source.Name("passive", nil)
	w.form("%s := (%s)\n(%s(%s, %[1]s%[5]s), setPassive(%[1]s))", global, text, post, w.global, after)
}
