package session

import (
	"io"

	"github.com/chocorepl/chocorepl/session/files"
	"github.com/chocorepl/chocorepl/session/syntax"
)

// CheckFiles returns an error if scripts may not touch files or the environment.
//
// Deprecated: the methods of Session and of Files check for themselves.
func (s *Session) CheckFiles() error {
	_, err := s.Files().Getenv("HOME")
	return err
}

// ReadFile returns the decoded text of a file on disk.
//
// Deprecated: use Session.ReadFile, Session.ReadScript or files.Read.
func ReadFile(path string) (string, error) { return files.Read(files.Disk{}, path) }

// WriteFile replaces a file on disk.
//
// Deprecated: use Session.WriteFile or files.Write.
func WriteFile(path string, write func(io.Writer) error) error {
	return files.Write(files.Disk{}, path, write)
}

// FindScript returns the path of the file on disk that Load would run.
//
// Deprecated: use Session.ReadScript.
func FindScript(path string) string { return place{files.Disk{}, path}.completed().path }

// Locate returns the path of a file that a call names.
//
// Deprecated: use Session.ReadFile.
func (s *Session) Locate(call syntax.Span, name string, extensions ...string) (string, error) {
	found, _ := find(s.placesFor(call.File, name), append([]string{""}, extensions...)...)
	return found.path, s.CheckFiles()
}
