package session

import (
	"io"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/chocorepl/chocorepl/session/files"
	"github.com/chocorepl/chocorepl/session/syntax"
)

// Decode turns UTF-8, UTF-16 or Windows-1252 bytes into text with \n line ends.
func Decode(data []byte) string { return syntax.Decode(data) }

// Files returns what the front end lets programs read and write.
func (s *Session) Files() files.System { return s.interp.Options.Files }

// ReadFile returns the path and the decoded text of the file that a call names. It looks beside
// the calling script, then in the current folder, and tries the name with each extension too.
func (s *Session) ReadFile(call syntax.Span, name string, extensions ...string) (path, text string, err error) {
	path, data, err := s.ReadBytes(call, name, extensions...)
	return path, Decode(data), err
}

// ReadBytes is ReadFile without the decoding.
func (s *Session) ReadBytes(call syntax.Span, name string, extensions ...string) (path string, data []byte, err error) {
	found, _ := find(s.placesFor(call.File, name), append([]string{""}, extensions...)...)
	data, err = files.ReadBytes(found.system, found.path)
	return found.path, data, err
}

// WriteFile replaces a file with what write produces, or else leaves it whole.
func (s *Session) WriteFile(name string, write func(io.Writer) error) error {
	return files.Write(s.Files(), name, write)
}

// HasLoaded reports whether the session has run the script at path, by Load or by a program's load.
func (s *Session) HasLoaded(path string) bool {
	for loaded := range s.loaded {
		if loaded.same(place{s.interp.Options.Scripts, path}) {
			return true
		}
	}
	return false
}

// A place is where a file may be.
type place struct {
	system files.System
	path   string
}

func (p place) read() (string, error) { return files.Read(p.system, p.path) }

func (p place) same(other place) bool {
	if p.system != other.system {
		return false
	}
	a, errA := p.system.Stat(p.path)
	b, errB := other.system.Stat(other.path)
	return errA == nil && errB == nil && (os.SameFile(a, b) || filepath.Clean(p.path) == filepath.Clean(other.path))
}

// find returns the first place that holds a file, or else the last place. It tries each
// extension, and the spellings that a path takes on its way from another system.
func find(places []place, extensions ...string) (place, bool) {
	for _, p := range places {
		slashed := strings.ReplaceAll(p.path, `\`, "/")
		for _, spelling := range slices.Compact([]string{p.path, slashed, norm.NFC.String(slashed), norm.NFD.String(slashed)}) {
			for _, extension := range extensions {
				if info, err := p.system.Stat(spelling + extension); err == nil && !info.IsDir() {
					return place{p.system, spelling + extension}, true
				}
			}
		}
	}
	return places[len(places)-1], false
}

// placesFor lists where a name may lead from the calling file: beside it, then the current folder.
func (s *Session) placesFor(caller *syntax.File, name string) []place {
	current := place{s.Files(), name}
	switch {
	case s.embedded[caller] != nil:
		return []place{{s.embedded[caller], path.Join(path.Dir(caller.Name), name)}, current}
	case caller != nil && !filepath.IsAbs(name):
		return []place{{s.Files(), filepath.Join(filepath.Dir(caller.Name), name)}, current}
	}
	return []place{current}
}
