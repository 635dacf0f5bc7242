// Package session holds the live state of one run of the language. It serves
// the chocorepl program and is not a stable API.
package session

import (
	"context"
	"errors"
	"io"
	"io/fs"
)

var errPending = errors.New("the evaluator is not built yet")

// Options connect a session to its surroundings. The zero value discards all output.
type Options struct {
	Out      io.Writer         // what programs print; written in small pieces, so buffer it
	Err      io.Writer         // warnings
	In       io.Reader         // the stdin port; nil for none
	Width    func() int        // columns available to tables; nil for no limit
	Colour   bool              // whether output may use colour
	NoFiles  bool              // refuse file and environment access from scripts
	Seed     int64             // first seed of the random numbers
	Progress func(line string) // shows a live line, or clears it with ""; may be nil
}

// A Session is not safe for concurrent use; stop it by cancelling the context.
type Session struct{}

// New starts a session. Programs call builtins.NewSession, which adds the library.
func New(Options) *Session { return &Session{} }

// A Form is one top-level definition or expression.
type Form struct {
	Comments string // the comments and blank lines before it, as written
	Text     string // the form as written, with a comment that ends its last line
	Line     int    // where Text starts
}

// Empty reports whether the form is only the comments that end a text.
func (f Form) Empty() bool { return f.Text == "" }

// Split cuts text into forms. The text starts on the given line of the source
// called name. After a syntax error it returns the forms before it, too.
func (s *Session) Split(name string, line int, text string) ([]Form, error) { return nil, errPending }

// Unfinished reports whether text stops in the middle of a form.
func (s *Session) Unfinished(text string) bool { return false }

// Run evaluates a form of a script and drops its value.
func (s *Session) Run(ctx context.Context, f Form) error { return errPending }

// Eval evaluates a form and returns its printed value, "nil" for a void one.
func (s *Session) Eval(ctx context.Context, f Form) (string, error) { return "", errPending }

// Enter is Eval for a form typed at the prompt: it can be undone, and after an
// error the problems are as they were.
func (s *Session) Enter(ctx context.Context, f Form) (string, error) { return "", errPending }

// RunText runs every form of text, up to the first error.
func (s *Session) RunText(ctx context.Context, name, text string) error { return errPending }

// Load runs a script on disk, trying the extensions .choco and .cl too. It
// works under NoFiles, which binds scripts only.
func (s *Session) Load(ctx context.Context, path string) error { return errPending }

// LoadFS runs a script of fsys. Its own loads look in fsys first.
func (s *Session) LoadFS(ctx context.Context, fsys fs.FS, path string) error { return errPending }

// LoadModule loads a module and those it uses, reading init.cl or init.choco in
// the current folder if the module is not declared yet.
func (s *Session) LoadModule(ctx context.Context, name string) error { return errPending }

// ReadFile returns the decoded text of a file, within the limit on file size.
func ReadFile(path string) (string, error) { return "", errPending }

// Decode turns UTF-8, UTF-16 or Windows-1252 bytes into text with \n line ends.
func Decode(data []byte) string { return string(data) }

// WriteFile replaces path with what write produces, or else leaves it whole.
func WriteFile(path string, write func(io.Writer) error) error { return errPending }

// ExitError is the error of a program that called exit. A cancelled context
// gives an error that matches the context's with errors.Is.
type ExitError struct{ Status int }

func (e *ExitError) Error() string { return "exit" }

// Describe renders an error for the user, ending in a newline: position,
// message, source line with a caret, and call stack.
func Describe(err error) string { return err.Error() + "\n" }

// PromptName is "choco", or the name of the module loaded last.
func (s *Session) PromptName() string { return "choco" }

// HasGlobal reports whether the user has defined a global of that name.
func (s *Session) HasGlobal(name string) bool { return false }

// Names lists, sorted, the keywords and every builtin or user's name.
func (s *Session) Names() []string { return nil }

// SlotNames lists, sorted, what may follow a dot.
func (s *Session) SlotNames() []string { return nil }

// Help returns the text on a name or a topic, or the list of topics for "".
func (s *Session) Help(subject string) (string, error) { return "", errPending }

// A Global describes one of the user's globals.
type Global struct{ Name, Type, Value string }

// Globals lists the user's globals in order of definition. Long values are cut.
func (s *Session) Globals() []Global { return nil }
