package builtins

import (
	"fmt"
	"io"
	"runtime"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/chocorepl/chocorepl/session"
	"github.com/chocorepl/chocorepl/solver/flatzinc"
)

// A growthCase makes a job of a given size. Only the function that it returns is measured.
type growthCase struct {
	name    string
	size    int // the smaller of the two
	prepare func(b *testing.B, n int) (job func())
}

const (
	variables = `pb := makeProblem("p"), v := makeIntVars(pb, "v", N, 0, 9)`
	chain     = variables + `, for i in (2 .. N) post(pb, v[i - 1] <= v[i])`
	pruned    = chain + `, setMin(v[1], 1), propagate(pb)`
)

var growthCases = []growthCase{
	{"worlds", 500, entering(chain, "world+()\nsetMax(v[I], 5)\nworld-()")},
	{"worldsOverATrail", 500, entering(pruned, "world+()\nsetMax(v[I], 5)\nworld-()")},
	{"retractList", 2000, once(pruned, "retract(pb, copy(pb.constraints))")},
	{"retractRewritten", 2000, once(pruned, "retract(pb, list{v[i - 1] <= v[i] | i in (2 .. N)})")},
	{"retractEach", 2000, once(chain, "for c in pb.constraints retract(pb, c)")},
	{"constraintsByIndex", 2000, once(chain, "for i in (1 .. N - 1) pb.constraints[i]")},
	{"constraintsWhilePosting", 2000, once(variables, "for x in v (post(pb, x > 0), last(pb.constraints), getDegree(x))")},
	{"getIntVarByName", 2000, once(variables, "for x in v getIntVar(pb, x.name)")},
	{"failingChanges", 1000, entering(pruned, "(setMax(v[I], 8), setMin(v[I], 20))")},
	{"failingPosts", 1000, entering(pruned, "(post(pb, v[I] * v[1] < 99), makeIntVar(pb, 1, 2), propagate(pb), 1 / 0)")},
	{"postsThenUndos", 1000, entering(variables, "post(pb, v[I] != 3)", "undo()")},
	{"changesThenUndos", 1000, entering(chain, "setMin(v[I], 1)", "undo()")},
	{"propagationsThenUndos", 1000, entering(pruned, "(remVal(v[I], 5), propagate(pb))", "undo()")},
	{"pipedChanges", 2000, entering(variables, "setMin(v[I], 1)")},
	{"addToASet", 20_000, once("s := set()", "for i in (1 .. N) s :add random(1000000000)")},
	{"longSum", 20_000, once(variables, "(post(pb, sum(v) == N), solve(pb))")},
	{"flatZincChain", 2000, flatZincChain},
}

// BenchmarkGrowth prints by how much the time and the memory of a job grow when it is ten times as large.
func BenchmarkGrowth(b *testing.B) {
	for _, c := range growthCases {
		b.Run(c.name, func(b *testing.B) {
			var small, large cost
			for b.Loop() {
				small, large = c.measure(b, c.size), c.measure(b, 10*c.size)
			}
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(large.seconds/small.seconds, "x-time")
			b.ReportMetric(large.bytes/small.bytes, "x-memory")
			b.ReportMetric(1000*large.seconds, "ms-large")
		})
	}
}

type cost struct{ seconds, bytes float64 }

// measure returns the least cost of three runs.
func (c growthCase) measure(b *testing.B, n int) (least cost) {
	for run := range 3 {
		job := c.prepare(b, n)
		var before, after runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&before)
		start := time.Now()
		job()
		seconds := time.Since(start).Seconds()
		runtime.ReadMemStats(&after)
		if run == 0 || seconds < least.seconds {
			least = cost{seconds, float64(after.TotalAlloc - before.TotalAlloc)}
		}
	}
	return least
}

// once enters one form after a model. N stands for the size.
func once(model, form string) func(*testing.B, int) func() {
	return func(b *testing.B, n int) func() { return atThePrompt(b, n, model, form) }
}

// entering enters each of some forms N times after a model, as a pipe would. I counts the times.
func entering(model string, forms ...string) func(*testing.B, int) func() {
	return func(b *testing.B, n int) func() {
		var text strings.Builder
		for _, form := range forms {
			for i := range n {
				text.WriteString(strings.ReplaceAll(form, "[I]", "["+strconv.Itoa(i+1)+"]") + "\n")
			}
		}
		return atThePrompt(b, n, model, text.String())
	}
}

func atThePrompt(b *testing.B, n int, model, forms string) (job func()) {
	s := NewSession(session.Options{})
	if err := s.RunText(b.Context(), "model", fmt.Sprintf("N := %d\n(%s)", n, model)); err != nil {
		b.Fatal(session.Describe(err))
	}
	mayFail := strings.Contains(b.Name(), "failing")
	return func() {
		for f, err := range s.Forms("prompt", 1, forms) {
			if err == nil {
				_, err = s.Enter(b.Context(), f)
			}
			if (err != nil) != mayFail {
				b.Fatalf("%s: %v", f.Text, err)
			}
		}
	}
}

func flatZincChain(b *testing.B, n int) (job func()) {
	var text strings.Builder
	for i := range n {
		fmt.Fprintf(&text, "var 0..%d: x%d;\n", 2*n, i)
	}
	for i := 1; i < n; i++ {
		fmt.Fprintf(&text, "constraint int_lin_le([1, -1], [x%d, x%d], -1);\n", i-1, i)
	}
	text.WriteString("solve satisfy;")
	return func() {
		var out strings.Builder
		program := flatzinc.Program{Stdin: strings.NewReader(text.String()), Stdout: &out, Stderr: io.Discard, Decode: func(b []byte) string { return string(b) }}
		if flatzinc.Main(b.Context(), []string{"-"}, program) != 0 || !strings.Contains(out.String(), "----------") {
			b.Fatalf("no solution: %s", out.String())
		}
	}
}
