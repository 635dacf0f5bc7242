package files

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"maps"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing/fstest"

	"github.com/chocorepl/chocorepl/session/limit"
)

// Memory holds files that last as long as it does, up to [limit.MemoryFileBytes] in all. A folder
// exists while a file is in it, and "/" is the current one. Like a session, it serves one goroutine at a time.
type Memory struct {
	files fstest.MapFS
	size  int
}

// NewMemory returns a Memory without files.
func NewMemory() *Memory { return &Memory{files: fstest.MapFS{}} }

// key returns the one spelling of a name.
func key(name string) string {
	return path.Clean(strings.TrimPrefix(path.Join("/", filepath.ToSlash(name)), "/"))
}

func (m *Memory) Open(name string) (fs.File, error)          { return m.files.Open(key(name)) }
func (m *Memory) Stat(name string) (fs.FileInfo, error)      { return m.files.Stat(key(name)) }
func (m *Memory) ReadDir(name string) ([]fs.DirEntry, error) { return m.files.ReadDir(key(name)) }
func (*Memory) Getenv(string) (string, error)                { return "", nil }

// Names lists the files, sorted.
func (m *Memory) Names() []string { return slices.Sorted(maps.Keys(m.files)) }

// Put makes or replaces a file, which owns data.
func (m *Memory) Put(name string, data []byte) error {
	file, err := m.file(name)
	if err != nil {
		return err
	}
	if err := m.grow(len(data) - len(file.Data)); err != nil {
		return err
	}
	file.Data, m.files[key(name)] = data, file
	return nil
}

// Remove deletes a file, if it is there.
func (m *Memory) Remove(name string) {
	if file := m.files[key(name)]; file != nil {
		m.size -= len(file.Data)
		delete(m.files, key(name))
	}
}

// file returns the file of that name, or a new one that is not yet in its place.
func (m *Memory) file(name string) (*fstest.MapFile, error) {
	name = key(name)
	if file := m.files[name]; file != nil {
		return file, nil
	}
	if len(m.files) >= limit.MemoryFiles {
		return nil, &limit.Error{What: "files kept in memory", Max: limit.MemoryFiles, Unit: "files"}
	}
	if _, err := m.files.Stat(name); err == nil {
		return nil, errors.New("it is a folder")
	}
	for dir := path.Dir(name); dir != "."; dir = path.Dir(dir) {
		if m.files[dir] != nil {
			return nil, errors.New(dir + " is not a folder")
		}
	}
	return &fstest.MapFile{Mode: 0o644}, nil
}

func (m *Memory) grow(bytes int) error {
	if m.size+bytes > limit.MemoryFileBytes {
		return &limit.Error{What: "files kept in memory", Max: limit.MemoryFileBytes >> 20, Unit: "MB"}
	}
	m.size += bytes
	return nil
}

// Replace gives a file what write produces, once that has succeeded.
func (m *Memory) Replace(name string, write func(io.Writer) error) error {
	var text bytes.Buffer
	if err := write(&text); err != nil {
		return err
	}
	return m.Put(name, text.Bytes())
}

// Create opens a file to write.
func (m *Memory) Create(name string, appending bool) (io.WriteCloser, error) {
	if !appending || m.files[key(name)] == nil {
		if err := m.Put(name, nil); err != nil {
			return nil, err
		}
	}
	return appender{m, key(name)}, nil
}

type appender struct {
	memory *Memory
	key    string
}

func (appender) Close() error { return nil }

func (a appender) Write(p []byte) (int, error) {
	file := a.memory.files[a.key]
	if file == nil {
		return 0, fs.ErrNotExist
	}
	if err := a.memory.grow(len(p)); err != nil {
		return 0, err
	}
	file.Data = append(file.Data, p...)
	return len(p), nil
}
