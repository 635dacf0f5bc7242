package files

import (
	"bufio"
	"crypto/rand"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// Disk is the files and the environment of the process.
type Disk struct{}

func (Disk) Open(name string) (fs.File, error)          { return os.Open(name) }
func (Disk) Stat(name string) (fs.FileInfo, error)      { return os.Stat(name) }
func (Disk) ReadDir(name string) ([]fs.DirEntry, error) { return os.ReadDir(name) }
func (Disk) Getenv(name string) (string, error)         { return os.Getenv(name), nil }

// Create opens a file to write.
func (Disk) Create(name string, appending bool) (io.WriteCloser, error) {
	start := os.O_TRUNC
	if appending {
		start = os.O_APPEND
	}
	return os.OpenFile(name, os.O_WRONLY|os.O_CREATE|start, 0o666)
}

// Replace writes to a new file beside the old, which takes its name once it is on disk.
func (Disk) Replace(name string, write func(io.Writer) error) error {
	if resolved, err := filepath.EvalSymlinks(name); err == nil {
		name = resolved
	}
	old, _ := os.Stat(name) // nil if there is none
	switch {
	case old != nil && !old.Mode().IsRegular(): // a device or a pipe must not be replaced
		return writeThrough(name, write)
	case old != nil && old.Mode().Perm()&0o200 == 0:
		return fs.ErrPermission
	}
	return replace(name, old, write)
}

func writeThrough(path string, write func(io.Writer) error) error {
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	return errors.Join(fill(file, write), file.Close())
}

func replace(path string, old fs.FileInfo, write func(io.Writer) error) error {
	mode := fs.FileMode(0o666)
	if old != nil {
		mode = old.Mode().Perm()
	}
	temporary := filepath.Join(filepath.Dir(path), ".chocorepl-"+rand.Text()[:10]+".tmp")
	file, err := os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return err
	}
	defer func() { _ = os.Remove(temporary) }() // it is gone already if all went well
	if old != nil {
		_ = file.Chmod(mode) // undoes the umask, where the file system has modes
	}
	err = fill(file, write)
	if err == nil {
		err = file.Sync()
	}
	if err := errors.Join(err, file.Close()); err != nil {
		return err
	}
	return os.Rename(temporary, path)
}

func fill(file *os.File, write func(io.Writer) error) error {
	buffered := bufio.NewWriter(file)
	if err := write(buffered); err != nil {
		return err
	}
	return buffered.Flush()
}
