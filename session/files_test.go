package session

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

func writing(text string, failure error) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return errors.Join(err, failure)
	}
}

func TestWriteFileReplacesOrLeavesWhole(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "model.choco")
	for _, text := range []string{"first", "second"} {
		if err := WriteFile(path, writing(text, nil)); err != nil {
			t.Fatal(err)
		}
	}
	err := WriteFile(path, writing(strings.Repeat("x", 100_000), errors.New("no space left")))
	if err == nil || err.Error() != "cannot write "+path+": no space left" {
		t.Errorf("the failure reads %v", err)
	}
	if text, err := ReadFile(path); text != "second" {
		t.Errorf("the file holds %.20q, %v", text, err)
	}
	if entries, _ := os.ReadDir(dir); len(entries) != 1 {
		t.Errorf("the folder holds %v", entries)
	}
	if err := WriteFile(filepath.Join(dir, "absent", "f"), writing("", nil)); !errors.Is(err, os.ErrNotExist) || strings.Contains(err.Error(), ".tmp") {
		t.Errorf("a missing folder gives %v", err)
	}
}

func TestWriteFileKeepsLinksAndModes(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("needs symbolic links and file modes")
	}
	dir := t.TempDir()
	target, link := filepath.Join(dir, "target"), filepath.Join(dir, "link")
	if err := errors.Join(os.WriteFile(target, nil, 0o600), os.Symlink(target, link), WriteFile(link, writing("new", nil))); err != nil {
		t.Fatal(err)
	}
	info, err := os.Stat(target)
	if err != nil || info.Size() != 3 || info.Mode().Perm() != 0o600 {
		t.Errorf("the target is %v, %v", info, err)
	}
}
