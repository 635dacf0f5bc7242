package toplevel

import (
	"context"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/chocorepl/chocorepl/session"
	"github.com/chocorepl/chocorepl/session/files"
	"github.com/chocorepl/chocorepl/session/syntax"
	"github.com/chocorepl/chocorepl/session/value"
)

// A journal is the script of all that made a session what it is.
type journal struct {
	script      []byte
	interrupted int // forms that cannot be repeated
	results     []result
}

// A result is the form that keeps a value in EVAL, and its place in the script. It is written only if a form asks for that value.
type result struct {
	number, offset int
	form           string
}

func (j *journal) keep(number int, form string) {
	j.results = append(j.results, result{number, len(j.script), form})
}

// Journal returns the script that leads to the present session, as :save writes it.
func (t *Toplevel) Journal() string {
	j := &t.work.journal
	script := string(j.script)
	wanted, all := t.resultsUsed(script)
	var text strings.Builder
	done := 0
	for _, r := range j.results {
		if all || wanted[strconv.Itoa(r.number)] {
			text.WriteString(script[done:r.offset] + r.form + "\n")
			done = r.offset
		}
	}
	return session.SavedHeader + text.String() + script[done:]
}

// resultsUsed finds the numbers n of each EVAL[n] in a script. Any other use of EVAL may need all.
func (t *Toplevel) resultsUsed(script string) (numbers map[string]bool, all bool) {
	if t.work.HasGlobal("EVAL") || !strings.Contains(script, "EVAL") {
		return nil, false
	}
	numbers = map[string]bool{}
	tokens := slices.Collect(t.tokens(script))
	for i, token := range tokens {
		switch after := tokens[i+1:]; {
		case token.Kind != syntax.NameToken || token.Text != "EVAL":
		case len(after) > 2 && after[0].Is("[") && after[2].Is("]") && after[1].Kind == syntax.NumberToken:
			numbers[after[1].Text] = true
		case len(after) > 3 && after[1].Is("-") && after[2].Text == "1" && after[3].Is("]"): // the last value is always kept
		default:
			all = true
		}
	}
	return numbers, all
}

// Restore starts a new session from what Journal returned, in silence.
func (t *Toplevel) Restore(ctx context.Context, journal string) error {
	t.Reset()
	t.muted = true
	defer func() { t.muted = false }()
	return t.Run(ctx, "journal", journal)
}

// record adds a form that has just ended with err to the journal.
func (t *Toplevel) record(ctx context.Context, form string, err error) {
	j := &t.work.journal
	form = strings.TrimSuffix(strings.TrimSpace(t.spellOut(form)), session.FailureMark)
	if strings.HasPrefix(form, "-") {
		form = "(" + form + "\n)" // or it would be subtracted from the form before
	}
	if interrupted(ctx, err) {
		form = "// interrupted: " + strings.ReplaceAll(form, "\n", "\n// ")
		j.interrupted++
	} else if err != nil {
		form = strings.TrimSpace(form) + "  " + session.FailureMark
	}
	j.script = append(j.script, form+"\n"...)
}

// spellOut writes a form without control characters, so that the saved script is safe to display.
func (t *Toplevel) spellOut(form string) string {
	if value.VisibleText(form) == form {
		return form
	}
	var out strings.Builder
	done := 0
	for token := range t.tokens(form) {
		out.WriteString(strings.Map(plainBlank, form[done:token.From]))
		text := form[token.From:token.To]
		if token.Kind == syntax.StringToken && !strings.HasPrefix(syntax.PlainText(text), "'") {
			text = value.Quote(token.Text) // a backslash may stand before the character
		}
		out.WriteString(value.VisibleText(text))
		done = token.To
	}
	return out.String()
}

func plainBlank(r rune) rune {
	if r == '\n' || r == '\t' {
		return r
	}
	return ' '
}

// loadForm is the form that loads a file from any folder.
func (t *Toplevel) loadForm(path string) string {
	_, onDisk := t.work.Interp().Options.Scripts.(files.Disk)
	if absolute, err := filepath.Abs(path); onDisk && err == nil {
		path = absolute
	}
	return "load(" + value.Quote(filepath.ToSlash(path)) + ")"
}

func (t *Toplevel) save(_ context.Context, path string) error {
	if t.work.HasLoaded(path) {
		return fmt.Errorf("this session loads %s, which saving would replace; choose another name", path)
	}
	err := t.work.WriteFile(path, func(w io.Writer) error {
		_, err := io.WriteString(w, t.Journal())
		return err
	})
	if err != nil {
		return err
	}
	t.Notef("Saved the session in %s.", path)
	if t.work.journal.interrupted > 0 {
		t.Notef("What was interrupted is there as a comment only, so a replay may differ.")
	}
	return nil
}
