package builtins

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/chocorepl/chocorepl/builtins/internal/scripttest"
	"github.com/chocorepl/chocorepl/session"
	"github.com/chocorepl/chocorepl/session/files"
)

// Fewer counts on being told of each fixed variable, and adds to its stored count at every awake: it is
// right only if the solver takes its count back before it wakes it again. Gap has no testIfSatisfied.
const ownConstraints = `
Fewer <: LargeIntConstraint(seen:boolean[], zeros:integer = 0, awakened:integer = 0)
store(zeros, awakened)
[fewer(l:list, n:integer) -> Fewer(vars = l, cste = n, seen = make_array(length(l), boolean, false))]
[awake(c:Fewer) -> c.awakened :+ 1, assert(c.awakened = 1), for i in (1 .. c.nbVars) awakeOnInst(c, i), constAwake(c, false)]
[awakeOnInst(c:Fewer, i:integer) -> if (c.vars[i].value = 0 & not(c.seen[i]))
   (store(c.seen, i, true, true), c.zeros :+ 1, constAwake(c, false))]
[propagate(c:Fewer) -> if (c.zeros > c.cste) raiseContradiction(c)
   else if (c.zeros = c.cste) (for i in (1 .. c.nbVars) (if not(c.seen[i]) removeVal(c.vars[i], 0, c.indices[i])), setPassive(c))]
[testIfSatisfied(c:Fewer) -> size({i in (1 .. c.nbVars) | c.vars[i].value = 0}) <= c.cste]
Gap <: BinIntConstraint()
[awakeOnInf(c:Gap, i:integer) -> if (i = 1) updateInf(c.v2, c.v1.inf + c.cste, c.idx2)]
[awakeOnSup(c:Gap, i:integer) -> if (i = 2) updateSup(c.v1, c.v2.sup - c.cste, c.idx1)]
[gap(a:IntVar, b:IntVar, n:integer) -> Gap(v1 = a, v2 = b, cste = n)]
`

const theirBuiltinTwins = `
[fewer(l:list, n:integer) -> occur(0, l) <= n]
[gap(a:IntVar, b:IntVar, n:integer) -> a + n <= b]
`

func randomOwnConstraint(random *rand.Rand, depth int) string {
	v := random.Perm(4)
	part := func() string { return randomOwnConstraint(random, depth-1) }
	switch kind := random.IntN(3 + 4*depth); kind {
	case 0:
		return fmt.Sprintf("fewer(list(v[%d], v[%d], v[%d]), %d)", v[0]+1, v[1]+1, v[2]+1, random.IntN(3))
	case 1:
		return fmt.Sprintf("gap(v[%d], v[%d], %d)", v[0]+1, v[1]+1, random.IntN(4)-2)
	case 2:
		return fmt.Sprintf("(v[%d] !== v[%d])", v[0]+1, v[1]+1)
	case 3:
		return "(" + part() + " or " + part() + ")"
	case 4:
		return "(" + part() + " ifOnlyIf " + part() + ")"
	case 5:
		return "ifThen(" + part() + ", " + part() + ")"
	default:
		return "opposite(" + part() + ")"
	}
}

func TestOwnConstraintsAgreeWithBuiltinOnes(t *testing.T) {
	const count = `
[count(pb:Problem, learning:boolean) -> let algo := makeGlobalSearchSolver(true), depth := world?() in
   (setLearning(algo, learning), attach(algo, pb), run(algo), backtrack(depth), getNbSol(algo))]
pb := makeProblem("p")
v := list{makeIntVar(pb, -1, 2) | i in (1 .. 4)}
`
	for seed := range uint64(40) {
		random := rand.New(rand.NewPCG(seed, 0))
		own, twin := NewSession(session.Options{Files: files.NewMemory()}), NewSession(session.Options{})
		scripttest.MustEval(t, own, ownConstraints+count)
		scripttest.MustEval(t, twin, theirBuiltinTwins+count)
		var forms []string
		both := func(form string) (string, string) {
			forms = append(forms, form)
			return scripttest.MustEval(t, own, form), scripttest.MustEval(t, twin, form)
		}
		agree := func(form string) {
			if got, want := both(form); got != want {
				t.Fatalf("seed %d gave %s, not %s, after\n%s", seed, got, want, strings.Join(forms, "\n"))
			}
		}
		for range 5 {
			both("(post(pb, " + randomOwnConstraint(random, random.IntN(2)) + "), try propagate(pb) catch contradiction nil)")
			switch random.IntN(5) {
			case 0:
				both("undo()")
			case 1:
				both("try retract(pb, pb.constraints[1]) catch contradiction nil")
			case 2:
				agree("length(conflict(pb)) = 0")
			case 3:
				both("(post(pb, v[1] < 9), try step(pb) catch contradiction nil)")
			}
			agree(fmt.Sprintf("count(pb, %t)", random.IntN(2) == 0))
		}
	}
}

func TestOwnConstraintIsSavedWithItsMethods(t *testing.T) {
	folder := files.NewMemory()
	scripttest.MustEval(t, NewSession(session.Options{Files: folder}), ownConstraints+`
pb := makeProblem("p")
v := list{makeIntVar(pb, -1, 2) | i in (1 .. 3)}
(post(pb, list(fewer(v, 0), gap(v[1], v[2], 1) or gap(v[2], v[3], 9))), propagate(pb), saveProblem(pb, "own.choco"))`)
	got := scripttest.MustEval(t, NewSession(session.Options{Files: folder}), `p := loadProblem("own.choco")
(solve(p, true), p.nbSol)`)
	if got != "9" {
		t.Errorf("the loaded problem has %s solutions, not 9", got)
	}
}

func TestOnlyThePromptWarnsOfAFullProblem(t *testing.T) {
	const source = `let pb := makeProblem("small", 1) in (makeConstantIntVar(pb, 1), makeIntVar(pb, 1, 2), makeIntVar(pb, 1, 2))`
	var warnings strings.Builder
	s := NewSession(session.Options{Err: &warnings})
	if scripttest.MustEval(t, s, source); warnings.Len() > 0 {
		t.Errorf("a script was warned: %s", &warnings)
	}
	forms, _ := s.Split("form", 1, source)
	if _, err := s.Enter(t.Context(), forms[0]); err != nil || !strings.Contains(warnings.String(), "small was made for 1 variable and now has more") {
		t.Errorf("the prompt gave %v and the warnings %q", err, &warnings)
	}
}
