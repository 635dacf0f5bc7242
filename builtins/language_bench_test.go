package builtins

import (
	"strings"
	"testing"

	"github.com/chocorepl/chocorepl/session"
)

func BenchmarkLanguage(b *testing.B) {
	for _, bench := range []struct{ name, source string }{
		{"start", "1 + 1"},
		{"fib25", "[fib(n:integer) : integer -> if (n < 2) n else fib(n - 1) + fib(n - 2)] fib(25)"},
		{"millionTurns", "let s := 0, l := list!(1 .. 1000) in for i in (1 .. 1000) for j in (1 .. 1000) s :+ l[j] * i"},
		{"millionCalls", `Box <: ephemeral_object(n:integer = 1)
			[+(a:Box, k:integer) -> a] [!==(a:Box, b:Box) -> true] [keep(n:integer, c:boolean) : void -> nil]
			let l := list{Box() | i in (1 .. 1000)} in for i in (1 .. 1000) for j in (1 .. 1000) keep(0, l[i] !== l[j] + (i - j))`},
		{"millionCells", "T[i:(1 .. 1000), j:(1 .. 1000)] : integer := 0\nfor i in (1 .. 1000) for j in (1 .. 1000) T[i, j] :+ i"},
		{"caught100k", "[fail() -> contradiction!()] for i in (1 .. 100000) try fail() catch contradiction 0"},
		{"forms10k", "x := 1\n" + strings.Repeat("x := max(x + 1, 3 * 2)\n", 10_000)},
		{"millionPosts", `let pb := makeProblem("many", 1415), v := list{makeIntVar(pb, 1, 2000) | i in (1 .. 1415)} in
			for i in (1 .. 1415) for j in (i + 1 .. 1415) post(pb, v[i] !== v[j] + (j - i))`},
		{"hundredThousandPosts", `let pb := makeProblem("many", 448), v := list{makeIntVar(pb, 1, 2000) | i in (1 .. 448)} in
			for i in (1 .. 448) for j in (i + 1 .. 448) post(pb, v[i] !== v[j] + (j - i))`},
		{"postedSum200k", `pb := makeProblem("sum", 1), x := makeIntVar(pb, 0, 1), post(pb, x` + strings.Repeat(" + 3 * x", 200_000) + " > 0), propagate(pb)"},
		{"sum200k", "x := 1\nx" + strings.Repeat(" + 3 * x", 200_000)},
	} {
		b.Run(bench.name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if err := NewSession(session.Options{}).RunText(b.Context(), bench.name, bench.source); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
