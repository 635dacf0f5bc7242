// Package scripttest has what the tests of the builtins share: ways to run a script, and models to try.
package scripttest

import (
	"context"
	"os"
	"testing"
	"testing/fstest"

	"github.com/chocorepl/chocorepl/session"
)

// Eval evaluates each form of a text, and returns the last one's printed value.
func Eval(ctx context.Context, s *session.Session, source string) (last string, err error) {
	forms, err := s.Split("form", 1, source)
	for i := 0; i < len(forms) && err == nil; i++ {
		last, err = s.Eval(ctx, forms[i])
	}
	return last, err
}

// MustEval is Eval that ends the test at an error.
func MustEval(t *testing.T, s *session.Session, source string) string {
	t.Helper()
	last, err := Eval(t.Context(), s, source)
	if err != nil {
		t.Fatalf("%s\nin\n%s", session.Describe(err), source)
	}
	return last
}

// FolderOf holds each text under its name.
func FolderOf(files map[string]string) fstest.MapFS {
	folder := fstest.MapFS{}
	for name, text := range files {
		folder[name] = &fstest.MapFile{Data: []byte(text)}
	}
	return folder
}

// InFolder runs the test in a new folder that holds the given files.
func InFolder(t *testing.T, files map[string]string) {
	t.Chdir(t.TempDir())
	if err := os.CopyFS(".", FolderOf(files)); err != nil {
		t.Fatal(err)
	}
}

// SmallModel has a variable of each kind, a table and three methods for constraints to use.
const SmallModel = `
pb := makeProblem("p", 9)
x := makeIntVar(pb, 1, 3)
y := makeBoundIntVar(pb, 0, 2)
z := makeIntVar(pb, {-1, 1, 2})
s := makeSetVar(pb, 1, 2)
t := makeSetVar(pb, 2, 3)
T[i:(0 .. 2), j:(1 .. 2)] : integer := i - j
[odd(a:integer, b:integer) -> (a + b) mod 2 = 1]
[rising(l:list[integer]) -> l[1] < l[2]]
[low(l:list[IntVar]) -> setMax(l[1], 2)]
`
