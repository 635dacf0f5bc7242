package files

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
)

// ErrReadOnly is the answer of a read-only System to a write.
var ErrReadOnly = errors.New("files can only be read here")

var errOutside = errors.New("it is outside the folder that can be read")

// ReadOnly returns the System that reads fsys, writes nothing and has an empty environment.
func ReadOnly(fsys fs.FS) System { return &readOnly{fsys} }

// Folder is ReadOnly for a folder on disk. No name or link leads out of it.
func Folder(dir string) System { return ReadOnly(confined(dir)) }

type confined string

func (dir confined) Open(name string) (fs.File, error) { return os.OpenInRoot(string(dir), name) }

type readOnly struct{ fsys fs.FS }

// inside applies an operation of package fs to a user's path.
func inside[T any](r *readOnly, name string, operation func(fs.FS, string) (T, error)) (none T, err error) {
	name = path.Clean(filepath.ToSlash(name))
	if !fs.ValidPath(name) {
		return none, errOutside
	}
	return operation(r.fsys, name)
}

func (r *readOnly) Open(name string) (fs.File, error)          { return inside(r, name, fs.FS.Open) }
func (r *readOnly) Stat(name string) (fs.FileInfo, error)      { return inside(r, name, fs.Stat) }
func (r *readOnly) ReadDir(name string) ([]fs.DirEntry, error) { return inside(r, name, fs.ReadDir) }
func (*readOnly) Create(string, bool) (io.WriteCloser, error)  { return nil, ErrReadOnly }
func (*readOnly) Replace(string, func(io.Writer) error) error  { return ErrReadOnly }
func (*readOnly) Getenv(string) (string, error)                { return "", nil }
