package flatzinc

import (
	"fmt"
	"strconv"

	"github.com/chocorepl/chocorepl/solver"
)

// valueIn returns the value of an integer or a Boolean in a solution.
func (b *builder) valueIn(s *solver.Solution, v value) int {
	v = b.resolve(v)
	if v.is(anyConst) {
		return v.n
	}
	if t := b.vars[v.n].meaning; t.op != 0 {
		return t.on(s.Value(b.handles[t.x]))
	}
	return s.Value(b.handles[v.n])
}

// appendSolution adds a solution to text, in the form that MiniZinc reads.
func (b *builder) appendSolution(text []byte, s *solver.Solution) []byte {
	for i := range b.outputs {
		o := &b.outputs[i]
		text = append(append(text, o.name...), " = "...)
		if o.indexes == nil {
			text = append(b.appendValue(text, s, o.value, o.boolean), ";\n"...)
			continue
		}
		text = append(appendInt(append(text, "array"...), len(o.indexes)), "d("...)
		for _, r := range o.indexes {
			text = append(appendRange(text, r), ", "...)
		}
		text = append(text, '[')
		for j, v := range b.list(o.value) {
			if j > 0 {
				text = append(text, ", "...)
			}
			text = b.appendValue(text, s, v, o.boolean)
		}
		text = append(text, "]);\n"...)
	}
	return append(text, "----------\n"...)
}

func (b *builder) appendValue(text []byte, s *solver.Solution, v value, boolean bool) []byte {
	switch {
	case v.is(setConst):
		return appendSet(text, b.sets[v.n])
	case v.is(setVar):
		var values []int
		for i, n := range b.setVars[v.n].universe {
			if b.valueIn(s, value{kind: boolVar, n: b.setVars[v.n].first + i}) == 1 {
				values = append(values, n)
			}
		}
		return appendSet(text, setOf(values))
	case boolean:
		return strconv.AppendBool(text, b.valueIn(s, v) == 1)
	default:
		return appendInt(text, b.valueIn(s, v))
	}
}

func appendInt(text []byte, n int) []byte { return strconv.AppendInt(text, int64(n), 10) }

func appendRange(text []byte, r solver.Range) []byte {
	return appendInt(append(appendInt(text, r.Lo), ".."...), r.Hi)
}

func appendSet(text []byte, s intSet) []byte {
	if len(s) == 1 && s.size() > 1 {
		return appendRange(text, s[0])
	}
	text = append(text, '{')
	for v := range s.values() {
		if v > s.min() {
			text = append(text, ", "...)
		}
		text = appendInt(text, v)
	}
	return append(text, '}')
}

// marker returns the line that says how a search ended, if there is one.
func marker(status solver.Status) string {
	switch status {
	case solver.Complete, solver.Optimal:
		return "==========\n"
	case solver.Infeasible:
		return "=====UNSATISFIABLE=====\n"
	case solver.Unknown:
		return "=====UNKNOWN=====\n"
	default:
		return ""
	}
}

func (b *builder) appendStatistics(text []byte, s solver.Stats, loadSeconds float64) []byte {
	add := func(name, value string) { text = fmt.Appendf(text, "%%%%%%mzn-stat: %s=%s\n", name, value) }
	count := func(name string, n int64) { add(name, strconv.FormatInt(n, 10)) }
	add("initTime", fmt.Sprintf("%.3f", loadSeconds))
	add("solveTime", fmt.Sprintf("%.3f", s.Time.Seconds()))
	count("solutions", s.Solutions)
	if b.optimizes() && s.Solutions > 0 {
		count("objective", int64(s.Best))
	}
	if s.Bounded {
		count("objectiveBound", int64(s.Bound))
	}
	count("variables", int64(len(b.problem.IntVars())))
	count("propagations", s.Propagations)
	count("nodes", s.Nodes)
	count("failures", s.Failures)
	count("restarts", s.Restarts)
	count("nogoods", s.Nogoods)
	count("peakDepth", int64(s.Depth))
	return append(text, "%%%mzn-stat-end\n"...)
}
