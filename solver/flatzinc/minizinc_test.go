package flatzinc

import (
	"context"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// TestMain lets MiniZinc run the test binary as the solver that it installs.
func TestMain(m *testing.M) {
	if len(os.Args) > 1 && os.Args[1] == "fzn" {
		os.Exit(Main(context.Background(), os.Args[2:], testProgram("", os.Stdout, os.Stderr)))
	}
	m.Run()
}

// installAtHome installs the solver for a new user, and returns the folder.
func installAtHome(t *testing.T) string {
	t.Helper()
	home := t.TempDir()
	for _, name := range []string{"HOME", "USERPROFILE", "APPDATA"} {
		t.Setenv(name, home)
	}
	t.Setenv("MZN_SOLVER_PATH", "")
	t.Setenv("GORACE", "atexit_sleep_ms=0")
	var stderr strings.Builder
	if Main(t.Context(), []string{"install"}, testProgram("", io.Discard, &stderr)) != 0 {
		t.Fatal(&stderr)
	}
	folder, _ := userFolder()
	return folder
}

func TestInstallReplacesAnOlderLibrary(t *testing.T) {
	folder := installAtHome(t)
	stale := filepath.Join(folder, libraryFolder, "fzn_gone.mzn")
	if err := os.WriteFile(stale, nil, 0o600); err != nil {
		t.Fatal(err)
	}
	var stdout strings.Builder
	status := Main(t.Context(), []string{"install", folder}, testProgram("", &stdout, &stdout))
	if _, err := os.Stat(stale); status != 0 || err == nil || !strings.Contains(stdout.String(), "MZN_SOLVER_PATH") {
		t.Errorf("got status %d and %s, and the stale file gives %v", status, &stdout, err)
	}
}

func TestMiniZincRunsTheInstalledSolver(t *testing.T) {
	if _, err := exec.LookPath("minizinc"); err != nil {
		t.Skip("minizinc is not installed")
	}
	installAtHome(t)
	run := exec.CommandContext(t.Context(), "minizinc", "--solver", "chocorepl", "-a", "-r", "-1", "-p", "0", "-")
	run.Stdin = strings.NewReader("var 1..3: x; constraint x * x = 4;")
	if output, err := run.CombinedOutput(); err != nil || strings.Join(strings.Fields(string(output)), " ") != "x = 2; ---------- ==========" {
		t.Errorf("got %v and %s", err, output)
	}
}
