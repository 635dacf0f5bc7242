package flatzinc

import (
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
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

// TestLibraryWithMiniZinc compares each of our global constraints with MiniZinc's own decomposition.
func TestLibraryWithMiniZinc(t *testing.T) {
	if _, err := exec.LookPath("minizinc"); err != nil {
		t.Skip("minizinc is not installed")
	}
	installAtHome(t)
	solutions := func(t *testing.T, k int, flags ...string) []string {
		t.Helper()
		args := append(flags, "--solver", "chocorepl", "-a", "-D", fmt.Sprint("k=", k), "testdata/globals.mzn")
		output, err := exec.CommandContext(t.Context(), "minizinc", args...).CombinedOutput()
		text, complete := strings.CutSuffix(strings.ReplaceAll(string(output), "\r", ""), "----------\n==========\n")
		if err != nil || !complete {
			t.Fatalf("%v: %s", err, output)
		}
		return slices.Sorted(strings.SplitSeq(text, "----------\n"))
	}
	for k := 1; k <= 13; k++ {
		t.Run(fmt.Sprint(k), func(t *testing.T) {
			t.Parallel()
			if got, want := solutions(t, k), solutions(t, k, "-G", "std"); !slices.Equal(got, want) {
				t.Errorf("got %q, want %q", got, want)
			}
		})
	}
}
