package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/diff"
	"github.com/rogpeppe/go-internal/testscript"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/chocorepl/chocorepl/scripts"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"chocorepl": main})
}

// TestTranscripts runs the program as a shell would.
func TestTranscripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir: "repl/testdata/transcripts",
		Setup: func(env *testscript.Env) error {
			env.Setenv("GORACE", "atexit_sleep_ms=0")
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"status": expectStatus},
	})
}

// expectStatus is the command "status N PROGRAM ARGUMENT...", an exec that must end with status N.
func expectStatus(ts *testscript.TestScript, _ bool, args []string) {
	got := 0
	if exit, failed := ts.Exec(args[1], args[2:]...).(*exec.ExitError); failed { //nolint:errorlint // never wrapped
		got = exit.ExitCode()
	}
	if strconv.Itoa(got) != args[0] {
		ts.Fatalf("exit status %d, want %s", got, args[0])
	}
}

// chocorepl runs the program in this process, and returns what it wrote to either stream.
func chocorepl(input string, args ...string) (output string, status int) {
	var out strings.Builder
	status = run(args, strings.NewReader(input), &out, &out)
	return out.String(), status
}

func succeed(t *testing.T, args ...string) string {
	t.Helper()
	output, status := chocorepl("", args...)
	if status != 0 {
		t.Fatalf("exit status %d after\n%s", status, output)
	}
	return output
}

func glob(t *testing.T, pattern string) []string {
	t.Helper()
	paths, err := filepath.Glob(pattern)
	if err != nil || paths == nil {
		t.Fatalf("nothing matches %s: %v", pattern, err)
	}
	return paths
}

func read(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(data), "\r\n", "\n")
}

func write(t *testing.T, path, text string) {
	t.Helper()
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
}

var (
	trailingBlanks = regexp.MustCompile(`(?m)[ \t]+$`)
	duration       = regexp.MustCompile(`\b\d+(\.\d+)? ?(ms|µs|s)\b`)
	padding        = regexp.MustCompile(`([ ─])[ ─]+`)
)

// timeless masks times, and with them the widths of the columns that hold them.
func timeless(text string) string {
	if !duration.MatchString(text) {
		return text
	}
	return padding.ReplaceAllString(duration.ReplaceAllString(text, "TIME"), "$1")
}

func compare(t *testing.T, got, want string) {
	t.Helper()
	tidy := func(text string) []byte { return []byte(trailingBlanks.ReplaceAllString(text, "")) }
	if d := diff.Diff("want", tidy(want), "got", tidy(got)); d != nil {
		t.Errorf("%s", d)
	}
}

// TestCases runs programs whose output is known from CHOCO 1.324, its guide, or enumeration.
func TestCases(t *testing.T) {
	for _, path := range glob(t, "repl/testdata/cases/*/*.choco") {
		t.Run(filepath.Base(filepath.Dir(path))+"/"+filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			compare(t, succeed(t, path), read(t, strings.TrimSuffix(path, ".choco")+".out"))
		})
	}
}

// TestExamples runs each example from another folder, as an installed program would.
func TestExamples(t *testing.T) {
	outputs, err := filepath.Abs("scripts/testdata")
	if err != nil {
		t.Fatal(err)
	}
	t.Chdir(t.TempDir())
	for _, e := range scripts.Examples() {
		t.Run(e.Name, func(t *testing.T) {
			if !strings.HasPrefix(e.Text, "//") {
				t.Error("the first line should be a comment that says what the example does")
			}
			compare(t, succeed(t, "--example", e.Name), read(t, filepath.Join(outputs, e.Name+".out")))
		})
	}
}

// TestPeriodPrograms runs programs in the style of 2002. Their counts and optima agree with enumeration.
func TestPeriodPrograms(t *testing.T) {
	t.Chdir("scripts/testdata/programs")
	for name, args := range map[string][]string{
		"colouring":   {"-s", "3", "3", "-m", "colouring", "-e", "main()"},
		"cutting":     {"cutting.cl"},
		"frequencies": {"frequencies.cl"},
	} {
		t.Run(name, func(t *testing.T) { compare(t, succeed(t, args...), read(t, name+".out")) })
	}
}

// savedForms returns the ways of writing a text down.
func savedForms(t *testing.T, text string) map[string]string {
	must := func(text string, err error) string {
		if err != nil {
			t.Fatal(err)
		}
		return text
	}
	pasted := strings.NewReplacer("(pb, ", "(pb,\u00a0", " :: out", "\u00a0:: out", "[-", "[−", " - ", " − ", " <= ", " ≤ ", " >= ", " ≥ ", " !== ", " ≠ ", `"été"`, "“été”")
	return map[string]string{
		"byte-order mark":   "\ufeff" + text,
		"UTF-16LE":          must(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)),
		"UTF-16BE":          must(unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewEncoder().String(text)),
		"Windows-1252":      must(charmap.Windows1252.NewEncoder().String(text)),
		"CRLF":              strings.ReplaceAll(text, "\n", "\r\n"),
		"CR":                strings.ReplaceAll(text, "\n", "\r"),
		"no final newline":  strings.TrimSuffix(text, "\n"),
		"#! line":           "#!/usr/bin/env chocorepl\n" + text,
		"pasted from slide": pasted.Replace(text),
	}
}

// TestScriptsAsPeopleSaveThem expects the same output from each way of writing a script down.
func TestScriptsAsPeopleSaveThem(t *testing.T) {
	text := read(t, "scripts/queens.choco") + "année :: \"été\"\nprinc(année)\n"
	want := timeless(succeed(t, "-e", text))
	for variant, data := range savedForms(t, text) {
		t.Run(variant, func(t *testing.T) {
			path := filepath.Join(t.TempDir(), "mon modèle.choco")
			write(t, path, data)
			compare(t, timeless(succeed(t, path)), want)
			if got, status := chocorepl(data); status != 0 || !strings.Contains(got, "été") {
				t.Errorf("piped, it ends with status %d after\n%s", status, got)
			}
		})
	}
}

func TestFlatZincAsPeopleSaveIt(t *testing.T) {
	const text = "% l'été\nvar 1..9: année :: output_var;\nconstraint int_lin_le([-1], [année], -4) :: mzn_path(\"été\");\nsolve minimize année;\n"
	for variant, data := range savedForms(t, text) {
		if got, _ := chocorepl(data, "fzn", "-"); got != "année = 4;\n----------\n==========\n" {
			t.Errorf("%s: got %s", variant, got)
		}
	}
}

// A transcript is what is typed at one prompt, and what it shows in return.
type transcript struct{ typed, shown string }

var (
	typedLine   = regexp.MustCompile(`^(?:choco|  \.\.\.)>(?: |$)`)
	ignoredLine = regexp.MustCompile(`(?m)^(?://.*)?\n`)
	label       = regexp.MustCompile(`eval\[\d+\]>`)
	position    = regexp.MustCompile(`\b(?:prompt|stdin):\d+ *`)
)

// transcripts finds the fenced blocks of a page that show the prompt. A block that does not
// start at eval[0] goes on from the one before.
func transcripts(page string) []transcript {
	var all []transcript
	for i, block := range strings.Split(page, "\n```") {
		_, block, found := strings.Cut(block, "\nchoco> ")
		if i%2 == 0 || !found {
			continue
		}
		if all == nil || label.FindString(block) == "eval[0]>" {
			all = append(all, transcript{})
		}
		last := &all[len(all)-1]
		for line := range strings.SplitSeq("choco> "+block, "\n") {
			if typedLine.MatchString(line) {
				last.typed += line + "\n"
			} else {
				last.shown += line + "\n"
			}
		}
	}
	return all
}

// TestManual replays every transcript of the README and the docs.
func TestManual(t *testing.T) {
	t.Setenv("COLUMNS", "")
	essence := func(text string) string {
		return timeless(position.ReplaceAllString(ignoredLine.ReplaceAllString(text, ""), "prompt"))
	}
	for _, path := range manualPages(t) {
		for i, tr := range transcripts(read(t, path)) {
			t.Run(path+"/"+strconv.Itoa(i+1), func(t *testing.T) {
				t.Chdir(folderWithScripts(t))
				got, _ := chocorepl(tr.typed)
				compare(t, essence(got), essence(tr.shown))
			})
		}
	}
}

func manualPages(t *testing.T) []string {
	top, _ := filepath.Glob("*.md") // the pattern is valid
	return append(top, glob(t, "docs/*.md")...)
}

var (
	fenced    = regexp.MustCompile("(?ms)^```(\\w*)\n(.*?)^```$")
	namedFile = regexp.MustCompile(`^// (\w+\.choco)\n`)
	command   = regexp.MustCompile(`^(?:seq \d+ \| )?(chocorepl|parallel|minizinc) `)
)

// TestManualCommands runs the shell commands of the manual, where the tools are installed. They see
// the files of repl/testdata/manual, and each block of the page that starts with "// NAME.choco".
func TestManualCommands(t *testing.T) {
	for _, path := range manualPages(t) {
		t.Run(path, func(t *testing.T) {
			dir := folderWithScripts(t)
			if err := os.CopyFS(dir, os.DirFS("repl/testdata/manual")); err != nil {
				t.Fatal(err)
			}
			var lines []string
			for _, block := range fenced.FindAllStringSubmatch(read(t, path), -1) {
				if name := namedFile.FindStringSubmatch(block[2]); name != nil {
					write(t, filepath.Join(dir, name[1]), block[2])
				} else if block[1] == "sh" {
					lines = append(lines, strings.Split(strings.ReplaceAll(block[2], "go run . ", "chocorepl "), "\n")...)
				}
			}
			for _, line := range lines {
				if tool := command.FindStringSubmatch(line); tool != nil {
					shell(t, dir, tool[1], line)
				}
			}
		})
	}
}

// shell runs a line that must succeed, and print what its comment "# prints ..." says.
func shell(t *testing.T, dir, tool, line string) {
	for _, program := range []string{"sh", tool} {
		if _, err := exec.LookPath(program); err != nil {
			t.Skip(err)
		}
	}
	cmd := exec.CommandContext(t.Context(), "sh", "-c", line)
	cmd.Dir, cmd.Env = dir, append(os.Environ(), "HOME="+dir, "GORACE=atexit_sleep_ms=0")
	var stderr strings.Builder
	cmd.Stderr = &stderr
	got, err := cmd.Output()
	if _, want, says := strings.Cut(line, "# prints "); err != nil || says && strings.TrimSpace(string(got)) != want {
		t.Errorf("%s\nended with %v after\n%s%s", line, err, got, &stderr)
	}
}

func folderWithScripts(t *testing.T) string {
	dir := t.TempDir()
	if err := os.CopyFS(filepath.Join(dir, "scripts"), os.DirFS("scripts")); err != nil {
		t.Fatal(err)
	}
	return dir
}
