// Chocorepl is a toplevel in the manner of CLAIRE for the CHOCO 1.324 constraint solver.
// See docs/command-line.md for its use.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"sync/atomic"
	"syscall"

	"github.com/spf13/pflag"

	"github.com/chocorepl/chocorepl/repl"
	"github.com/chocorepl/chocorepl/repl/kernel"
	"github.com/chocorepl/chocorepl/session"
	"github.com/chocorepl/chocorepl/session/syntax"
	"github.com/chocorepl/chocorepl/solver/flatzinc"
)

const version = session.Version

const usage = `Usage:
  chocorepl [flags]               open the prompt, or evaluate piped input
  chocorepl [flags] FILE...       run scripts in order; - is standard input
  chocorepl fzn [flags] FILE.fzn  solve a FlatZinc model (see chocorepl fzn --help)
  chocorepl mark ASSIGNMENT ...   mark submissions (see chocorepl mark --help)
  chocorepl course copy|check     copy the course to change it, or check yours
  chocorepl kernel install [DIR]  register with Jupyter (see chocorepl kernel --help)

Flags:
%s
Exit status: 0, 1 after an error, 2 for wrong usage, 124 after --timeout.
New here? Try chocorepl --example queens, or type :tutorial at the prompt.
`

// Go collects garbage each time that the heap has doubled, which for a small program is all the time:
// a sixth of the run of scripts/bench/language/sets.choco. Memory that is never touched makes it wait longer.
const ballastBytes = 8 << 20

func main() {
	// Making it sets off a collection, so it waits for the first one, which a short run never has.
	var ballast atomic.Pointer[[ballastBytes]byte]
	runtime.AddCleanup(new(*int), func(struct{}) { ballast.Store(new([ballastBytes]byte)) }, struct{}{})
	status := run(os.Args[1:], os.Stdin, os.Stdout, os.Stderr)
	runtime.KeepAlive(&ballast)
	os.Exit(status)
}

func run(args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	if repl.IsTeacherCommand(args) {
		return repl.Teach(args, stdin, stdout, stderr)
	}
	if kernel.IsCommand(args) {
		return kernel.Main(args[1:], version, stdout, stderr)
	}
	if args, found := flatZincArgs(args); found {
		ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
		defer stop()
		context.AfterFunc(ctx, stop) // a second signal ends the program at once
		return flatzinc.Main(ctx, args, flatzinc.Program{
			Version: version, Stdin: stdin, Stdout: stdout, Stderr: stderr,
			Decode: func(data []byte) string { return syntax.PlainText(syntax.Decode(data)) },
		})
	}
	cfg, err := parseFlags(args)
	if err != nil {
		fmt.Fprintf(stderr, "chocorepl: %v\nTry chocorepl --help.\n", err)
		return repl.StatusUsage
	}
	return repl.Run(cfg, stdin, stdout, stderr)
}

// flatZincArgs recognises a call of the MiniZinc back end. A last argument in .fzn is enough:
// tools that ask MiniZinc for a solver's command get only its first word.
func flatZincArgs(args []string) (rest []string, found bool) {
	if len(args) > 0 && args[0] == "fzn" {
		return args[1:], true
	}
	return args, len(args) > 0 && filepath.Ext(args[len(args)-1]) == ".fzn"
}

func parseFlags(args []string) (repl.Config, error) {
	cfg := repl.Config{Version: version}
	var preloads []string
	var sizes []int // where the second number of each -s stands among the file names
	flags := pflag.NewFlagSet("chocorepl", pflag.ContinueOnError)
	flags.SortFlags = false
	flags.StringArrayVarP(&cfg.Forms, "eval", "e", nil, "run `FORM` after the files (repeatable)")
	flags.BoolVarP(&cfg.Prompt, "interactive", "i", false, "then stay at the prompt")
	flags.BoolVar(&cfg.Echo, "echo", false, "replay the scripts as a transcript")
	flags.BoolVar(&cfg.Step, "step", false, "like --echo, waiting for Enter before each form")
	examples := flags.Bool("examples", false, "list the built-in examples")
	flags.StringArrayVar(&cfg.Examples, "example", nil, "run the built-in example `NAME`")
	flags.StringArrayVarP(&cfg.Modules, "module", "m", nil, "load the module `NAME` of init.cl first")
	flags.StringArrayVarP(&preloads, "file", "f", nil, "load `FILE` first; alone, -m and -f open the prompt")
	flags.FuncP("sizes", "s", "CLAIRE's memory sizes `A B`, accepted and ignored", func(a string) error {
		sizes = append(sizes, flags.NArg())
		return checkSize(a)
	})
	flags.DurationVar(&cfg.Timeout, "timeout", 0, "end the run after a `TIME` such as 10s or 2m")
	flags.BoolVar(&cfg.NoFiles, "no-files", false, "refuse scripts all file and environment access")
	flags.Int64Var(&cfg.Seed, "seed", 0, "start the random numbers from seed `N`")
	showVersion := flags.Bool("version", false, "print the version")
	help := flags.BoolP("help", "h", false, "print this text")
	if err := flags.Parse(args); err != nil {
		return cfg, err
	}
	switch {
	case *help:
		return repl.Config{Text: fmt.Sprintf(usage, describe(flags))}, nil
	case *showVersion:
		return repl.Config{Text: "chocorepl " + version + "\n"}, nil
	case *examples:
		return repl.Config{ListExamples: true}, nil
	}
	files, err := withoutSizes(flags.Args(), sizes)
	if err != nil {
		return cfg, err
	}
	cfg.Files = append(preloads, files...)
	cfg.Prompt = cfg.Prompt || len(files)+len(cfg.Examples)+len(cfg.Forms) == 0
	return cfg, cfg.Check()
}

// describe lists the flags, without pflag's "[=true|false]" after each switch.
func describe(flags *pflag.FlagSet) (text string) {
	flags.VisitAll(func(f *pflag.Flag) {
		short := ""
		if f.Shorthand != "" {
			short = "-" + f.Shorthand + ","
		}
		argument, doc := pflag.UnquoteUsage(f)
		if f.NoOptDefVal != "" {
			argument = ""
		}
		text += fmt.Sprintf("  %3s --%-14s %s\n", short, f.Name+" "+argument, doc)
	})
	return text
}

func checkSize(arg string) error {
	if _, err := strconv.Atoi(arg); err != nil {
		return errSizes
	}
	return nil
}

var errSizes = errors.New("-s takes two integers, as in -s 3 3")

// withoutSizes drops the arguments at the given positions, which pflag took for file names.
func withoutSizes(args []string, positions []int) ([]string, error) {
	for _, i := range slices.Backward(positions) {
		if i >= len(args) || checkSize(args[i]) != nil {
			return nil, errSizes
		}
		args = slices.Delete(args, i, i+1)
	}
	return args, nil
}
