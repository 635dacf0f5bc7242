package library_test

import (
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/chocorepl/chocorepl/builtins"
	"github.com/chocorepl/chocorepl/builtins/internal/scripttest"
	"github.com/chocorepl/chocorepl/session"
	"github.com/chocorepl/chocorepl/session/files"
)

func TestLoadLooksBesideTheCaller(t *testing.T) {
	folder := map[string]string{
		"app/main.choco":  `load("util"), load("sub/more")` + "\nlate()",
		"app/util.cl":     "princ(\"\xe9 \")\r\n",
		"app/sub/more.cl": `[late() -> load("last")]`,
		"app/sub/last":    `print(read(fopen("n.txt", "r")))`,
		"app/sub/n.txt":   "\xff\xfe4\x002\x00",
		"util.choco":      `error("the wrong one")`,
	}
	var out strings.Builder
	if err := builtins.NewSession(session.Options{Out: &out, Files: files.None{}}).LoadFS(t.Context(), scripttest.FolderOf(folder), "app/main"); err != nil {
		t.Error(err)
	}
	scripttest.InFolder(t, folder)
	if err := builtins.NewSession(session.Options{Out: &out}).Load(t.Context(), "app/main.choco"); err != nil {
		t.Error(err)
	}
	if out.String() != "é 42é 42" {
		t.Errorf("printed %q", &out)
	}
}

func TestLoadFaults(t *testing.T) {
	scripttest.InFolder(t, map[string]string{"a.choco": `load("b")`, "b.choco": `load("./a")`, "c.choco": `[f() -> load("d")] f()`, "d.choco": "1\n1 +* 2"})
	for path, want := range map[string]string{
		"a": "b.choco:1:1: error: these files load one another in a cycle: a.choco -> b.choco -> a.choco",
		"c": "d.choco:2:4: error: expected an expression",
		"e": "error: cannot read e: ",
	} {
		err := builtins.NewSession(session.Options{}).Load(t.Context(), path)
		if err == nil || !strings.HasPrefix(session.Describe(err), want) {
			t.Errorf("loading %s gives %v, want %s", path, err, want)
		}
	}
}

func TestModules(t *testing.T) {
	scripttest.InFolder(t, map[string]string{
		"init.cl": `(compiler.safety := 5)
			choco :: module(source = "v1.324", made_of = list("absent"))
			tools :: module(source = "lib\\tools", uses = list(choco), made_of = list("base"))
			app :: module(part_of = claire, source = ChocoInstallationDir / "apps", uses = list(tools, tools), made_of = list("one", "two"))`,
		"lib/tools/base.cl": `[tools/say(s:string) -> princ(s)] say("base ")`,
		"apps/one.cl":       `tools/say("one ")`,
		"apps/two.choco":    `app/say("two")`,
	})
	var out strings.Builder
	s := builtins.NewSession(session.Options{Out: &out})
	if err := s.LoadModule(t.Context(), "app"); err != nil || out.String() != "base one two" || s.PromptName() != "app" {
		t.Errorf("printed %q with the prompt %s, %v", &out, s.PromptName(), err)
	}
	if err := s.LoadModule(t.Context(), "absent"); err == nil || err.Error() != "init.cl declares no module absent" {
		t.Errorf("an unknown module gives %v", err)
	}
}

func TestAFileLeftOpenLosesNothing(t *testing.T) {
	scripttest.InFolder(t, nil)
	var out strings.Builder
	err := builtins.NewSession(session.Options{Out: &out}).RunText(t.Context(), "script", `
		let p := fopen("log", "w"), old := use_as_output(p) in (print(1), use_as_output(old), print(2), fclose(p))
		(use_as_output(fopen("log", "a")), print(3), exit(4))`)
	exit, _ := errors.AsType[*session.ExitError](err)
	if text, _ := files.Read(files.Disk{}, "log"); text != "13" || out.String() != "2" || exit == nil || exit.Status != 4 {
		t.Errorf("the file holds %q and the output %q, after %v", text, &out, err)
	}
}

func TestNoFiles(t *testing.T) {
	scripttest.InFolder(t, map[string]string{"f.choco": "1"})
	for _, source := range []string{
		`load("f")`, `fopen("f.choco", "r")`, `fopen("f.choco", "w")`, `getenv("PATH")`, `load(module(made_of = list("f")))`,
	} {
		err := builtins.NewSession(session.Options{Files: files.None{}}).RunText(t.Context(), "script", source)
		if err == nil || !strings.Contains(err.Error(), "--no-files") {
			t.Errorf("%s gives %v", source, err)
		}
	}
}

func TestLostOutputEndsTheForm(t *testing.T) {
	r, w := io.Pipe()
	if err := r.Close(); err != nil {
		t.Fatal(err)
	}
	err := builtins.NewSession(session.Options{Out: w}).RunText(t.Context(), "script", "while true try print(1) catch any nil")
	if !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("got %v", err)
	}
}

func TestSeedFixesTheRandomNumbers(t *testing.T) {
	draw := func(seed int64) string {
		text, _ := scripttest.Eval(t.Context(), builtins.NewSession(session.Options{Seed: seed}), "random(10 ^ 15)")
		return text
	}
	if first, again, other := draw(1), draw(1), draw(2); first != again || first == other {
		t.Errorf("seeds 1, 1 and 2 give %s, %s and %s", first, again, other)
	}
}
