package session

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"slices"
	"strings"

	"github.com/chocorepl/chocorepl/session/files"
	"github.com/chocorepl/chocorepl/session/limit"
	"github.com/chocorepl/chocorepl/session/syntax"
	"github.com/chocorepl/chocorepl/session/value"
)

// Load runs a script that the front end names, trying the extensions .choco and .cl too.
func (s *Session) Load(ctx context.Context, path string) error {
	_, err := s.loadScript(ctx, place{s.interp.Options.Scripts, path}.completed())
	return err
}

// LoadFS runs a script of fsys. The files that it names are looked for in fsys first.
func (s *Session) LoadFS(ctx context.Context, fsys fs.FS, path string) error {
	_, err := s.loadScript(ctx, place{files.ReadOnly(fsys), path}.completed())
	return err
}

// ReadScript returns the whole path and the text of the script that Load would run.
func (s *Session) ReadScript(name string) (path, text string, err error) {
	found := place{s.interp.Options.Scripts, name}.completed()
	text, err = found.read()
	return found.path, text, err
}

// completed adds the extension that may have been left out of the name.
func (p place) completed() place {
	found, _ := find([]place{p}, "", ".choco", ".cl")
	return found
}

// LoadFrom is the language's load: it looks beside the calling script first,
// and returns the value of the last form.
func (s *Session) LoadFrom(call syntax.Span, name string) (value.Value, error) {
	return s.load(s.interp.Context(), s.placesFor(call.File, name))
}

// load tries the extensions first: a file with the bare name may be the data, or an executable.
func (s *Session) load(ctx context.Context, places []place) (value.Value, error) {
	found, _ := find(places, ".choco", ".cl", "")
	return s.loadScript(ctx, found)
}

func (s *Session) loadScript(ctx context.Context, found place) (value.Value, error) {
	if err := s.checkCycle(found); err != nil {
		return nil, err
	}
	text, err := found.read()
	if err != nil {
		return nil, err
	}
	file := syntax.NewFile(found.path, 1, text)
	if found.system != s.Files() && found.system != s.interp.Options.Scripts {
		s.embedded[file] = found.system
	}
	s.loaded[found] = true
	s.loading = append(s.loading, found)
	begun := s.begun // a module that the file leaves open ends with it
	defer func() { s.loading, s.begun = s.loading[:len(s.loading)-1], begun }()
	return s.runFile(ctx, file)
}

func (s *Session) checkCycle(next place) error {
	if len(s.loading) >= limit.Loads {
		return &limit.Error{What: "files loading one another", Max: limit.Loads, Unit: "files"}
	}
	start := slices.IndexFunc(s.loading, next.same)
	if start < 0 {
		return nil
	}
	var cycle []string
	for _, file := range s.loading[start:] {
		cycle = append(cycle, file.path)
	}
	return fmt.Errorf("these files load one another in a cycle: %s -> %s", strings.Join(cycle, " -> "), next.path)
}

// RunText runs every form of text, up to the first error.
func (s *Session) RunText(ctx context.Context, name, text string) error {
	_, err := s.runFile(ctx, syntax.NewFile(name, 1, text))
	return err
}

func (s *Session) runFile(ctx context.Context, file *syntax.File) (last value.Value, err error) {
	if IsSaved(file.Text) {
		return value.Nil, s.runSaved(ctx, file.Name, file.Text)
	}
	defer s.history.enterFile()()
	parser := syntax.NewParser(file, s.interp.Vocabulary)
	parser.Poll = s.interp.Polled(ctx).Err
	for {
		form, err := parser.Next()
		if errors.Is(err, io.EOF) {
			return last, nil
		}
		if err == nil {
			last, err = s.run(ctx, form)
		}
		if err != nil {
			return nil, err
		}
	}
}

// RunApart runs a text whose definitions stay its own, and returns the value of its last form.
func (s *Session) RunApart(name, text string) (last value.Value, err error) {
	found := place{s.Files(), name}
	if err := s.checkCycle(found); err != nil {
		return nil, err
	}
	s.loading = append(s.loading, found)
	defer func() { s.loading = s.loading[:len(s.loading)-1] }()
	err = s.interp.Apart(func() error {
		last, err = s.runFile(s.interp.Context(), syntax.NewFile(name, 1, text))
		return err
	})
	return last, err
}
