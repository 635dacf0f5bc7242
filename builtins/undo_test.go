package builtins

import (
	"errors"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/chocorepl/chocorepl/builtins/internal/scripttest"
	"github.com/chocorepl/chocorepl/session"
	"github.com/chocorepl/chocorepl/session/eval"
)

const undoPrelude = scripttest.Prelude + `p := makeProblem("p")
v1 := makeIntVar(p, 0, 3)
v2 := makeIntVar(p, {-1, 1, 2})
v3 := makeBoundIntVar(p, 0, 3)
s1 := makeSetVar(p, 1, 2)
s2 := makeSetVar(p, 2, 3)
algo := makeGlobalSearchSolver(true)
best := makeGlobalSearchMaximizer(v1 + v3)
(attach(algo, p), attach(best, p))
[look() -> list(world?(), p.constraints, p.vars, p.setVars)]
`

const askAll = "for v in p.vars /+ p.setVars why(v)"

var (
	changingForms = []string{
		"post(p, C)", "post(p, C)", "(post(p, C), propagate(p))", "propagate(p)", "step(p)", "step(p)", "step(p, 1)", "step(p, 2)", "setVal(V, N)", "remVal(V, N)", "setIn(S, 2)",
		"pushWorld(p)", "solve(p)", "maximize(p, T)", "solve(p, makeFreeSearch())", "step(algo)", "step(algo)", "next(algo)", "step(best)", "run(best)",
		"retract(p, p.constraints[1])", "setPassive(last(p.constraints))", "(setMaxNbLocalMoves(p, 5), move(p))", "(propagate(p), step(algo), 1 / 0)",
	}
	askingForms = []string{"why()", "why(V, N)", "conflict(p)", "repair(p)", "compare(p, list(algo, best))", "showTree(algo)", "showConstraints(p)", "showQueue(p)"}
)

// A promptUser enters forms, which may fail, though never through a fault of ours.
type promptUser struct {
	t       *testing.T
	session *session.Session
	out     strings.Builder
	typed   string
}

func (u *promptUser) enter(text string) (printed string, err error) {
	u.t.Helper()
	if u.out.Reset(); text != "look()" && text != askAll {
		u.typed += text + "\n"
	}
	for f, err := range u.session.Forms("test", 1, text) {
		var value string
		if err == nil {
			value, err = u.session.Enter(u.t.Context(), f)
		}
		if _, ours := errors.AsType[*eval.InternalError](err); ours {
			u.t.Fatalf("%v, after\n%s", err, u.typed)
		} else if err != nil {
			return "", err
		}
		u.out.WriteString(value)
	}
	return u.out.String(), nil
}

func (u *promptUser) look() string {
	u.t.Helper()
	seen, err := u.enter("look()")
	if err == nil {
		_, err = u.enter(askAll)
	}
	if err != nil {
		u.t.Fatalf("%v, after\n%s", err, u.typed)
	}
	return seen
}

func (u *promptUser) sees(want string) {
	u.t.Helper()
	if got := u.look(); got != want {
		u.t.Fatalf("after\n%sgot\n%s\nwant\n%s", u.typed, got, want)
	}
}

// Whatever the constraints, a question or a failed form changes nothing, and undo retraces each step.
func TestUndoRetracesARandomSession(t *testing.T) {
	for seed := range len(scripttest.Constraints) {
		rng := rand.New(rand.NewPCG(uint64(seed), 2))
		u := &promptUser{t: t}
		u.session = NewSession(session.Options{Out: &u.out})
		if _, err := u.enter(undoPrelude + scripttest.Expand(rng, "post(p, "+scripttest.Constraints[seed%len(scripttest.Constraints)]+")", 1)); err != nil {
			t.Fatal(session.Describe(err))
		}
		looks := []string{u.look()}
		for range 8 {
			if _, err := u.enter(scripttest.Expand(rng, changingForms[rng.IntN(len(changingForms))], 1)); err == nil {
				looks = append(looks, u.look())
			}
			_, _ = u.enter(scripttest.Expand(rng, askingForms[rng.IntN(len(askingForms))], 0))
			u.sees(looks[len(looks)-1])
		}
		for ; len(looks) > 1; looks = looks[:len(looks)-1] {
			_, _ = u.enter("undo()")
			u.sees(looks[len(looks)-2])
		}
	}
}
