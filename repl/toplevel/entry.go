package toplevel

import (
	"context"
	"regexp"
	"slices"
	"strings"

	"github.com/chocorepl/chocorepl/session"
	"github.com/chocorepl/chocorepl/session/syntax"
)

// An Entry is what the user submits at once: forms, and commands on lines of their own.
type Entry struct {
	Text   string
	Source string // names it in the position of an error, such as "prompt"
	Line   int    // on which it starts in that source; 0 stands for 1
}

// Blank reports whether the entry is empty, which makes an activity proceed.
func (e Entry) Blank() bool { return strings.TrimSpace(e.Text) == "" }

// Enter performs an entry, up to its first error, which it shows. It returns only what Report does.
func (t *Toplevel) Enter(ctx context.Context, e Entry) (leave error) {
	e.Text, e.Line = t.WithoutPrompts(e.Text), max(1, e.Line)
	return t.Report(Guard(func() error { return t.perform(ctx, e) }))
}

func (t *Toplevel) perform(ctx context.Context, e Entry) error {
	if e.Blank() && t.Activity() != nil {
		return t.Activity().Proceed(ctx)
	}
	t.entries++
	for _, part := range t.parts(e) {
		var err error
		if name, argument, ok := parseCommand(part.Text); ok {
			err = t.command(ctx, name, argument)
		} else {
			err = t.evaluateAll(ctx, part)
		}
		if err != nil || ctx.Err() != nil {
			return err
		}
	}
	return nil
}

// parts cuts an entry into its commands and the forms between them.
func (t *Toplevel) parts(e Entry) (parts []Entry) {
	start, end := 0, 0
	cut := func() {
		if start < end {
			parts = append(parts, Entry{e.Text[start:end], e.Source, e.Line})
		}
		e.Line += strings.Count(e.Text[start:end], "\n")
		start = end
	}
	for line := range strings.Lines(e.Text) {
		isCommand := IsCommand(line) && !t.work.Unfinished(e.Text[start:end])
		if isCommand {
			cut()
		}
		end += len(line)
		if isCommand {
			cut()
		}
	}
	cut()
	return parts
}

// Unfinished reports whether a text stops in the middle of a form.
func (t *Toplevel) Unfinished(text string) bool {
	parts := t.parts(Entry{Text: t.WithoutPrompts(text)})
	if len(parts) == 0 {
		return false
	}
	last := parts[len(parts)-1].Text
	return !IsCommand(last) && t.work.Unfinished(last)
}

// Continues reports whether a line can only be the rest of the form before it, as an else is.
func (t *Toplevel) Continues(line string) bool {
	for first := range t.tokens(t.WithoutPrompts(line)) {
		return first.Kind == syntax.KeywordToken && (first.Text == "else" || first.Text == "catch")
	}
	return false
}

var transcriptMark = regexp.MustCompile(`^[ \t]*(?:(?:choco|\.\.\.)>(?: |$)|eval\[\d+\]>(?: .*|$))`)

// WithoutPrompts drops what a pasted transcript adds to its forms: the prompts and the results.
func (t *Toplevel) WithoutPrompts(text string) string {
	lines := strings.Split(text, "\n")
	for i, line := range lines {
		if strings.Contains(line, ">") {
			lines[i] = transcriptMark.ReplaceAllString(strings.TrimPrefix(line, t.sessionPrompt()), "")
		}
	}
	return strings.Join(lines, "\n")
}

func (t *Toplevel) evaluateAll(ctx context.Context, e Entry) error {
	forms, syntaxErr := t.work.Split(e.Source, e.Line, e.Text)
	for _, f := range forms {
		if t.isBareCommand(f.Code()) {
			return t.command(ctx, f.Code(), "")
		}
		if f.Empty() {
			continue
		}
		if err := t.evaluate(ctx, f); err != nil || ctx.Err() != nil {
			return err
		}
	}
	return syntaxErr
}

// isBareCommand recognises the words that serve as commands, unless the user has a global of that name.
func (t *Toplevel) isBareCommand(word string) bool {
	return slices.Contains([]string{"q", "quit", "exit", "help"}, word) && !t.work.HasGlobal(word)
}

// evaluate enters a form between its label and its value.
func (t *Toplevel) evaluate(ctx context.Context, f session.Form) error {
	number := t.work.evaluations
	t.Show(Message{Kind: Label, Number: number})
	t.work.evaluations++
	enter := t.work.Enter
	if t.isHelpCall(f) && t.work.Interp().Output() == t.work.Interp().Options.Out {
		enter = t.enterHelpCall
	}
	err := Guard(func() error {
		value, err := enter(ctx, f)
		if err == nil {
			t.Show(Message{Kind: Value, Text: value})
		}
		return err
	})
	t.record(ctx, f.Saved(), err)
	if err == nil {
		t.work.journal.keep(number, t.work.KeepResult(number))
	}
	return err
}
