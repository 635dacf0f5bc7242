//go:build !wasm

package repl

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/chzyer/readline"

	"github.com/chocorepl/chocorepl/builtins/view"
	"github.com/chocorepl/chocorepl/session/value"
)

// An editor reads lines at a terminal, with completion and history.
type editor struct {
	in       *input
	keys     *keys
	screen   *screen
	terminal *terminal
	readline *readline.Instance
}

// newEditor returns nil if the terminal cannot be set up.
func newEditor(in *input) *editor {
	e, cfg := configureEditor(in)
	var err error
	e.terminal, err = newTerminal(in, cfg)
	if err != nil || e.open(cfg) != nil {
		return nil
	}
	e.terminal.hold(e.redraw)
	if in.historyPath != "" {
		entries, err := readHistory(in.historyPath)
		e.checkHistory(err)
		for _, entry := range entries {
			e.offer(entry)
		}
	}
	return e
}

func configureEditor(in *input) (*editor, *readline.Config) {
	e := &editor{in: in, keys: newKeys(in.feed, in.life.turn)}
	asIs := func() error { return nil }
	return e, &readline.Config{
		Stdin:                  e.keys,
		Stdout:                 in.console.out,
		AutoComplete:           e,
		Painter:                e,
		Listener:               e,
		HistoryLimit:           historyLength,
		HistorySearchFold:      true,
		DisableAutoSaveHistory: true,
		ForceUseInteractive:    true,
		EOFPrompt:              "\n", // readline's way to say none
		FuncGetWidth:           func() int { return widthOf(in.console.out) },
		FuncMakeRaw:            asIs,
		FuncExitRaw:            asIs,
	}
}

func (e *editor) open(cfg *readline.Config) (err error) {
	e.screen = &screen{out: cfg.Stdout, width: cfg.FuncGetWidth}
	cfg.Stdout = e.screen
	e.readline, err = readline.NewEx(cfg)
	return err
}

// redraw shows the line again after other programs have had the terminal.
func (e *editor) redraw() {
	e.screen.forget()
	e.readline.Refresh()
}

// readKey waits for one key, and gives "" at the end of the input.
func (e *editor) readKey() string {
	key := make([]byte, 32)
	n, _ := e.keys.Read(key)
	if string(key[:n]) == textStandIn {
		<-e.keys.texts
	}
	return string(key[:n])
}

func (e *editor) readLine(prompt string) (string, error) {
	if line, ok := e.keys.wholeLine(); ok {
		e.in.console.line(prompt + line)
		return line, nil
	}
	e.screen.setPrompt(prompt)
	line, err := e.readline.Readline()
	if errors.Is(err, readline.ErrInterrupt) {
		e.in.life.interrupt()
		return "", context.Canceled
	}
	return strings.NewReplacer(tabStandIn, "\t", newlineStandIn, "\n").Replace(line), err
}

func (e *editor) remember(entry string) {
	if len(entry) > longestEntry {
		return
	}
	e.offer(entry)
	if e.in.historyPath != "" {
		e.checkHistory(appendHistory(e.in.historyPath, entry))
	}
}

// offer lets the arrow keys recall an entry, as one line.
func (e *editor) offer(entry string) {
	// After a recall readline would store the recalled line, unless it is first given an empty one.
	// It has no file, so it cannot fail.
	_ = e.readline.SaveHistory("")
	_ = e.readline.SaveHistory(strings.NewReplacer("\t", tabStandIn, "\n", newlineStandIn).Replace(entry))
}

// checkHistory says once that the file cannot be used, and goes on without it.
func (e *editor) checkHistory(err error) {
	if err != nil {
		fmt.Fprintf(e.in.console.stderr(), "warning: the history will not be kept in %s: %v\n", e.in.historyPath, err)
		e.in.historyPath = ""
	}
}

func (e *editor) endPaste() { e.keys.pasting = false }

// pause lends the terminal, in its usual mode, to a program that reads from it.
func (e *editor) pause() (resume func()) {
	e.terminal.release()
	return func() { e.terminal.hold(e.redraw) }
}

// close restores the terminal. Readline's own Close may hang or race, and the process ends anyway.
func (e *editor) close() { e.terminal.release() }

// mostCandidates is how many completions fit a screen of 80 by 24, three to a row.
const mostCandidates = 60

// Do gives readline the possible endings of the word before the cursor.
func (e *editor) Do(line []rune, pos int) (endings [][]rune, wordLength int) {
	word, candidates := e.in.complete(string(line[:pos]))
	if word == "" && len(candidates) == 0 {
		return [][]rune{[]rune("  ")}, 0 // with nothing to complete, Tab indents
	}
	// Readline can only add to a word, so one in the wrong case is put right by OnChange.
	if len(candidates) > 0 && !strings.HasPrefix(candidates[0], word) {
		return nil, 0
	}
	// Readline divides by zero when it lists a candidate that is wider than the screen.
	tooWide := func(c string) bool { return view.Width(c)+2 >= widthOf(e.in.console.out) }
	if len(candidates) > mostCandidates || slices.ContainsFunc(candidates, tooWide) {
		candidates = []string{commonPrefix(candidates)}
	}
	for _, c := range candidates {
		endings = append(endings, []rune(strings.TrimPrefix(c, word)))
	}
	return endings, utf8.RuneCountInString(word)
}

func commonPrefix(words []string) string {
	prefix := []rune(words[0])
	for _, w := range words {
		for !strings.HasPrefix(w, string(prefix)) {
			prefix = prefix[:len(prefix)-1]
		}
	}
	return string(prefix)
}

// Paint tells the screen what to draw, with the stand-ins shown.
func (e *editor) Paint(line []rune, pos int) []rune {
	shown := strings.NewReplacer(tabStandIn, " ", newlineStandIn, "↵", deleteStandIn, "", textStandIn, " ")
	visible := func(text []rune) string { return value.VisibleText(shown.Replace(string(text))) }
	e.screen.paint(visible(line[:pos]), visible(line[pos:]))
	return nil
}

// OnChange finishes what readline has begun at a key, or carries out what a stand-in stands for.
func (e *editor) OnChange(line []rune, pos int, key rune) (newLine []rune, newPos int, changed bool) {
	inserted := pos > 0 && line[pos-1] == key // during a search it is not
	switch string(key) {
	case deleteStandIn:
		if inserted {
			return slices.Delete(line, pos-1, min(pos+1, len(line))), pos - 1, true
		}
	case textStandIn:
		text := []rune(<-e.keys.texts)
		if inserted {
			return slices.Replace(line, pos-1, pos, text...), pos - 1 + len(text), true
		}
	case "\t":
		return e.correctCase(line, pos)
	case string(rune(readline.CharBackward)):
		return skipAccents(line, pos, -1)
	case string(rune(readline.CharForward)):
		return skipAccents(line, pos, 1)
	}
	return nil, 0, false
}

// correctCase completes a word that was typed in the wrong case, as far as its candidates agree.
func (e *editor) correctCase(line []rune, pos int) (newLine []rune, newPos int, changed bool) {
	word, candidates := e.in.complete(string(line[:pos]))
	if len(candidates) == 0 || strings.HasPrefix(candidates[0], word) {
		return nil, 0, false
	}
	typed, better := utf8.RuneCountInString(word), []rune(commonPrefix(candidates))
	if len(better) < typed { // the candidates differ in case too
		better = []rune(candidates[0])[:typed]
	}
	return slices.Replace(line, pos-typed, pos, better...), pos - typed + len(better), true
}

// skipAccents moves on from between a letter and its accent.
func skipAccents(line []rune, pos, step int) (newLine []rune, newPos int, changed bool) {
	newPos = pos
	for newPos > 0 && newPos < len(line) && unicode.IsMark(line[newPos]) {
		newPos += step
	}
	return line, newPos, newPos != pos
}
