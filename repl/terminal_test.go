//go:build linux || darwin

package repl

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/creack/pty"
	"golang.org/x/sys/unix"
)

// The test binary stands in for the program when this variable is set.
const asProgram = "CHOCOREPL_TEST_PROMPT"

func TestMain(m *testing.M) {
	if os.Getenv(asProgram) != "" {
		os.Exit(Run(Config{Prompt: true}, os.Stdin, os.Stdout, os.Stderr))
	}
	os.Exit(m.Run())
}

// A user sits at a pseudo-terminal on which the prompt runs.
type user struct {
	t       *testing.T
	process *exec.Cmd
	pty     *os.File
	output  chan []byte
	unseen  string
}

func sitDown(t *testing.T, width uint16, env ...string) *user {
	t.Helper()
	u := &user{t: t, process: exec.CommandContext(t.Context(), os.Args[0]), output: make(chan []byte, 1<<16)}
	u.process.Env = append(os.Environ(), asProgram+"=1", "TERM=xterm", "NO_COLOR=", "CHOCOREPL_HISTORY=", "GORACE=atexit_sleep_ms=0")
	u.process.Env = append(u.process.Env, env...)
	var err error
	if u.pty, err = pty.StartWithSize(u.process, &pty.Winsize{Rows: 24, Cols: width}); err != nil {
		t.Skip("no pseudo-terminal:", err)
	}
	t.Cleanup(func() { _ = u.pty.Close() })
	go func() {
		defer close(u.output)
		for {
			data := make([]byte, 4096)
			n, err := u.pty.Read(data)
			if err != nil {
				return
			}
			u.output <- data[:n]
		}
	}()
	u.sees("choco> ")
	return u
}

// sees waits for a text, and returns what came before it.
func (u *user) sees(want string) string {
	u.t.Helper()
	for patience := time.After(30 * time.Second); ; {
		if before, after, found := strings.Cut(u.unseen, want); found {
			u.unseen = after
			return before
		}
		select {
		case data, open := <-u.output:
			if !open {
				u.t.Fatalf("the program ended without %q, after %q", want, u.unseen)
			}
			u.unseen += string(data)
		case <-patience:
			u.t.Fatalf("no %q in %q", want, u.unseen)
		}
	}
}

// types sends keys, waits for each of the texts, and returns what came before the last.
func (u *user) types(keys string, wants ...string) (before string) {
	u.t.Helper()
	if _, err := u.pty.WriteString(keys); err != nil {
		u.t.Fatal(err)
	}
	for _, want := range wants {
		before = u.sees(want)
	}
	return before
}

// gets types an entry and waits for its value and the next prompt.
func (u *user) gets(keys, value string) {
	u.t.Helper()
	u.types(keys, "]> "+value+"\r\n", "choco> ")
}

func (u *user) leaves(status int) {
	u.t.Helper()
	u.sees(stopBracketPastes)
	_ = u.process.Wait() // the status tells
	if got := u.process.ProcessState.ExitCode(); got != status {
		u.t.Errorf("exit status %d, want %d", got, status)
	}
	if mode, err := unix.IoctlGetTermios(int(u.pty.Fd()), getTermios); err == nil && mode.Lflag&unix.ECHO == 0 {
		u.t.Error("the terminal was left without echo")
	}
}

func TestSessionAtATerminal(t *testing.T) {
	u := sitDown(t, 80)
	u.types("(1 +\r", "  ...> ")
	u.types("2)\r", "eval[0]> 3\r\n", "choco> ")
	u.types("nowhere\r", "nowhere", "^", "choco> ")
	u.types("(dropped\r", "...> ")
	u.types(ctrlC, "^C", "choco> ")
	u.types("substr\t", "substring")
	u.gets("(\"abc\", 1, 2)\r", `"ab"`)
	u.types("make_L\t", "make_list")
	u.gets("(1, 0)\r", "(0)")
	u.gets("choco> 6 * 7\r", "42")
	u.types("\x04", "eval[5]> Bye.\r\n")
	u.leaves(0)
}

func TestReadlineTraps(t *testing.T) {
	u := sitDown(t, 0)
	u.gets("\x1b[3~\x0013\x00\x1b[D2\r", "123")
	u.gets("123\x1b[D\x1b[D\x1b[3~\r", "13")
	u.gets(pasteStart+"let\tx := length(\"a\tb\") +\r\n\tlength(\"\t\") in\tx"+pasteEnd+"\r", "4")
	u.gets(pasteStart+"if false 1\relse 2\r"+pasteEnd, "2")
	u.gets("length(\""+strings.Repeat("a", 6000)+"\")\r", "6000")
	u.gets("if true\t1\telse\t2\r", "1")
}

func TestLongHelpIsPaged(t *testing.T) {
	u := sitDown(t, 80)
	if page := u.types(":help\r", "takes these commands", pagerPrompt); strings.Count(page, "\n") != 23 {
		t.Errorf("the first page is\n%s", page)
	}
	if line := u.types("\r", pagerPrompt); strings.Count(line, "\n") != 1 {
		t.Errorf("Enter shows %q", line)
	}
	u.types("q", "choco> ")
	u.types("help()\r", pagerPrompt)
	u.types(ctrlC, "nil", "choco> ")
	u.gets("1 + 1\r", "2")
}

func TestCtrlCStopsALoopAndThePaste(t *testing.T) {
	u := sitDown(t, 80)
	u.gets("n := 7\r", "7")
	u.types(pasteStart+"(print(6 * 7), while true nil)\rn := 0\r"+pasteEnd, "42")
	u.types(ctrlC, "interrupted", "choco> ")
	u.gets("n\r", "7")
}

// pigeons is a search that does not end in anyone's lifetime.
const pigeons = `pb := makeProblem("pigeons", 30) v := list{makeIntVar(pb, "p", 1, 29) | i in (1 .. 30)} ` +
	`for i in (1 .. 30) for j in (1 .. i - 1) post(pb, v[i] !== v[j]) solve(pb, true)` + "\r"

func TestLongSearchShowsALiveLine(t *testing.T) {
	u := sitDown(t, 80)
	u.types(pigeons, "eval[3]> ", " nodes", "\x1b[K")
	u.types(ctrlC, "interrupted", "choco> ")
	u.gets("length(pb.vars)\r", "30")
}

func TestColourHonoursNoColor(t *testing.T) {
	for setting, want := range map[string]bool{"NO_COLOR=": true, "NO_COLOR=1": false} {
		u := sitDown(t, 80, setting)
		u.types(`setVal(makeIntVar(makeProblem("p", 1), "x", 1, 3), 2)`+"\r:vars\r", "┌")
		if table := u.sees("┘"); strings.Contains(table, "\x1b[") != want {
			t.Errorf("with %s the table is %q", setting, table)
		}
	}
}

func TestHistoryOutlivesTheRun(t *testing.T) {
	path := filepath.Join(t.TempDir(), "history")
	u := sitDown(t, 80, "CHOCOREPL_HISTORY="+path)
	u.gets("(1 + // one\r2)\r", "3")
	if err := u.process.Process.Signal(syscall.SIGTERM); err != nil {
		t.Fatal(err)
	}
	u.leaves(statusSignal + int(syscall.SIGTERM))

	u = sitDown(t, 80, "CHOCOREPL_HISTORY="+path)
	u.gets("\x1b[A * 2\r", "6")
	u.gets("\x1b[A + 1\r", "7")
	want := []string{"(1 + // one\n2)", "(1 + // one\n2) * 2", "(1 + // one\n2) * 2 + 1"}
	if got, err := readHistory(path); err != nil || !slices.Equal(got, want) {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestHistoryThatCannotBeWritten(t *testing.T) {
	u := sitDown(t, 80, "CHOCOREPL_HISTORY="+filepath.Join(t.TempDir(), "missing", "history"))
	u.types("1\r", "the history will not be kept", "eval[0]> 1", "choco> ")
	if before := u.types("q\r", "Bye."); strings.Contains(before, "history") {
		t.Errorf("warned again: %q", before)
	}
	u.leaves(0)
}
