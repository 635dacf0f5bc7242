package mark

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/chocorepl/chocorepl/builtins"
	"github.com/chocorepl/chocorepl/session"
)

// randomPosts returns a few constraints on the outputs v and the helpers h.
func randomPosts(random *rand.Rand, n int) (text string) {
	templates := []string{
		"V < V", "V !== V + 1", "V + V >= 1", "H == V + V", "V - H == V", "H == V * V", "H == V / V", "2 * H == V + V", "H <= V", "H !== V", "H + H >= V",
		"(B == 1) ifOnlyIf (V <= V)", "B + V >= 1", "(B == 1) implies (V == 0)", "allDifferent(list(V, V, H))", "sum(list(V, V, V, H)) <= 4",
		"(V > 0) and (V < 2)", "V == max(list(H, V))", "getNth(list(1, 0), V) == B", "feasTestConstraint(list(V, H), lambda[(l:list) l[1] != 2 * l[2]])",
	}
	for range n {
		text += "post(pb, "
		for _, r := range templates[random.IntN(len(templates))] {
			switch r {
			case 'V':
				text += fmt.Sprintf("v[%d]", 1+random.IntN(3))
			case 'H':
				text += fmt.Sprintf("h[%d]", 1+random.IntN(2))
			case 'B':
				text += "b"
			default:
				text += string(r)
			}
		}
		text += ")\n"
	}
	return text
}

// solutionsOf tries every value of the outputs in turn.
func solutionsOf(t *testing.T, model string) string {
	const list = `list{t in list{list(i, j, k) | i in (-1 .. 2), j in (-1 .. 2), k in (-1 .. 2)} |
  let holds := (pushWorld(pb), for i in (1 .. 3) setVal(v[i], t[i]), solve(pb, false)) in (setWorld(pb, 0), holds)}`
	var out strings.Builder
	if err := builtins.NewSession(session.Options{Out: &out}).RunText(t.Context(), "model", model+"print("+list+")"); err != nil {
		t.Fatal(session.Describe(err))
	}
	return out.String()
}

// Most students' models are the teacher's and one constraint more or less, so that many are nearly or quite the same.
func TestVerdictsAgreeWithEnumeration(t *testing.T) {
	const variables = `pb :: makeProblem("p") v :: makeIntVars(pb, "v", 3, -1, 2) h :: makeIntVars(pb, "h", 2, -2, 4) b :: makeBoolVar(pb, "b")` + "\n"
	same := 0
	const rounds = 150
	for seed := range uint64(rounds) {
		random := rand.New(rand.NewPCG(seed, 0))
		shared := randomPosts(random, random.IntN(3))
		teacher, student := variables+shared+randomPosts(random, random.IntN(2)), variables+randomPosts(random, 1)+shared
		want := solutionsOf(t, teacher) == solutionsOf(t, student)
		got := inProcess(t, teacher+`checkModel("c", 1, "v", v)`).report(t, student)
		if got.Passed() != want || !strings.Contains(got.Text(), "proved") && !strings.Contains(got.Text(), "allows") && !strings.Contains(got.Text(), "forbids") {
			t.Errorf("seed %d: the teacher's\n%sand the student's\n%sget %s", seed, teacher, student, got.Text())
		}
		if want {
			same++
		}
	}
	if same < rounds/10 || same > rounds*9/10 {
		t.Errorf("%d of %d pairs are the same, which tests too little", same, rounds)
	}
}
