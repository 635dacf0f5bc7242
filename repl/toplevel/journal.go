package repl

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/chocorepl/chocorepl/session"
	"github.com/chocorepl/chocorepl/session/value"
)

// A journal is the script of all that made a session what it is.
type journal struct {
	script      []byte
	interrupted int // forms that cannot be repeated
}

func (j *journal) text() string { return session.SavedHeader + string(j.script) }

// record adds a form that has just ended with err to the journal.
func (r *repl) record(form string, err error) {
	j := &r.work.journal
	form = strings.TrimSuffix(strings.TrimSpace(form), session.FailureMark)
	if strings.HasPrefix(form, "-") {
		form = "(" + form + "\n)" // or it would be subtracted from the form before
	}
	if r.interrupted() {
		form = "// interrupted: " + strings.ReplaceAll(form, "\n", "\n// ")
		j.interrupted++
	} else if err != nil {
		form = strings.TrimSpace(form) + "  " + session.FailureMark
	}
	j.script = append(j.script, form+"\n"...)
}

// loadForm is the form that loads a file from any folder.
func loadForm(path string) string {
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	return "load(" + value.Quote(filepath.ToSlash(path)) + ")"
}

var loadCall = regexp.MustCompile(`load\("([^"]+)"\)`)

// loads tells whether the journal needs the file at path.
func (j *journal) loads(path string) bool {
	target, err := os.Stat(path)
	if err != nil {
		return false
	}
	for _, call := range loadCall.FindAllSubmatch(j.script, -1) {
		if needed, err := os.Stat(session.FindScript(string(call[1]))); err == nil && os.SameFile(needed, target) {
			return true
		}
	}
	return false
}

func (r *repl) save(path string) error {
	j := &r.work.journal
	if j.loads(path) {
		return fmt.Errorf("this session loads %s, which saving would replace; choose another name", path)
	}
	err := session.WriteFile(path, func(w io.Writer) error {
		_, err := io.WriteString(w, j.text())
		return err
	})
	if err != nil {
		return err
	}
	r.console.line("Saved the session in " + path + ".")
	if j.interrupted > 0 {
		r.console.line("What Ctrl-C stopped is there as a comment only, so a replay may differ.")
	}
	return nil
}
