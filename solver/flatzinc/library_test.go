package flatzinc

import (
	"bytes"
	"cmp"
	"encoding/json"
	"flag"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"testing/fstest"
)

var packages = flag.String("packages", "", "folders of MiniZinc's npm package, between commas, to test the library with")

// flattening is one run of the MiniZinc compiler on testdata/globals.mzn.
type flattening struct {
	context  string
	number   int  // of the case, or 0 for all
	standard bool // with MiniZinc's own library

	flat, warnings string
}

func (f *flattening) args() []string {
	args := []string{"-c", "--output-fzn-to-stdout", "--no-output-ozn", "--solver", "test.msc"}
	if f.standard {
		args = append(args, "-G", "std")
	}
	return append(args, "-D", fmt.Sprintf("number=%d; context=%q;", f.number, f.context), "model.mzn")
}

// compilerFiles returns what the compiler reads, by name.
func compilerFiles(t *testing.T) map[string]string {
	t.Helper()
	model, err := os.ReadFile("testdata/globals.mzn")
	entries, dirErr := library.ReadDir("mznlib")
	if err != nil || dirErr != nil {
		t.Fatal(err, dirErr)
	}
	files := map[string]string{
		"model.mzn": string(model),
		"test.msc":  `{"id": "test", "name": "test", "version": "1", "mznlib": "./mznlib", "executable": "none"}`,
	}
	for _, entry := range entries {
		text, _ := library.ReadFile("mznlib/" + entry.Name())
		files["mznlib/"+entry.Name()] = string(text)
	}
	return files
}

func flattenWithProgram(t *testing.T, jobs []*flattening) {
	t.Helper()
	folder, files := t.TempDir(), fstest.MapFS{}
	for name, text := range compilerFiles(t) {
		files[name] = &fstest.MapFile{Data: []byte(text)}
	}
	if err := os.CopyFS(folder, files); err != nil {
		t.Fatal(err)
	}
	for _, job := range jobs {
		var warnings strings.Builder
		run := exec.CommandContext(t.Context(), "minizinc", job.args()...)
		run.Dir, run.Stderr = folder, &warnings
		flat, _ := run.Output() // a failure leaves a message
		job.flat, job.warnings = string(flat), warnings.String()
	}
}

func flattenWithPackage(t *testing.T, folder string, jobs []*flattening) {
	t.Helper()
	type request struct {
		Args  []string          `json:"args"`
		Files map[string]string `json:"files,omitempty"`
	}
	ask := func(requests ...request) (results []struct{ Stdout, Stderr string }) {
		input, _ := json.Marshal(requests) // only strings
		run := exec.CommandContext(t.Context(), "node", "testdata/minizinc.cjs", folder)
		run.Stdin, run.Stderr = bytes.NewReader(input), os.Stderr
		output, err := run.Output()
		if err = cmp.Or(err, json.Unmarshal(output, &results)); err != nil {
			t.Fatal(err)
		}
		return results
	}
	const checkNames = "--warn-non-authoritative-names"
	help := ask(request{Args: []string{"--help"}})[0]
	files, requests := compilerFiles(t), []request{}
	for _, job := range jobs {
		args := job.args()
		if strings.Contains(help.Stdout+help.Stderr, checkNames) {
			args = append(args, checkNames)
		}
		requests = append(requests, request{args, files})
	}
	for i, result := range ask(requests...) {
		jobs[i].flat, jobs[i].warnings = result.Stdout, result.Stderr
	}
}

// TestLibrary compares each of our global constraints with MiniZinc's own decomposition. Most
// contexts take one run of the compiler for all cases; the others are left to -packages.
func TestLibrary(t *testing.T) {
	if *packages == "" {
		if _, err := exec.LookPath("minizinc"); err != nil {
			t.Skip("minizinc is not installed")
		}
		checkLibrary(t, func(jobs []*flattening) { flattenWithProgram(t, jobs) }, "plain")
		return
	}
	for folder := range strings.SplitSeq(*packages, ",") {
		t.Run(filepath.Base(folder), func(t *testing.T) {
			checkLibrary(t, func(jobs []*flattening) { flattenWithPackage(t, folder, jobs) }, "plain", "negated")
		})
	}
}

func checkLibrary(t *testing.T, flatten func([]*flattening), contextsOfOneCase ...string) {
	t.Helper()
	natives := regexp.MustCompile(`(?m)^  (?:if|else).* % ?(\w*)\r?$`).FindAllStringSubmatch(compilerFiles(t)["model.mzn"], -1)
	var standard, ours []*flattening
	for k := range natives {
		standard = append(standard, &flattening{context: "plain", number: k + 1, standard: true})
		for _, context := range contextsOfOneCase {
			ours = append(ours, &flattening{context: context, number: k + 1})
		}
	}
	ours = append(ours, &flattening{context: "implied"}, &flattening{context: "denied"}, &flattening{context: "reified"})
	flatten(slices.Concat(standard, ours))
	holds := map[instance]bool{}
	for _, job := range standard {
		maps.Copy(holds, job.solutions(t))
	}
	for _, job := range ours {
		job.compare(t, holds, len(natives))
		for _, name := range job.wantedConstraints(natives) {
			if !strings.Contains(job.flat, "constraint "+name) {
				t.Errorf("%s case %d does not come to %s", job.context, job.number, name)
			}
		}
	}
}

func (f *flattening) wantedConstraints(natives [][]string) []string {
	switch f.context {
	case "plain":
		return natives[f.number-1][1:]
	case "implied":
		return []string{"int_lin_le_imp", "fzn_all_different_int_imp", "fzn_cumulative_imp", "chocorepl_circuit_imp"}
	case "reified":
		return []string{"fzn_all_different_int_reif", "fzn_cumulative_reif", "chocorepl_table_reif", "chocorepl_regular"}
	}
	return nil
}

// instance is a case on some values of x.
type instance struct {
	number int
	values string
}

func (f *flattening) solutions(t *testing.T) map[instance]bool {
	t.Helper()
	if f.flat == "" || f.warnings != "" && !f.standard {
		t.Errorf("%s case %d: %s", f.context, f.number, f.warnings)
		return nil
	}
	solutions, _ := solutionsOf(t, f.flat, "-a")
	chosen, values := regexp.MustCompile(`chosen = (\d+)`), regexp.MustCompile(`(\[\d, \d, \d, \d\])`) // x may lose its name
	found := map[instance]bool{}
	for _, text := range solutions {
		in := instance{f.number, values.FindStringSubmatch(text)[1]}
		if f.number == 0 {
			in.number, _ = strconv.Atoi(chosen.FindStringSubmatch(text)[1])
		}
		found[in] = true
	}
	if len(found) < len(solutions) {
		t.Errorf("%s case %d repeats solutions", f.context, f.number)
	}
	return found
}

func (f *flattening) compare(t *testing.T, holds map[instance]bool, cases int) {
	t.Helper()
	found, positive := f.solutions(t), f.context != "negated" && f.context != "denied"
	for number := max(f.number, 1); number <= cmp.Or(f.number, cases); number++ {
		for n := range 4 * 4 * 4 * 4 {
			in := instance{number, fmt.Sprintf("[%d, %d, %d, %d]", n>>6, n>>4&3, n>>2&3, n&3)}
			if found[in] != (holds[in] == positive) {
				t.Errorf("%s case %d: that %s is a solution is wrongly %v", f.context, number, in.values, found[in])
				break
			}
		}
	}
}
