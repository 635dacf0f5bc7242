package repl

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/spf13/pflag"

	"github.com/chocorepl/chocorepl/repl/course"
	"github.com/chocorepl/chocorepl/repl/course/mark"
	"github.com/chocorepl/chocorepl/repl/toplevel"
	"github.com/chocorepl/chocorepl/scripts"
	"github.com/chocorepl/chocorepl/session"
	"github.com/chocorepl/chocorepl/session/files"
	"github.com/chocorepl/chocorepl/session/syntax"
)

const markUsage = `Usage: chocorepl mark [flags] ASSIGNMENT SUBMISSION...

ASSIGNMENT is a script that declares checks, or its folder. A SUBMISSION is a script,
a folder or a zip archive. A single folder or archive may hold the whole class.

Flags:
%s
The exit status is 0 when marking ran, whatever the marks.
`

const courseUsage = `Usage:
  chocorepl course copy FOLDER    copy the built-in lessons, assignments and examples, to change them
  chocorepl course check [PATH]   make sure that each lesson runs, each answer passes and each wrong one fails
                                  PATH is a course, a lesson or an assignment; by default the built-in course
Flags:
%s`

// studentFlag makes `chocorepl mark` the process of one submission.
const studentFlag = "--as-student"

// IsTeacherCommand reports whether the arguments of the program are for Teach. They are not if
// a script of that name is there to be run.
func IsTeacherCommand(args []string) bool {
	if len(args) == 0 || args[0] != "mark" && args[0] != "course" {
		return false
	}
	if len(args) > 1 && slices.Contains([]string{studentFlag, "copy", "check"}, args[1]) && !namesScript(args[1]) {
		return true
	}
	return !namesScript(args[0])
}

func namesScript(word string) bool {
	return slices.ContainsFunc([]string{word, word + ".choco", word + ".cl"}, isScript)
}

// isScript tells a file that starts with a form from another, such as a teacher's shell script.
func isScript(path string) bool {
	text, err := files.Read(files.Disk{}, path)
	if err == nil && filepath.Ext(path) == "" {
		_, err = syntax.NewParser(syntax.NewFile(path, 1, text), syntax.NewVocabulary()).Next()
	}
	return err == nil
}

// A usageError is a mistake in the command line.
type usageError struct{ error }

// A teacher is one run of `chocorepl mark` or `chocorepl course`.
type teacher struct {
	*console
	flags   *pflag.FlagSet
	timeout time.Duration
}

// Teach does `chocorepl mark` or `chocorepl course`, and returns the exit status.
func Teach(args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	if slices.Equal(args, []string{"mark", studentFlag}) {
		if mark.Serve(stdin, stdout) != nil {
			return statusError
		}
		return 0
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	ctx, fail := context.WithCancelCause(ctx)
	defer fail(nil)
	t := &teacher{console: newConsole(stdout, stderr, func(err error) { fail(fmt.Errorf("cannot write the output: %w", err)) })}
	t.flags = pflag.NewFlagSet(args[0], pflag.ContinueOnError)
	t.flags.SortFlags, t.flags.Usage = false, func() {}
	t.flags.DurationVar(&t.timeout, "timeout", mark.DefaultTimeout, "the `TIME` for each check, and for each form of a submission")
	command, usage := t.mark, markUsage
	if args[0] == "course" {
		command, usage = t.course, courseUsage
	}
	err := toplevel.Guard(func() error { return command(ctx, args[1:]) })
	if errors.Is(err, pflag.ErrHelp) {
		t.print(fmt.Sprintf(usage, t.flags.FlagUsages()))
		err = nil
	}
	t.flush()
	return t.status(ctx, args[0], err)
}

func (t *teacher) status(ctx context.Context, command string, err error) int {
	_, misused := errors.AsType[usageError](err)
	switch cause := context.Cause(ctx); {
	case cause != nil:
		fmt.Fprintf(t.stderr(), "chocorepl: %v\n", cause)
		if errors.Is(cause, context.Canceled) {
			return statusInterrupted
		}
	case misused:
		fmt.Fprintf(t.stderr(), "chocorepl: %v\nTry chocorepl %s --help.\n", err, command)
		return StatusUsage
	case err != nil:
		io.WriteString(t.stderr(), session.Describe(err))
	default:
		return 0
	}
	return statusError
}

func (t *teacher) parse(args []string) ([]string, error) {
	switch err := t.flags.Parse(args); {
	case errors.Is(err, pflag.ErrHelp):
		return nil, err
	case err != nil:
		return nil, usageError{err}
	case t.timeout <= 0 || t.timeout > time.Hour:
		return nil, usageError{errors.New("--timeout must be more than 0, and at most 1h")}
	}
	return t.flags.Args(), nil
}

// The range of --memory, in MB. A session needs some of its own.
const (
	leastMemory = 32
	mostMemory  = 3 << 10
)

func (t *teacher) mark(ctx context.Context, args []string) error {
	format := t.flags.String("format", "table", "`table` with the feedback, csv, html, or gradescope for one submission")
	memory := t.flags.Uint64("memory", mark.DefaultMemoryBytes>>20, "the `MB` that a submission may use")
	paths, err := t.parse(args)
	switch {
	case err != nil:
		return err
	case !slices.Contains([]string{"table", "csv", "html", "gradescope"}, *format):
		return usageError{fmt.Errorf("there is no format %q; the formats are table, csv, html and gradescope", *format)}
	case *memory < leastMemory || *memory > mostMemory:
		return usageError{fmt.Errorf("--memory must be from %d to %d", leastMemory, mostMemory)}
	case len(paths) < 2:
		return usageError{errors.New("mark needs an assignment and at least one submission")}
	case *format == "gradescope" && len(paths) > 2:
		return usageError{errors.New("--format gradescope takes one submission")}
	}
	class, err := t.markAll(ctx, paths[0], paths[1:], *format != "gradescope", *memory<<20)
	switch {
	case err != nil:
	case *format == "csv":
		t.print(class.CSV())
	case *format == "html":
		t.print(class.HTML())
	case *format == "gradescope":
		t.print(class.Reports[0].Gradescope())
	default:
		t.print(class.Table(t.style()))
	}
	return err
}

// timeoutsToLoad bounds an assignment that never ends, and leaves one time to find its own answers.
const timeoutsToLoad = 6

func (t *teacher) markAll(ctx context.Context, assignment string, paths []string, split bool, memory uint64) (class mark.Class, err error) {
	loading, cancel := context.WithTimeout(ctx, timeoutsToLoad*max(t.timeout, mark.DefaultTimeout))
	defer cancel()
	class.Assignment, err = mark.Load(loading, files.Disk{}, assignment)
	if err != nil {
		return class, err
	}
	submissions, err := mark.Gather(files.Disk{}, paths, split)
	if err != nil {
		return class, err
	}
	self, err := os.Executable()
	if err != nil {
		return class, err
	}
	data := filepath.Join(filepath.Dir(class.Assignment.Path), mark.DataFolder)
	marker := mark.Marker{Assignment: class.Assignment, Timeout: t.timeout, Start: mark.InChildProcess([]string{self, "mark", studentFlag}, data, memory)}
	progress := func(done int) { t.progress(fmt.Sprintf("marked %d of %d", done, len(submissions))) }
	progress(0)
	defer t.progress("")
	class.Reports, err = marker.MarkAll(ctx, submissions, progress)
	return class, err
}

func (t *teacher) progress(line string) {
	if takesEscapes(t.err) {
		t.showLive(line)
	}
}

func (t *teacher) course(ctx context.Context, args []string) error {
	args, err := t.parse(args)
	var c *course.Course
	switch {
	case err != nil:
		return err
	case len(args) == 2 && args[0] == "copy":
		return t.copyCourse(args[1])
	case len(args) == 2 && args[0] == "check":
		c, err = course.Open(files.Disk{}, args[1])
	case len(args) == 1 && args[0] == "check":
		c, err = course.BuiltIn()
	default:
		return usageError{errors.New("course takes copy FOLDER, or check [PATH]")}
	}
	if err != nil {
		return err
	}
	return t.checkCourse(ctx, c)
}

func (t *teacher) copyCourse(folder string) error {
	if entries, _ := os.ReadDir(folder); len(entries) > 0 { // if it cannot be read, the copy says why
		return fmt.Errorf("%s is not empty; name a new folder, so that nothing of yours is replaced", folder)
	}
	if err := os.CopyFS(folder, scripts.Files); err != nil {
		return files.Error("write", folder, err)
	}
	t.line(fmt.Sprintf("Copied the course to %s. After a change, chocorepl course check %[1]s tries all of it.", folder))
	return nil
}

func (t *teacher) checkCourse(ctx context.Context, c *course.Course) error {
	faulty := 0
	try := func(path string, verify func(context.Context) error) {
		limited, cancel := context.WithTimeout(ctx, timeoutsToLoad*timeoutsToLoad*t.timeout)
		defer cancel()
		t.progress("checking " + path)
		err := verify(limited)
		if err == nil {
			t.line("ok    " + path)
		} else if ctx.Err() == nil {
			faulty++
			t.line("FAIL  " + path + "\n      " + strings.ReplaceAll(strings.TrimSpace(session.Describe(err)), "\n", "\n      "))
		}
	}
	for _, l := range c.Lessons {
		try(l.Path, l.Verify)
	}
	for _, a := range c.Assignments {
		try(a.Folder, func(ctx context.Context) error { return c.Verify(ctx, a, t.timeout) })
	}
	if faulty > 0 {
		return fmt.Errorf("faults in %d of %d lessons and assignments", faulty, len(c.Lessons)+len(c.Assignments))
	}
	return nil
}
