package repl

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"
)

func TestPromptsShareAHistory(t *testing.T) {
	path := filepath.Join(t.TempDir(), "history")
	var want []string
	var prompts sync.WaitGroup
	for p := range 4 {
		var own []string
		for i := range 25 {
			own = append(own, fmt.Sprintf("f(%d,\n\t\"é%d\")", p, i))
		}
		want = append(want, own...)
		prompts.Go(func() {
			for _, entry := range own {
				if err := appendHistory(path, entry); err != nil {
					t.Error(err)
				}
			}
		})
	}
	prompts.Wait()
	got, err := readHistory(path)
	slices.Sort(got)
	slices.Sort(want)
	if err != nil || !slices.Equal(got, want) {
		t.Errorf("got %q, %v; want %q", got, err, want)
	}
}

func TestHistoryIsTrimmedAndPrivate(t *testing.T) {
	var old strings.Builder
	for i := range historyLength {
		fmt.Fprintf(&old, "\"%d\"\n", i)
	}
	path := writeFile(t, "history", historyHeader+old.String())
	if err := appendHistory(path, "new"); err != nil {
		t.Fatal(err)
	}
	got, err := readHistory(path)
	if err != nil || len(got) != historyLength || got[0] != "1" || got[len(got)-1] != "new" {
		t.Errorf("got %q, %v", got, err)
	}
	if info, err := os.Stat(path); err != nil || runtime.GOOS != "windows" && info.Mode().Perm() != 0o600 {
		t.Errorf("got %v, %v", info, err)
	}
}

func TestForeignHistoryIsLeftAlone(t *testing.T) {
	const text = "# chocorepl history, format 2\nsomething new\n"
	path := writeFile(t, "history", text)
	if err := appendHistory(path, "x"); !errors.Is(err, errForeignHistory) {
		t.Errorf("got %v", err)
	}
	if data, _ := os.ReadFile(path); string(data) != text {
		t.Errorf("the file now holds %q", data)
	}
}
