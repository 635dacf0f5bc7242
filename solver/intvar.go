package solver

import (
	"cmp"
	"fmt"
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/model"
)

// MaxValue bounds the absolute value of anything in a domain.
const MaxValue = 1<<31 - 2

// Range is the integers from Lo to Hi.
type Range struct{ Lo, Hi int }

// IntVar is an integer variable.
type IntVar struct {
	decl    *model.Var
	problem *Problem
	err     error
}

// IntVar makes a variable with the values lo to hi. An empty name gets a numbered one.
func (p *Problem) IntVar(name string, lo, hi int) *IntVar {
	return p.newIntVar(name, []model.Range{{Lo: lo, Hi: hi}}, false)
}

// IntervalVar makes a variable whose domain is only its bounds: it ignores the removal of an inner value.
func (p *Problem) IntervalVar(name string, lo, hi int) *IntVar {
	return p.newIntVar(name, []model.Range{{Lo: lo, Hi: hi}}, true)
}

// BoolVar makes a variable with the values 0 and 1. [IsTrue] turns it into a constraint.
func (p *Problem) BoolVar(name string) *IntVar { return p.IntVar(name, 0, 1) }

// IntVarOf makes a variable with the given values, in any order.
func (p *Problem) IntVarOf(name string, values []int) *IntVar {
	ranges := make([]Range, len(values))
	for i, v := range values {
		ranges[i] = Range{v, v}
	}
	return p.IntVarIn(name, ranges)
}

// IntVarIn makes a variable with the values of some ranges, in any order.
func (p *Problem) IntVarIn(name string, ranges []Range) *IntVar {
	var domain []model.Range
	for _, r := range slices.SortedFunc(slices.Values(ranges), func(a, b Range) int { return cmp.Compare(a.Lo, b.Lo) }) {
		if last := len(domain) - 1; last >= 0 && r.Lo-1 <= domain[last].Hi {
			domain[last].Hi = max(domain[last].Hi, r.Hi)
		} else if r.Lo <= r.Hi {
			domain = append(domain, model.Range(r))
		}
	}
	return p.newIntVar(name, domain, false)
}

func (p *Problem) newIntVar(name string, domain []model.Range, interval bool) *IntVar {
	if name == "" {
		name = p.numberedName()
	}
	decl := &model.Var{Name: name, Domain: domain, Interval: interval}
	switch {
	case len(domain) == 0 || domain[0].Lo > domain[0].Hi:
		return &IntVar{decl: decl, problem: p, err: fmt.Errorf("the domain of %s is empty", name)}
	case domain[0].Lo < -MaxValue || domain[len(domain)-1].Hi > MaxValue:
		return &IntVar{decl: decl, problem: p, err: fmt.Errorf("the domain of %s passes the limit on values, ±%d", name, MaxValue)}
	}
	x := p.declare(decl)
	p.intVars = append(p.intVars, x)
	return x
}

func (p *Problem) numberedName() string { return "_" + strconv.Itoa(len(p.intVars)+len(p.setVars)+1) }

func (p *Problem) declare(decl *model.Var) *IntVar {
	decl.Index = len(p.program.Vars)
	return p.declareAgain(decl)
}

// declareAgain adds a variable that has its Index, and that another problem may share.
func (p *Problem) declareAgain(decl *model.Var) *IntVar {
	err := p.program.Declare(decl)
	x := &IntVar{decl, p, err}
	p.handles = append(p.handles, x)
	return x
}

// undoneError is the error for a variable, or a member of a set, that a snapshot did not have.
func undoneError(x model.Node) error {
	if member, ok := x.(*model.Var); ok && member.Set != nil {
		x = member.Set
	}
	return fmt.Errorf("the variable %s no longer exists: its creation was undone", text(x))
}

// Err returns what was wrong with the making of x. Such a variable is not part of its
// problem, and reads as 0.
func (x *IntVar) Err() error {
	if i := x.decl.Index; x.err == nil && (i >= len(x.problem.handles) || x.problem.handles[i] != x) {
		return undoneError(x.decl)
	}
	return x.err
}

// state returns the engine and x's variable in it.
func (x *IntVar) state() (*engine.Engine, engine.Var) { return x.problem.program.Engine, x.id() }

// id returns the variable of x in its problem's engine. A rebuilt engine may give it another.
func (x *IntVar) id() engine.Var {
	if x.Err() != nil {
		return engine.Zero
	}
	return x.problem.program.Var(x.decl)
}

// Problem returns the problem of x.
func (x *IntVar) Problem() *Problem { return x.problem }

// Rank orders the integer variables of a problem by creation. Ranks need not be consecutive.
func (x *IntVar) Rank() int { return x.decl.Index }

// Name returns the name of x.
func (x *IntVar) Name() string { return x.decl.Name }

// SetName renames x.
func (x *IntVar) SetName(name string) {
	x.decl.Name, x.problem.index.varNames = name, places[string]{}
}

// IsInterval reports whether x was made by IntervalVar.
func (x *IntVar) IsInterval() bool { return x.decl.Interval }

// Min returns the smallest value of x.
func (x *IntVar) Min() int {
	e, id := x.state()
	return e.Min(id)
}

// Max returns the largest value of x.
func (x *IntVar) Max() int {
	e, id := x.state()
	return e.Max(id)
}

// Value returns the value of x, if it has just one.
func (x *IntVar) Value() (v int, fixed bool) {
	e, id := x.state()
	return e.Min(id), e.Fixed(id)
}

// Size returns the number of values of x.
func (x *IntVar) Size() int {
	if e, id := x.state(); !x.decl.Interval {
		return e.Size(id)
	}
	return x.Max() - x.Min() + 1
}

// Contains reports whether v is a value of x.
func (x *IntVar) Contains(v int) bool {
	e, id := x.state()
	return e.Min(id) <= v && v <= e.Max(id) && (x.decl.Interval || e.Contains(id, v))
}

// Next returns the smallest value of x above v, if there is one.
func (x *IntVar) Next(v int) (next int, found bool) {
	if e, id := x.state(); !x.decl.Interval {
		return e.Next(id, v), v < e.Max(id)
	}
	return max(v+1, x.Min()), v < x.Max()
}

// Previous returns the largest value of x below v, if there is one.
func (x *IntVar) Previous(v int) (previous int, found bool) {
	if e, id := x.state(); !x.decl.Interval {
		return e.Previous(id, v), v > e.Min(id)
	}
	return min(v-1, x.Max()), v > x.Min()
}

// Values visits the values of x in increasing order.
func (x *IntVar) Values() iter.Seq[int] {
	return func(yield func(int) bool) {
		for v, more := x.Min(), true; more && yield(v); {
			v, more = x.Next(v)
		}
	}
}

// Domain returns the values of x as sorted ranges.
func (x *IntVar) Domain() []Range {
	if e, id := x.state(); !x.decl.Interval {
		return publicRanges(e.Ranges(id))
	}
	return []Range{{x.Min(), x.Max()}}
}

// Declared returns the domain that x was made with.
func (x *IntVar) Declared() []Range { return publicRanges(x.decl.Domain) }

func publicRanges(ranges []model.Range) []Range {
	public := make([]Range, len(ranges))
	for i, r := range ranges {
		public[i] = Range(r)
	}
	return public
}

// Degree returns the number of constraints posted on x.
func (x *IntVar) Degree() int {
	if x.Err() != nil {
		return 0
	}
	return x.problem.degree(x.decl)
}

// SetMin removes the values below v. Like the other changes it does not propagate, and
// if no value would be left it changes nothing and returns a [Contradiction].
func (x *IntVar) SetMin(v int) error { return x.change(engine.AtLeast, v) }

// SetMax removes the values above v.
func (x *IntVar) SetMax(v int) error { return x.change(engine.AtMost, clamp(v)) }

// Fix removes every value but v.
func (x *IntVar) Fix(v int) error {
	if v < -MaxValue || v > MaxValue {
		return &Contradiction{Variable: x, Refused: Equal(x, Int(v))}
	}
	return x.change(engine.Equal, v)
}

// Remove removes the value v.
func (x *IntVar) Remove(v int) error {
	if x.decl.Interval && x.Min() < v && v < x.Max() {
		return nil
	}
	return x.change(engine.NotEqual, v)
}

// RemoveRange removes the values from lo to hi.
func (x *IntVar) RemoveRange(lo, hi int) error {
	lo, hi = max(lo, -MaxValue), min(hi, MaxValue)
	switch {
	case lo > hi || x.Err() != nil:
		return x.Err()
	case x.problem.running != nil && lo <= x.Min(): // a search keeps each decision as one atom
		return x.SetMin(hi + 1)
	case x.problem.running != nil && hi >= x.Max():
		return x.SetMax(lo - 1)
	case x.decl.Interval && x.Min() < lo && hi < x.Max():
		return nil
	default:
		return x.problem.change(narrowing{x.decl, engine.NotEqual, lo, hi - lo})
	}
}

// clamp brings a value to where it is still outside any domain, and safe to negate or add to.
func clamp(v int) int { return min(max(v, -MaxValue-1), MaxValue+1) }

func (x *IntVar) change(relation engine.Relation, v int) error {
	if err := x.Err(); err != nil {
		return err
	}
	return x.problem.change(narrowing{x: x.decl, relation: relation, value: v})
}

// maxPrintedValues is how many values of a domain String shows: about one line.
const maxPrintedValues = 30

// String returns the name and the domain, as x:3, x:[1-9] or x:[3]{1, 4, 9}.
func (x *IntVar) String() string {
	if x.err == nil && x.Err() != nil {
		return x.Name() + ":undone"
	}
	if v, fixed := x.Value(); fixed {
		return x.Name() + ":" + x.Label(v)
	}
	if x.decl.Interval {
		return fmt.Sprintf("%s:[%d-%d]", x.Name(), x.Min(), x.Max())
	}
	var values []string
	for v := range x.Values() {
		if len(values) == maxPrintedValues-2 && x.Size() > maxPrintedValues {
			values = append(values, "...", x.Label(x.Max()))
			break
		}
		values = append(values, x.Label(v))
	}
	return fmt.Sprintf("%s:[%d]{%s}", x.Name(), x.Size(), strings.Join(values, ", "))
}

func (x *IntVar) asTerm() (model.Term, operands) {
	if x == nil {
		return nil, operands{}
	}
	return x.decl, operands{problem: x.problem, size: 1, err: x.Err()}
}

// EnumVar makes a variable whose values are 1, 2, ..., one for each label. They are shown,
// and written in comparisons, as their labels.
func (p *Problem) EnumVar(name string, labels []string) *IntVar {
	seen := map[string]bool{}
	for _, label := range labels {
		if seen[label] {
			return &IntVar{decl: &model.Var{Name: name}, problem: p, err: fmt.Errorf("%s has the label %q twice", name, label)}
		}
		seen[label] = true
	}
	x := p.IntVar(name, 1, len(labels))
	x.decl.Labels = slices.Clone(labels)
	return x
}

// Labels returns the labels that x was made with, or nil. The caller must not change the slice.
func (x *IntVar) Labels() []string { return x.decl.Labels }

// LabelsOf returns the labels of a variable, or of a term that picks among variables with the same ones.
func LabelsOf(t Term) []string {
	var o operands
	return model.LabelsOf(o.term(t))
}

// Label returns a value as it is shown for x: its label, or else its digits.
func (x *IntVar) Label(v int) string {
	if label, found := x.decl.Label(v); found {
		return label
	}
	return strconv.Itoa(v)
}

// ValueOf returns the value that has a label.
func (x *IntVar) ValueOf(label string) (v int, found bool) {
	v = slices.Index(x.decl.Labels, label) + 1
	return v, v > 0
}
