// Package flatzinc is the MiniZinc back end. It serves the chocorepl program, and promises
// nothing to other importers.
//
// A file is parsed into a model, which a presolve simplifies and a builder posts on a
// problem of package solver. A planner turns the solve item into the options of a search.
package flatzinc

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"runtime"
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
	// Decode turns the bytes of a file into text. Without it they are taken as UTF-8.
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
		err = checkArguments(flags.Args())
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
	flags.SortFlags, s.threads = false, 1
	flags.BoolVarP(&s.all, "all-solutions", "a", false, "print every solution, or every better one")
	flags.FuncP("num-solutions", "n", "stop after `N` solutions; 0 is all", s.setSolutions)
	flags.BoolVarP(&s.intermediate, "intermediate", "i", false, "when optimising, print every better solution")
	flags.BoolVarP(&s.free, "free-search", "f", false, "choose the search freely, and learn from failures")
	flags.FuncP("parallel", "p", "search on `N` threads; 0 is one for each core", s.setThreads)
	flags.Func("part", "search only part `I/N` of the tree, counted from 1", s.setPart)
	flags.FuncP("time-limit", "t", "stop after `MS` milliseconds", s.setTimeLimit)
	flags.FuncP("random-seed", "r", "start the random choices from seed `N`", s.setSeed)
	flags.BoolVarP(&s.statistics, "statistics", "s", false, "print statistics at the end")
	flags.BoolVarP(&s.verbose, "verbose", "v", false, "report progress on standard error")
	flags.BoolVarP(&s.help, "help", "h", false, "print this text")
	return flags
}

func (s *settings) setSolutions(text string) error {
	n, err := strconv.ParseInt(text, 0, 64)
	if err != nil || n < 0 {
		return errors.New("give a number of solutions, or 0 for all")
	}
	s.solutions, s.all = n, s.all || n == 0
	return nil
}

func (s *settings) setThreads(text string) error {
	n, err := strconv.Atoi(text)
	if err != nil || n < 0 || n > solver.MaxThreads {
		return fmt.Errorf("give from 1 to %d threads, or 0 for one on each core", solver.MaxThreads)
	}
	s.threads = cmp.Or(n, min(runtime.GOMAXPROCS(0), solver.MaxThreads))
	return nil
}

// setSeed takes 64 bits, with a sign or without: MiniZinc passes -1 on as 2^64 - 1.
func (s *settings) setSeed(text string) error {
	if bits, err := strconv.ParseUint(text, 0, 64); err == nil {
		s.seed = int64(bits)
		return nil
	}
	seed, err := strconv.ParseInt(text, 0, 64)
	if err != nil {
		return errors.New("give a whole number of at most 64 bits")
	}
	s.seed = seed
	return nil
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

func checkArguments(args []string) error {
	switch {
	case len(args) == 0:
		return errors.New("no FlatZinc file is given")
	case len(args) > 2 || len(args) == 2 && args[0] != "install":
		return fmt.Errorf("there is one argument too many: %s", args[len(args)-1])
	case strings.HasSuffix(args[0], ".mzn"):
		return fmt.Errorf("%s is MiniZinc, not FlatZinc: run it with minizinc --solver chocorepl", args[0])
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
	if p.Decode == nil {
		return source{path, data.String()}, nil
	}
	return source{path, p.Decode(data.Bytes())}, nil
}
