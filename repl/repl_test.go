package repl

import (
	"io"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/chocorepl/chocorepl/session/files"
)

func writeFile(t *testing.T, name, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
	return path
}

// pipe runs the prompt on piped input, and returns what it wrote to either stream.
func pipe(input string) (output string, status int) {
	var out strings.Builder
	status = Run(Config{Prompt: true}, strings.NewReader(input), &out, &out)
	return out.String(), status
}

type failingWriter struct{ err error }

func (w failingWriter) Write([]byte) (int, error) { return 0, w.err }

func TestFailingOutputEndsTheRun(t *testing.T) {
	for _, c := range []struct {
		err     error
		form    string
		status  int
		message string
	}{
		{syscall.EPIPE, "while true print(1)", statusClosedPipe, ""},
		{syscall.ENOSPC, "while true print(1)", statusError, "chocorepl: cannot write the output: no space left on device\n"},
		{syscall.ENOSPC, "print(1)", statusError, "chocorepl: cannot write the output: no space left on device\n"},
		{syscall.ENOSPC, "(print(1), exit(0))", statusError, "chocorepl: cannot write the output: no space left on device\n"},
	} {
		var stderr strings.Builder
		status := Run(Config{Forms: []string{c.form}}, strings.NewReader(""), failingWriter{c.err}, &stderr)
		if status != c.status || stderr.String() != c.message {
			t.Errorf("%s, %v: status %d, message %q", c.form, c.err, status, &stderr)
		}
	}
}

func TestTimeoutWhileWaitingForInput(t *testing.T) {
	silent, _ := io.Pipe()
	defer func() { _ = silent.Close() }()
	if status := Run(Config{Prompt: true, Timeout: time.Millisecond}, silent, io.Discard, io.Discard); status != statusTimeout {
		t.Errorf("status %d", status)
	}
}

func TestASaveOutlastsTheEndOfTheRun(t *testing.T) {
	path := writeFile(t, "saved.choco", "old")
	life := newLifetime()
	var err error
	life.await(func() {
		err = files.Write(files.Disk{}, path, func(w io.Writer) error {
			life.end(ending{status: statusSignal + int(syscall.SIGTERM)})
			time.Sleep(flushDelay)
			_, err := io.WriteString(w, "new")
			return err
		})
	})
	entries, _ := os.ReadDir(filepath.Dir(path))
	if text, _ := files.Read(files.Disk{}, path); err != nil || text != "new" || len(entries) != 1 {
		t.Errorf("got %q, %v, and the files %v", text, err, entries)
	}
}

func TestLongFormInAPipe(t *testing.T) {
	got, status := pipe("length(list(\n" + strings.Repeat("1,\n", 50_000) + "1))\n2\n")
	if want := "eval[0]> 50001\neval[1]> 2\n"; got != want || status != 0 {
		t.Errorf("got %q, status %d", got, status)
	}
}

func TestLiveLineLeavesNoTrace(t *testing.T) {
	t.Setenv("COLUMNS", "12")
	var screen strings.Builder
	c := newConsole(&screen, &screen, func(err error) { t.Error(err) })
	c.showLive("2 s, 10 nodes")
	c.print("done\n")
	c.flush()
	if want := "2 s, 10\x1b[K\x1b[7D\x1b[Kdone\n"; screen.String() != want {
		t.Errorf("got %q", screen.String())
	}
}
