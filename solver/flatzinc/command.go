// Package flatzinc is the MiniZinc back end. It serves the chocorepl program, and promises
// nothing to other importers.
//
// A file is parsed into a model, which a presolve simplifies and a builder posts on a
// problem of package solver. A planner turns the solve item into the options of a search.
package flatzinc

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"github.com/chocorepl/chocorepl/solver"
)

const usage = `Usage:
  chocorepl fzn [flags] FILE.fzn  solve a FlatZinc model; - is standard input
  chocorepl fzn install [DIR]     make chocorepl known to MiniZinc

Flags:
%s
Exit status: 0 whatever the answer, 1 after an error, 2 for wrong usage.
After install, run: minizinc --solver chocorepl model.mzn data.dzn
`

// The exit statuses.
const (
	statusError = 1
	statusUsage = 2
)

// Program is what the command needs from the program around it.
type Program struct {
	Version        string
	Stdin          io.Reader
	Stdout, Stderr io.Writer
	// Decode turns the bytes of a file into text.
	Decode func([]byte) string
}

// settings is what the command line says.
type settings struct {
	all, intermediate, free   bool
	statistics, verbose, help bool
	solutions, seed           int64
	threads, part, parts      int
	timeLimit                 time.Duration
}

// Main runs "chocorepl fzn" on the arguments that follow it, and returns the exit status.
// When ctx ends, it prints the best that it has found.
func Main(ctx context.Context, args []string, program Program) int {
	r := &run{stdout: program.Stdout, stderr: program.Stderr}
	flags := r.flags()
	err := flags.Parse(args)
	if err == nil && !r.help {
		err = r.check(flags.Args())
	}
	switch {
	case err != nil:
		fmt.Fprintf(r.stderr, "chocorepl fzn: %v\nTry chocorepl fzn --help.\n", err)
		return statusUsage
	case r.help:
		const noise = "[=true|false]" // after each switch
		_, err = fmt.Fprintf(r.stdout, usage, strings.ReplaceAll(flags.FlagUsages(), noise, strings.Repeat(" ", len(noise))))
	case flags.Arg(0) == "install":
		err = install(flags.Arg(1), program.Version, r.stdout)
	default:
		err = r.solve(ctx, func() (source, error) { return program.read(flags.Arg(0)) })
	}
	if err != nil {
		fmt.Fprintf(r.stderr, "chocorepl fzn: %v\n", err)
		return statusError
	}
	return 0
}

func (s *settings) flags() *pflag.FlagSet {
	flags := pflag.NewFlagSet("chocorepl fzn", pflag.ContinueOnError)
	flags.SortFlags = false
	flags.BoolVarP(&s.all, "all-solutions", "a", false, "print every solution, or every better one")
	flags.Int64VarP(&s.solutions, "num-solutions", "n", 0, "stop after `N` solutions")
	flags.BoolVarP(&s.intermediate, "intermediate", "i", false, "when optimising, print every better solution")
	flags.BoolVarP(&s.free, "free-search", "f", false, "choose the search freely, and learn from failures")
	flags.IntVarP(&s.threads, "parallel", "p", 1, "search on `N` threads")
	flags.Func("part", "search only part `I/N` of the tree, counted from 1", s.setPart)
	flags.FuncP("time-limit", "t", "stop after `MS` milliseconds", s.setTimeLimit)
	flags.Int64VarP(&s.seed, "random-seed", "r", 0, "start the random choices from seed `N`")
	flags.BoolVarP(&s.statistics, "statistics", "s", false, "print statistics at the end")
	flags.BoolVarP(&s.verbose, "verbose", "v", false, "report progress on standard error")
	flags.BoolVarP(&s.help, "help", "h", false, "print this text")
	return flags
}

func (s *settings) setPart(text string) error {
	part, parts, _ := strings.Cut(text, "/")
	s.part, _ = strconv.Atoi(part)
	s.parts, _ = strconv.Atoi(parts)
	if s.part < 1 || s.part > s.parts || s.parts > solver.MaxParts {
		return fmt.Errorf("write it as in 2/8, with at most %d parts", solver.MaxParts)
	}
	return nil
}

func (s *settings) setTimeLimit(text string) error {
	ms, err := strconv.ParseInt(text, 10, 64)
	if err != nil || ms < 0 {
		return errors.New("give a number of milliseconds, or 0 for no limit")
	}
	s.timeLimit = time.Duration(min(ms, math.MaxInt64/int64(time.Millisecond))) * time.Millisecond
	return nil
}

func (s *settings) check(args []string) error {
	switch {
	case len(args) == 0:
		return errors.New("no FlatZinc file is given")
	case len(args) > 2 || len(args) == 2 && args[0] != "install":
		return fmt.Errorf("there is one argument too many: %s", args[len(args)-1])
	case strings.HasSuffix(args[0], ".mzn"):
		return fmt.Errorf("%s is MiniZinc, not FlatZinc: run it with minizinc --solver chocorepl", args[0])
	case s.solutions < 0:
		return errors.New("the number of solutions cannot be negative")
	case s.threads < 1 || s.threads > solver.MaxThreads:
		return fmt.Errorf("the number of threads must be from 1 to %d", solver.MaxThreads)
	}
	return nil
}

func (p Program) read(path string) (source, error) {
	input, size := p.Stdin, int64(0)
	if path != "-" {
		file, err := os.Open(path)
		if err != nil {
			return source{}, err
		}
		defer func() { _ = file.Close() }() // only read from
		if info, err := file.Stat(); err == nil {
			size = info.Size()
		}
		input = file
	}
	if size > maxFileSize {
		return source{}, tooLarge(path)
	}
	data := bytes.NewBuffer(make([]byte, 0, size+bytes.MinRead))
	if _, err := data.ReadFrom(io.LimitReader(input, maxFileSize+1)); err != nil {
		return source{}, err
	}
	return source{path, p.Decode(data.Bytes())}, nil
}
