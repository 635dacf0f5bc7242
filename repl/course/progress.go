package course

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/chocorepl/chocorepl/session/files"
)

// The progress file has a version line, then the quoted key of one lesson to a line.
const progressHeader = "# chocorepl progress, format 1\n"

// A progress is the lessons that a student has passed.
type progress struct {
	system files.System // nil to keep it for this run only
	path   string
	passed map[string]bool
}

// key is the path of a lesson on disk, so that courses may share names. A built-in one keeps its key when it is renumbered.
func (l Lesson) key() string {
	_, onDisk := l.system.(files.Disk)
	if absolute, err := filepath.Abs(l.Path); onDisk && err == nil {
		return absolute
	}
	return l.Name
}

// read adds what the file holds, to which another prompt may have added meanwhile.
func (p *progress) read() error {
	if p.system == nil {
		return nil
	}
	text, err := files.Read(p.system, p.path)
	if errors.Is(err, fs.ErrNotExist) || err == nil && text == "" {
		return nil
	}
	body, ours := strings.CutPrefix(text, progressHeader)
	if err == nil && !ours {
		err = fmt.Errorf("%s is not a progress file of this version", p.path)
	}
	for line := range strings.Lines(body) {
		if key, damage := strconv.Unquote(strings.TrimSpace(line)); err == nil && damage == nil {
			p.passed[key] = true
		}
	}
	return err
}

// add notes a lesson. After an error the file is left alone for the rest of the run.
func (p *progress) add(l Lesson) error {
	p.passed[l.key()] = true
	err := p.read()
	if err == nil && p.system != nil {
		err = files.Write(p.system, p.path, p.write)
	}
	if err != nil {
		p.system = nil
	}
	return err
}

func (p *progress) write(w io.Writer) error {
	text := []byte(progressHeader)
	for _, key := range slices.Sorted(maps.Keys(p.passed)) {
		text = append(strconv.AppendQuote(text, key), '\n')
	}
	_, err := w.Write(text)
	return err
}
