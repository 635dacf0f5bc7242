// Command language times two builds of chocorepl on the programs of this folder: calls, lists, sets and tables.
//
//	go run ./scripts/bench/language [--runs 5] BEFORE AFTER
//
// The builds run in turn, and the least processor time of each counts. It fails if their outputs differ.
package main

import (
	"bytes"
	"embed"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"time"

	"github.com/spf13/pflag"
)

//go:embed *.choco
var programs embed.FS

func main() {
	runs := pflag.Int("runs", 5, "runs of each build on each program")
	pflag.Parse()
	if pflag.NArg() != 2 || *runs < 1 {
		fmt.Fprintln(os.Stderr, "usage: go run ./scripts/bench/language [--runs N] BEFORE AFTER")
		os.Exit(2)
	}
	fmt.Printf("%-8s %9s %9s %6s\n", "program", "before", "after", "ratio")
	for _, name := range []string{"calls", "lists", "sets", "tables"} {
		best, err := compare(name, pflag.Args(), *runs)
		if err != nil {
			fmt.Fprintf(os.Stderr, "%s: %v\n", name, err)
			os.Exit(1)
		}
		fmt.Printf("%-8s %6d ms %6d ms %6.2f\n", name, best[0].Milliseconds(), best[1].Milliseconds(), best[1].Seconds()/best[0].Seconds())
	}
}

// compare returns the best time of each of two builds on a program.
func compare(name string, builds []string, runs int) (best [2]time.Duration, err error) {
	source, err := programs.ReadFile(name + ".choco")
	if err != nil {
		return best, err
	}
	var outputs [2][]byte
	for turn := range 2 * runs {
		i := turn % 2
		command := exec.Command(builds[i], "-")
		command.Stdin, command.Stderr = bytes.NewReader(source), os.Stderr
		outputs[i], err = command.Output()
		if err != nil {
			return best, err
		}
		spent := command.ProcessState.UserTime() + command.ProcessState.SystemTime()
		if best[i] == 0 || spent < best[i] {
			best[i] = spent
		}
	}
	if !bytes.Equal(outputs[0], outputs[1]) {
		return best, errors.New("the outputs differ:\n" + strings.TrimSpace(string(outputs[0])+string(outputs[1])))
	}
	return best, nil
}
