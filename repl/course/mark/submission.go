package mark

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/chocorepl/chocorepl/session"
	"github.com/chocorepl/chocorepl/session/files"
	"github.com/chocorepl/chocorepl/session/syntax"
)

// A Submission is what one student handed in.
type Submission struct {
	Name     string
	Scripts  []Script // in the order in which they run
	Unusable string   // why it has no scripts, or ""
}

// A Script is one file of a submission.
type Script struct {
	Name   string // its path within the submission
	Text   string
	Loaded bool // by another, so it is not run by itself
}

// JournalName is the name of a script that is a prompt's journal. Its lines mean nothing to the student.
const JournalName = "(session)"

// Journal makes a submission of what was entered at a prompt.
func Journal(text string) Submission {
	return Submission{Name: "your session", Scripts: []Script{{Name: JournalName, Text: text}}}
}

// The limits on a submission, far above any honest one.
const (
	mostScripts     = 100
	mostScriptBytes = 4 << 20 // in all
)

// Gather reads the submissions that some paths name: each a script, a folder or a zip archive.
// With split, a single folder or archive may hold a whole class. A path that cannot be read is an error.
func Gather(system files.System, paths []string, split bool) (all []Submission, err error) {
	for _, name := range paths {
		info, err := system.Stat(name)
		if err != nil {
			return nil, files.Error("read", name, err)
		}
		one := read(Sub(system, filepath.Dir(filepath.Clean(name))), filepath.Base(name), info.IsDir(), split && len(paths) == 1)
		if len(one) == 1 {
			one[0].Name = displayName(name, paths)
		}
		all = append(all, one...)
	}
	return all, nil
}

// displayName is the last element of a path, unless another path ends alike.
func displayName(name string, paths []string) string {
	base := filepath.Base(name)
	if base == "." || base == ".." || slices.ContainsFunc(paths, func(other string) bool { return other != name && filepath.Base(other) == base }) {
		return filepath.Clean(name)
	}
	return base
}

// read returns the submission that is an entry of a folder or, with split, those of the class in it.
func read(parent fs.FS, name string, isDir, split bool) []Submission {
	if !isDir && !isArchive(name) {
		return []Submission{submissionOf(name, parent, []string{name})}
	}
	folder, err := open(parent, name, isDir)
	if err != nil {
		return []Submission{{Name: name, Unusable: "it cannot be read: " + err.Error()}}
	}
	if split {
		if class := classIn(folder); len(class) > 1 {
			return class
		}
	}
	return []Submission{submissionOf(name, folder, scriptsIn(folder))}
}

func isArchive(name string) bool { return strings.EqualFold(path.Ext(name), ".zip") }

func open(parent fs.FS, name string, isDir bool) (fs.FS, error) {
	if isDir {
		return &subFS{parent, name}, nil
	}
	data, err := files.ReadBytes(files.ReadOnly(parent), name)
	if err != nil {
		return nil, err
	}
	return zip.NewReader(bytes.NewReader(data), int64(len(data)))
}

// A subFS is fs.Sub that also takes the names "." and "..", as a command line may give them.
type subFS struct {
	parent fs.FS
	dir    string
}

func (s *subFS) Open(name string) (fs.File, error) { return s.parent.Open(path.Join(s.dir, name)) }
func (s *subFS) ReadDir(name string) ([]fs.DirEntry, error) {
	return fs.ReadDir(s.parent, path.Join(s.dir, name))
}

// isLitter tells what operating systems and editors leave in a folder.
func isLitter(name string) bool {
	return strings.HasPrefix(name, ".") && name != "." || name == "__MACOSX"
}

func isScript(name string) bool {
	return slices.Contains([]string{".choco", ".cl"}, strings.ToLower(path.Ext(name)))
}

// classIn takes each entry of a folder for a submission, if they look like the work of several
// students: no script stands beside the folders, or two entries define the same name.
func classIn(folder fs.FS) (class []Submission) {
	entries, _ := fs.ReadDir(folder, ".") // one that cannot be read has no scripts either
	entries = slices.DeleteFunc(entries, func(e fs.DirEntry) bool {
		usable := e.IsDir() && e.Name() != DataFolder || e.Type().IsRegular() && (isScript(e.Name()) || isArchive(e.Name()))
		return isLitter(e.Name()) || e.Name() == AssignmentFile || !usable
	})
	if len(entries) == 1 && !isScript(entries[0].Name()) { // an archive often wraps all in one folder
		return read(folder, entries[0].Name(), entries[0].IsDir(), entries[0].IsDir())
	}
	for _, e := range entries {
		class = append(class, read(folder, e.Name(), e.IsDir(), false)...)
	}
	if slices.ContainsFunc(entries, func(e fs.DirEntry) bool { return isScript(e.Name()) }) && !areRivals(class) {
		return nil
	}
	return class
}

func areRivals(class []Submission) bool {
	owners := map[string]int{}
	for i, s := range class {
		for _, script := range s.Scripts {
			for _, name := range definedNames(script.Text) {
				if owner, defined := owners[name]; defined && owner != i {
					return true
				}
				owners[name] = i
			}
		}
	}
	return false
}

// definedNames lists what a script defines at top level, up to its first error of syntax.
func definedNames(text string) (names []string) {
	parser := syntax.NewParser(syntax.NewFile("", 1, text), syntax.NewVocabulary())
	for form, err := parser.Next(); err == nil; form, err = parser.Next() {
		switch node := form.Node.(type) {
		case *syntax.MethodDef:
			names = append(names, node.Name)
		case *syntax.GlobalDef:
			names = append(names, node.Name)
		case *syntax.Assign:
			names = append(names, node.Target.At().Text())
		}
	}
	return names
}

// scriptsIn lists the scripts of a folder, or failing those its .txt files, as some platforms make of them.
// Links are left out, since one could lead to the assignment. So is a student's own copy of that.
func scriptsIn(folder fs.FS) []string {
	var scripts, texts []string
	_ = fs.WalkDir(folder, ".", func(name string, e fs.DirEntry, err error) error { // what cannot be read has no scripts
		switch {
		case err != nil:
		case isLitter(e.Name()) && e.IsDir() && name != ".":
			return fs.SkipDir
		case isLitter(e.Name()) || !e.Type().IsRegular():
		case e.Name() == AssignmentFile:
			texts = slices.Insert(texts, 0, name) // unless it is all there is
		case isScript(name):
			scripts = append(scripts, name)
		case strings.EqualFold(path.Ext(name), ".txt"):
			texts = append(texts, name)
		}
		return nil
	})
	if len(scripts) == 0 {
		return texts
	}
	return scripts
}

func submissionOf(name string, folder fs.FS, paths []string) Submission {
	s := Submission{Name: name}
	if len(paths) == 0 || len(paths) > mostScripts {
		s.Unusable = fmt.Sprintf("a submission must hold from 1 to %d scripts (.choco or .cl), and this has %d", mostScripts, len(paths))
		return s
	}
	room := int64(mostScriptBytes)
	for _, p := range paths {
		data, err := readAtMost(folder, p, room)
		if err != nil {
			return Submission{Name: name, Unusable: files.Error("read", p, err).Error()}
		}
		room -= int64(len(data))
		s.Scripts = append(s.Scripts, Script{Name: p, Text: session.Decode(data)})
	}
	markLoaded(s.Scripts)
	return s
}

func readAtMost(folder fs.FS, name string, most int64) ([]byte, error) {
	file, err := folder.Open(name)
	if err != nil {
		return nil, err
	}
	data, err := io.ReadAll(io.LimitReader(file, most+1))
	if int64(len(data)) > most {
		err = fmt.Errorf("past the limit on the scripts of a submission (%d MB)", mostScriptBytes>>20)
	}
	return data, errors.Join(err, file.Close())
}

// markLoaded notes the scripts that another one loads by name.
func markLoaded(scripts []Script) {
	stem := func(name string) string {
		name = path.Base(strings.ReplaceAll(name, `\`, "/"))
		return strings.TrimSuffix(name, path.Ext(name))
	}
	for i := 0; i < len(scripts) && len(scripts) > 1; i++ {
		var function, bracket syntax.Token
		for token := range syntax.Tokens(scripts[i].Text, syntax.NewVocabulary()) {
			loads := token.Kind == syntax.StringToken && bracket.Is("(") && (function.Text == "load" || function.Text == "sload")
			for k := 0; loads && k < len(scripts); k++ {
				scripts[k].Loaded = scripts[k].Loaded || k != i && stem(scripts[k].Name) == stem(token.Text)
			}
			function, bracket = bracket, token
		}
	}
}
