// Command bench times chocorepl beside Gecode and Chuffed on the models of this folder:
//
//	go run ./scripts/bench [--runs 3] CHOCOREPL [MODEL...]
//
// It needs minizinc on the path, with fzn-gecode, and Chuffed where MiniZinc finds its solvers.
// A model whose peer is missing is skipped. Each model is flattened for each solver, outside the timing;
// the solvers then run in turn, and the best time of each counts. It fails if two answers differ.
package main

import (
	"errors"
	"fmt"
	"math"
	"os"
	"slices"
	"time"

	"github.com/spf13/pflag"
)

func main() {
	runs := pflag.Int("runs", 3, "runs of each solver on each model")
	if pflag.Parse(); pflag.NArg() == 0 || *runs < 1 {
		fmt.Fprintln(os.Stderr, "usage: go run ./scripts/bench [--runs N] CHOCOREPL [MODEL...]")
		os.Exit(2)
	}
	if err := benchmark(pflag.Arg(0), pflag.Args()[1:], *runs); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func benchmark(binary string, only []string, runs int) error {
	folder, err := os.MkdirTemp("", "bench")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(folder) }()
	solvers, err := findSolvers(binary, folder)
	if err != nil {
		return err
	}
	logRatios := map[string][]float64{}
	for _, m := range readModels() {
		peer, found := solvers[m.peer]
		switch {
		case len(only) > 0 && !slices.Contains(only, m.name):
		case !found:
			fmt.Printf("%-12s skipped: %s is not installed\n", m.name, m.peer)
		default:
			ratio, err := compare(m, [2]solver{solvers["chocorepl"], peer}, folder, runs)
			if err != nil {
				return fmt.Errorf("%s: %w", m.name, err)
			}
			logRatios[m.peer] = append(logRatios[m.peer], math.Log(ratio))
		}
	}
	for _, peer := range []string{"gecode", "chuffed"} {
		if logs := logRatios[peer]; len(logs) > 0 {
			fmt.Printf("geometric mean against %s: %.2f\n", peer, math.Exp(mean(logs)))
		}
	}
	return nil
}

func mean(values []float64) float64 {
	sum := 0.0
	for _, v := range values {
		sum += v
	}
	return sum / float64(len(values))
}

// compare prints one line, and returns our time over the peer's.
func compare(m model, pair [2]solver, folder string, runs int) (float64, error) {
	var files, answers [2]string
	best := [2]time.Duration{math.MaxInt64, math.MaxInt64}
	for i, s := range pair {
		var err error
		if files[i], err = s.flatten(m, folder); err != nil {
			return 0, err
		}
	}
	for range runs {
		for i, s := range pair {
			start := time.Now()
			out, err := s.run(m.flags, files[i])
			if err != nil {
				return 0, err
			}
			best[i], answers[i] = min(best[i], time.Since(start)), answerIn(out)
		}
	}
	ratio := best[0].Seconds() / best[1].Seconds()
	fmt.Printf("%-12s ours %6.2f s  %-7s %6.2f s  ratio %5.2f  %s\n", m.name, best[0].Seconds(), m.peer, best[1].Seconds(), ratio, answers[0])
	if answers[0] != answers[1] {
		return 0, errors.New(m.peer + " answers " + answers[1])
	}
	return ratio, nil
}
