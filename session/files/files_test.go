package files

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

func TestDiskReplacesOrLeavesWhole(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "model.choco")
	for _, text := range []string{"first", "second"} {
		if err := Write(Disk{}, path, writing(text, nil)); err != nil {
			t.Fatal(err)
		}
	}
	err := Write(Disk{}, path, writing(strings.Repeat("x", 100_000), errors.New("no space left")))
	if err == nil || err.Error() != "cannot write "+path+": no space left" {
		t.Errorf("the failure reads %v", err)
	}
	if text, err := Read(Disk{}, path); text != "second" {
		t.Errorf("the file holds %.20q, %v", text, err)
	}
	if entries, _ := os.ReadDir(dir); len(entries) != 1 {
		t.Errorf("the folder holds %v", entries)
	}
	if err := Write(Disk{}, filepath.Join(dir, "absent", "f"), writing("", nil)); !errors.Is(err, os.ErrNotExist) || strings.Contains(err.Error(), ".tmp") {
		t.Errorf("a missing folder gives %v", err)
	}
}

func TestDiskKeepsLinksAndModes(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("needs symbolic links and file modes")
	}
	dir := t.TempDir()
	target, link := filepath.Join(dir, "target"), filepath.Join(dir, "link")
	if err := errors.Join(os.WriteFile(target, nil, 0o600), os.Symlink(target, link), Write(Disk{}, link, writing("new", nil))); err != nil {
		t.Fatal(err)
	}
	info, err := os.Stat(target)
	if err != nil || info.Size() != 3 || info.Mode().Perm() != 0o600 {
		t.Errorf("the target is %v, %v", info, err)
	}
}

func TestMemoryKeepsWhatIsWritten(t *testing.T) {
	m := NewMemory()
	if err := Write(m, "./data/a.txt", writing("one", nil)); err != nil {
		t.Fatal(err)
	}
	port, err := m.Create("/data/a.txt", true)
	if err != nil {
		t.Fatal(err)
	}
	if err := errors.Join(writing(" two", nil)(port), port.Close()); err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{"data", "data/a.txt/b", "data/a.txt"} {
		if Write(m, name, writing("lost", errors.New("stopped"))) == nil || name != "data/a.txt" && m.Put(name, nil) == nil {
			t.Errorf("%s was written", name)
		}
	}
	if text, err := Read(m, "data/../data/a.txt"); text != "one two" || len(m.Names()) != 1 {
		t.Errorf("the file holds %q, %v, among %v", text, err, m.Names())
	}
}

func TestFolderReadsOnlyItself(t *testing.T) {
	dir := t.TempDir()
	data, beside := filepath.Join(dir, "data"), filepath.Join(dir, "beside")
	if err := errors.Join(os.Mkdir(data, 0o700), os.WriteFile(filepath.Join(data, "a"), []byte("in"), 0o600), os.WriteFile(beside, nil, 0o600)); err != nil {
		t.Fatal(err)
	}
	_ = os.Symlink(beside, filepath.Join(data, "link")) // where there are no links, it is missing
	folder := Folder(data)
	if text, err := Read(folder, "./a"); text != "in" {
		t.Errorf("a holds %q, %v", text, err)
	}
	for _, name := range []string{"../beside", beside, "link"} {
		if _, err := Read(folder, name); err == nil {
			t.Errorf("%s was read", name)
		}
	}
	if err := Write(folder, "a", writing("", nil)); !errors.Is(err, ErrReadOnly) {
		t.Errorf("writing gives %v", err)
	}
}
