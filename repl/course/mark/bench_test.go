package mark

import (
	"fmt"
	"os"
	"testing"
)

const queensStart = `[queens(n:integer) : list -> let pb := makeProblem("p"), q := makeIntVars(pb, "q", n, 1, n) in (`

// BenchmarkClass marks 200 answers on six and twenty queens, each in a process of its own. Half are right.
func BenchmarkClass(b *testing.B) {
	m := inProcess(b, queensStart+`for i in (1 .. n) for j in (i + 1 .. n)
  (post(pb, q[i] !== q[j], "columns"), post(pb, abs(q[i] - q[j]) !== j - i, "diagonals")), q)]
checkModel("six", 3, "queens(6)", queens(6)) checkModel("twenty", 2, "queens(20)", queens(20)) checkValue("eight", 1, "answer", 92)`)
	self, err := os.Executable()
	if err != nil {
		b.Fatal(err)
	}
	m.Start = InChildProcess([]string{self, asStudent}, b.TempDir(), DefaultMemoryBytes)
	const pairs = `for i in (1 .. n) for j in (i + 1 .. n) post(pb, list(q[i] !== q[j], q[i] !== q[j] + (j - i)%s))`
	right := fmt.Sprintf(pairs, ", q[i] !== q[j] - (j - i)")
	answers := []struct {
		posts string
		total float64
	}{
		{right, 6}, {"solve(pb, false), " + right, 6}, {fmt.Sprintf(pairs, ""), 1}, {right + ", post(pb, q[1] < q[n])", 1}, {"nil", 1},
		{`let up := makeIntVars(pb, "up", n, 2, 2 * n) in (for i in (1 .. n) post(pb, up[i] == q[i] + i), post(pb, allDifferent(up))),
post(pb, list(allDifferent(q), allDifferent(list{q[i] - i | i in (1 .. n)})))`, 6},
	}
	class := make([]Submission, 200)
	for i := range class {
		class[i].Scripts = []Script{{Name: "answer.choco", Text: queensStart + answers[i%len(answers)].posts + ", q)]\nanswer := 92"}}
	}
	for b.Loop() {
		reports, err := m.MarkAll(b.Context(), class, func(int) {})
		for i, r := range reports {
			if err != nil || r.Total() != answers[i%len(answers)].total {
				b.Fatal(r.Text(), err)
			}
		}
	}
}
