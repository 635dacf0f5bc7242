package mark

import (
	"io"
	"io/fs"
	"path"
	"path/filepath"
	"strings"

	"github.com/chocorepl/chocorepl/session/files"
)

// DataFolder is the name of the folder beside an assignment or a lesson whose files students can read.
const DataFolder = "data"

// DataBeside returns the data folder beside a script.
func DataBeside(system files.System, script string) files.System {
	dir := filepath.Join(filepath.Dir(script), DataFolder)
	if _, onDisk := system.(files.Disk); onDisk {
		return files.Folder(dir)
	}
	return files.ReadOnly(Sub(system, dir))
}

// Sub is a folder of a system, as package fs wants it.
func Sub(system files.System, dir string) fs.FS { return &sub{system, dir} }

type sub struct {
	system files.System
	dir    string
}

func (s *sub) Open(name string) (fs.File, error) { return s.system.Open(filepath.Join(s.dir, name)) }
func (s *sub) Stat(name string) (fs.FileInfo, error) {
	return s.system.Stat(filepath.Join(s.dir, name))
}
func (s *sub) ReadDir(name string) ([]fs.DirEntry, error) {
	return s.system.ReadDir(filepath.Join(s.dir, name))
}

// ReadOnly refuses to write to a system, and hides its environment.
func ReadOnly(system files.System) files.System { return &readOnly{system} }

type readOnly struct{ files.System }

func (*readOnly) Create(string, bool) (io.WriteCloser, error) { return nil, files.ErrReadOnly }
func (*readOnly) Replace(string, func(io.Writer) error) error { return files.ErrReadOnly }
func (*readOnly) Getenv(string) (string, error)               { return "", nil }

// WithData adds a data folder to a system. Its file x.csv is read as data/x.csv, whatever stands
// before that, since a student's paths are those of their own machine. Failing all else it is x.csv too.
func WithData(system, data files.System) files.System { return &withData{system, data} }

type withData struct {
	files.System
	data files.System
}

func (w *withData) resolve(name string) (files.System, string) {
	slashed := path.Clean(strings.ReplaceAll(name, `\`, "/"))
	if i := strings.LastIndex("/"+slashed+"/", "/"+DataFolder+"/"); i >= 0 {
		inside := path.Join(".", slashed[i+len(DataFolder):])
		if exists(w.data, inside) {
			return w.data, inside
		}
	}
	if !exists(w.System, name) && exists(w.data, slashed) {
		return w.data, slashed
	}
	return w.System, name
}

func exists(system files.System, name string) bool {
	_, err := system.Stat(name)
	return err == nil
}

func (w *withData) Open(name string) (fs.File, error) {
	system, name := w.resolve(name)
	return system.Open(name)
}

func (w *withData) Stat(name string) (fs.FileInfo, error) {
	system, name := w.resolve(name)
	return system.Stat(name)
}

func (w *withData) ReadDir(name string) ([]fs.DirEntry, error) {
	system, name := w.resolve(name)
	return system.ReadDir(name)
}

// Either reads a file from the first system that has it, and writes to the first.
func Either(first, second files.System) files.System { return &either{first, second} }

type either struct {
	files.System
	second files.System
}

func (e *either) holder(name string) files.System {
	if exists(e.System, name) {
		return e.System
	}
	return e.second
}

func (e *either) Open(name string) (fs.File, error)     { return e.holder(name).Open(name) }
func (e *either) Stat(name string) (fs.FileInfo, error) { return e.holder(name).Stat(name) }
