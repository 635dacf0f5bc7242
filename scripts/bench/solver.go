package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

type solver struct {
	id      string
	command []string
}

// gecodeFiles give MiniZinc a library with Gecode's own propagators for the globals that
// the models use. With the one in Debian 12 they would be decomposed, and Gecode too slow.
var gecodeFiles = map[string]string{
	"gecode.msc": `{"id": "bench.gecode", "name": "Gecode", "version": "6", "executable": "fzn-gecode", "mznlib": "gecode"}`,
	"gecode/fzn_all_different_int.mzn": `predicate gecode_all_different_int(array[int] of var int: x);
predicate fzn_all_different_int(array[int] of var int: x) = gecode_all_different_int(x);`,
	"gecode/fzn_circuit.mzn": `predicate gecode_circuit(int: first, array[int] of var int: x);
predicate fzn_circuit(array[int] of var int: x) = gecode_circuit(min(index_set(x)), x);`,
	"gecode/fzn_cumulative.mzn": `predicate cumulatives(array[int] of var int: s, array[int] of var int: d, array[int] of var int: h, var int: c);
predicate fzn_cumulative(array[int] of var int: s, array[int] of var int: d, array[int] of var int: h, var int: c) = cumulatives(s, d, h, c);`,
}

// findSolvers sets MiniZinc up in a folder, and returns the solvers that can run, by name.
func findSolvers(binary, folder string) (map[string]solver, error) {
	if _, err := output(binary, "fzn", "install", folder); err != nil {
		return nil, err
	}
	for name, text := range gecodeFiles {
		path := filepath.Join(folder, name)
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o700), os.WriteFile(path, []byte(text), 0o600)); err != nil {
			return nil, err
		}
	}
	if err := os.Setenv("MZN_SOLVER_PATH", folder+string(os.PathListSeparator)+os.Getenv("MZN_SOLVER_PATH")); err != nil {
		return nil, err
	}
	solvers := map[string]solver{"chocorepl": {"chocorepl", []string{binary, "fzn"}}}
	if path, err := exec.LookPath("fzn-gecode"); err == nil {
		solvers["gecode"] = solver{"bench.gecode", []string{path}}
	}
	listing, err := output("minizinc", "--solvers-json")
	if err != nil {
		return nil, err
	}
	var configs []struct {
		ID        string
		ExtraInfo struct{ Executable string }
	}
	if err := json.Unmarshal([]byte(listing), &configs); err != nil {
		return nil, err
	}
	for _, c := range configs {
		if strings.HasSuffix(c.ID, ".chuffed") {
			solvers["chuffed"] = solver{c.ID, []string{c.ExtraInfo.Executable}}
		}
	}
	return solvers, nil
}

func (s solver) flatten(m model, folder string) (string, error) {
	source, flat := filepath.Join(folder, m.name+".mzn"), filepath.Join(folder, m.name+"."+s.id+".fzn")
	if err := os.WriteFile(source, []byte(m.text), 0o600); err != nil {
		return "", err
	}
	_, err := output("minizinc", "--solver", s.id, "-c", "--fzn", flat, "--no-output-ozn", source)
	return flat, err
}

func (s solver) run(flags []string, file string) (string, error) {
	return output(slices.Concat(s.command, flags, []string{file})...)
}

func output(command ...string) (string, error) {
	var complaints bytes.Buffer
	cmd := exec.Command(command[0], command[1:]...)
	cmd.Stderr = &complaints
	out, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("%s: %w\n%s", strings.Join(command, " "), err, &complaints)
	}
	return string(out), nil
}
