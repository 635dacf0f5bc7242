// Package files is what a program can reach outside its session: the disk, files
// in memory, a folder that can only be read, or nothing. It serves the chocorepl
// program and is not a stable API.
package files

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/chocorepl/chocorepl/session/limit"
	"github.com/chocorepl/chocorepl/session/syntax"
)

// A System holds files. Names are paths as a user writes them. What it does not allow
// it refuses itself, so no caller has to ask first.
type System interface {
	Open(name string) (fs.File, error)
	Stat(name string) (fs.FileInfo, error)
	ReadDir(name string) ([]fs.DirEntry, error)
	// Create opens a file to write, from its start or after its end.
	Create(name string, appending bool) (io.WriteCloser, error)
	// Replace gives a file what write produces, or else leaves it whole.
	Replace(name string, write func(io.Writer) error) error
	// Getenv returns an environment variable, or "".
	Getenv(name string) (string, error)
}

// Read returns the decoded text of a file, within the limit on file size.
func Read(system System, name string) (string, error) {
	data, err := ReadBytes(system, name)
	return syntax.Decode(data), err
}

// ReadBytes returns a file as it is, within the limit on file size.
func ReadBytes(system System, name string) ([]byte, error) {
	file, err := system.Open(name)
	if err != nil {
		return nil, Error("read", name, err)
	}
	defer func() { _ = file.Close() }() // only read from
	data, err := io.ReadAll(io.LimitReader(file, limit.TextBytes+1))
	if err == nil && len(data) > limit.TextBytes {
		err = errTooLarge()
	}
	if err != nil {
		return nil, Error("read", name, err)
	}
	return data, nil
}

func errTooLarge() error {
	return &limit.Error{What: "file size", Max: limit.TextBytes >> 20, Unit: "MB"}
}

// Write is [System.Replace] with an error worded for the user.
func Write(system System, name string, write func(io.Writer) error) error {
	if err := system.Replace(name, write); err != nil {
		return Error("write", name, err)
	}
	return nil
}

// Error names the user's path and the cause, without the system call or a temporary name.
func Error(verb, name string, err error) error {
	if errors.Is(err, ErrNoAccess) {
		return ErrNoAccess
	}
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		err = e.Err
	} else if e, ok := errors.AsType[*os.LinkError](err); ok {
		err = e.Err
	}
	return fmt.Errorf("cannot %s %s: %w", verb, name, err)
}

// ErrNoAccess is the answer of None to everything.
var ErrNoAccess = errors.New("access to files and to the environment is turned off (--no-files)")

// None has no files and no environment.
type None struct{}

func (None) Open(string) (fs.File, error)                { return nil, ErrNoAccess }
func (None) Stat(string) (fs.FileInfo, error)            { return nil, ErrNoAccess }
func (None) ReadDir(string) ([]fs.DirEntry, error)       { return nil, ErrNoAccess }
func (None) Create(string, bool) (io.WriteCloser, error) { return nil, ErrNoAccess }
func (None) Replace(string, func(io.Writer) error) error { return ErrNoAccess }
func (None) Getenv(string) (string, error)               { return "", ErrNoAccess }
