package session

import (
	"bufio"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/chocorepl/chocorepl/session/limit"
	"github.com/chocorepl/chocorepl/session/syntax"
)

// CheckFiles returns an error if scripts may not touch files or the environment.
// Every builtin that would must ask first.
func (s *Session) CheckFiles() error {
	if s.interp.Options.NoFiles {
		return errors.New("access to files and to the environment is turned off (--no-files)")
	}
	return nil
}

// Decode turns UTF-8, UTF-16 or Windows-1252 bytes into text with \n line ends.
func Decode(data []byte) string { return syntax.Decode(data) }

// ReadFile returns the decoded text of a file, within the limit on file size.
func ReadFile(path string) (string, error) { return script{path: path}.read() }

func (s script) read() (string, error) {
	file, err := s.open()
	if err != nil {
		return "", fileError("read", s.path, err)
	}
	defer func() { _ = file.Close() }() // only read from
	data, err := io.ReadAll(io.LimitReader(file, limit.TextBytes+1))
	if err == nil && len(data) > limit.TextBytes {
		err = &limit.Error{What: "file size", Max: limit.TextBytes >> 20, Unit: "MB"}
	}
	if err != nil {
		return "", fileError("read", s.path, err)
	}
	return Decode(data), nil
}

// fileError names the user's path and the cause, without the system call or a temporary name.
func fileError(verb, path string, err error) error {
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		err = e.Err
	} else if e, ok := errors.AsType[*os.LinkError](err); ok {
		err = e.Err
	}
	return fmt.Errorf("cannot %s %s: %w", verb, path, err)
}

// WriteFile replaces path with what write produces, or else leaves it whole: the
// text goes to a new file beside it, which takes its name once it is on disk.
func WriteFile(path string, write func(io.Writer) error) error {
	target := path
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		target = resolved
	}
	var err error
	switch old, _ := os.Stat(target); {
	case old != nil && !old.Mode().IsRegular(): // a device or a pipe must not be replaced
		err = writeThrough(target, write)
	case old != nil && old.Mode().Perm()&0o200 == 0:
		err = fs.ErrPermission
	default:
		err = replace(target, old, write)
	}
	if err != nil {
		return fileError("write", path, err)
	}
	return nil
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
	if err = fill(file, write); err == nil {
		err = file.Sync()
	}
	if err = errors.Join(err, file.Close()); err != nil {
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
