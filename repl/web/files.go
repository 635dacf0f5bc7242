package web

import (
	"io"
	"maps"
	"path"
	"slices"

	"github.com/chocorepl/chocorepl/session/files"
)

// watchedFiles are a copy of the page's files. They note which ones programs write, for the page to keep.
type watchedFiles struct {
	*files.Memory
	changed map[string]bool
}

func newWatchedFiles() *watchedFiles { return &watchedFiles{files.NewMemory(), map[string]bool{}} }

func (w *watchedFiles) touch(name string) { w.changed[path.Join("/", name)[1:]] = true }

func (w *watchedFiles) Replace(name string, write func(io.Writer) error) error {
	w.touch(name)
	return w.Memory.Replace(name, write)
}

func (w *watchedFiles) Create(name string, appending bool) (io.WriteCloser, error) {
	w.touch(name)
	file, err := w.Memory.Create(name, appending)
	if err != nil {
		return nil, err
	}
	return watchedWriter{file, w, name}, nil
}

// A watchedWriter may stay open over several entries.
type watchedWriter struct {
	io.WriteCloser
	files *watchedFiles
	name  string
}

func (w watchedWriter) Write(p []byte) (int, error) {
	w.files.touch(w.name)
	return w.WriteCloser.Write(p)
}

// takeChanged returns the files that were written since it was last called.
func (w *watchedFiles) takeChanged() map[string][]byte {
	contents := map[string][]byte{}
	for name := range w.changed {
		if data, err := files.ReadBytes(w.Memory, name); err == nil {
			contents[name] = data
		}
	}
	clear(w.changed)
	return contents
}

func (e *engine) putFiles(contents map[string][]byte) {
	for _, name := range slices.Sorted(maps.Keys(contents)) {
		if contents[name] == nil {
			e.files.Remove(name)
		} else if err := e.files.Put(name, contents[name]); err != nil {
			e.top.Notef("%v", files.Error("keep", name, err))
		}
	}
}
