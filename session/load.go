package session

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/chocorepl/chocorepl/session/limit"
	"github.com/chocorepl/chocorepl/session/syntax"
	"github.com/chocorepl/chocorepl/session/value"
)

// A script is a file on disk, or in fsys if that is not nil.
type script struct {
	fsys fs.FS
	path string
}

func (s script) open() (fs.File, error) {
	if s.fsys != nil {
		return s.fsys.Open(s.path)
	}
	return os.Open(s.path)
}

func (s script) stat() (fs.FileInfo, error) {
	if s.fsys != nil {
		return fs.Stat(s.fsys, s.path)
	}
	return os.Stat(s.path)
}

func (s script) same(other script) bool {
	if s.fsys != nil || other.fsys != nil {
		return s.fsys != nil && other.fsys != nil && s.path == other.path
	}
	a, errA := s.stat()
	b, errB := other.stat()
	return errA == nil && errB == nil && os.SameFile(a, b)
}

// find returns the first place that holds a file, trying each extension, and
// the spellings that a path takes on its way from another system.
func find(places []script, extensions ...string) (script, bool) {
	for _, place := range places {
		slashed := strings.ReplaceAll(place.path, `\`, "/")
		for _, spelling := range slices.Compact([]string{place.path, slashed, norm.NFC.String(slashed), norm.NFD.String(slashed)}) {
			for _, extension := range extensions {
				candidate := script{place.fsys, spelling + extension}
				if info, err := candidate.stat(); err == nil && !info.IsDir() {
					return candidate, true
				}
			}
		}
	}
	return places[len(places)-1], false
}

// placesFor lists where a name may lead from the calling file: beside it, then the current folder.
func (s *Session) placesFor(caller *syntax.File, name string) ([]script, error) {
	var places []script
	if fsys := s.embedded[caller]; fsys != nil {
		places = append(places, script{fsys, path.Join(path.Dir(caller.Name), name)})
	} else if caller != nil && !filepath.IsAbs(name) {
		places = append(places, script{path: filepath.Join(filepath.Dir(caller.Name), name)})
	}
	if err := s.CheckFiles(); err != nil {
		if s.embedded[caller] == nil {
			return nil, err
		}
		return places, nil
	}
	return append(places, script{path: name}), nil
}

// Locate returns the path of a file on disk that a call names: beside the
// calling script if it is there, and otherwise as given. It tries the name
// with each extension too, and checks NoFiles.
func (s *Session) Locate(call syntax.Span, name string, extensions ...string) (string, error) {
	if err := s.CheckFiles(); err != nil {
		return "", err
	}
	places, err := s.placesFor(call.File, name)
	if err != nil {
		return "", err
	}
	found, _ := find(slices.DeleteFunc(places, func(p script) bool { return p.fsys != nil }), append([]string{""}, extensions...)...)
	return found.path, nil
}

// Load runs a script on disk, trying the extensions .choco and .cl too. It
// works under NoFiles, which binds scripts only.
func (s *Session) Load(ctx context.Context, path string) error {
	return s.LoadFS(ctx, nil, path)
}

// LoadFS runs a script of fsys. Its own loads look in fsys first.
func (s *Session) LoadFS(ctx context.Context, fsys fs.FS, path string) error {
	_, err := s.loadScript(ctx, script{fsys, path}.completed())
	return err
}

// FindScript returns the path of the file that Load would run.
func FindScript(path string) string { return script{path: path}.completed().path }

// completed adds the extension that may have been left out of the name.
func (s script) completed() script {
	found, _ := find([]script{s}, "", ".choco", ".cl")
	return found
}

// LoadFrom is the language's load: it looks beside the calling script first,
// and returns the value of the last form.
func (s *Session) LoadFrom(call syntax.Span, name string) (value.Value, error) {
	places, err := s.placesFor(call.File, name)
	if err != nil {
		return nil, err
	}
	return s.load(s.interp.Context(), places)
}

// load tries the extensions first: a file with the bare name may be the data, or an executable.
func (s *Session) load(ctx context.Context, places []script) (value.Value, error) {
	found, _ := find(places, ".choco", ".cl", "")
	return s.loadScript(ctx, found)
}

func (s *Session) loadScript(ctx context.Context, found script) (value.Value, error) {
	if err := s.checkCycle(found); err != nil {
		return nil, err
	}
	text, err := found.read()
	if err != nil {
		return nil, err
	}
	file := syntax.NewFile(found.path, 1, text)
	if found.fsys != nil {
		s.embedded[file] = found.fsys
	}
	s.loading = append(s.loading, found)
	defer func() { s.loading = s.loading[:len(s.loading)-1] }()
	return s.runFile(ctx, file)
}

func (s *Session) checkCycle(next script) error {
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
	if s.Expect(file.Text); mentionsUndo(file.Text) { // its forms are then steps of their own, not parts of the load
		defer s.history.follow("")()
	}
	parser := syntax.NewParser(file, s.interp.Vocabulary)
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
	found := script{path: name}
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
