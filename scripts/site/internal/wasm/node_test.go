//go:build browser

package wasm

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

func output(t *testing.T, environment []string, tool string, args ...string) string {
	t.Helper()
	command := exec.Command(tool, args...)
	command.Env = environment
	printed, err := command.CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%s", command, err, printed)
	}
	return string(printed)
}

func TestImprovedProgramDoesTheSameUnderNode(t *testing.T) {
	path := filepath.Join(t.TempDir(), "resume.wasm")
	output(t, append(os.Environ(), "GOOS=js", "GOARCH=wasm"), "go", "build", "-o", path, "./testdata/resume")
	launcher := filepath.Join(strings.TrimSpace(output(t, nil, "go", "env", "GOROOT")), "lib", "wasm", "wasm_exec_node.js")
	want := output(t, []string{}, "node", launcher, path) // Go has little room for an environment

	module, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	improved, err := Improve(module)
	if err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, improved, 0o666); err != nil {
		t.Fatal(err)
	}
	if got := output(t, []string{}, "node", launcher, path); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
	if before, after := sectionSize(module, codeSection), sectionSize(improved, codeSection); after > before*97/100 {
		t.Errorf("the code went from %d bytes to %d: has Go changed the form of its functions?", before, after)
	}
}

func sectionSize(module []byte, wanted byte) int {
	for r := (&reader{rest: module[headerSize:]}); r.more(); {
		id, content := r.byte(), r.sized()
		if id == wanted {
			return len(content)
		}
	}
	return 0
}
