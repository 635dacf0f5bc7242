package repl

import (
	"io"
	"strings"
	"testing"
	"testing/iotest"
)

func TestKeys(t *testing.T) {
	for _, c := range []struct{ name, typed, want string }{
		{"a typed tab", "le\tx\r", "le\tx\r"},
		{"a pasted tab", pasteStart + "le\tx" + pasteEnd + "\t", "le" + tabStandIn + "x\t"},
		{"pasted control characters", pasteStart + "a\x04\x15\x1b[Ab" + pasteEnd, "ab"},
		{"NUL", "a\x00b", "ab"},
		{"CRLF", "a\r\n\r\nb\n", "a\r\rb\n"},
		{"Delete", "\x1b[3~", deleteStandIn},
		{"Home, End and an arrow", "\x1b[1~é\x1b[4~\x1bOD", "\x01é\x05\x1bOD"},
		{"a stray Escape", "\x1ba", "a"},
	} {
		// A slow line may cut a key anywhere.
		k := newKeys(&feed{stream: iotest.OneByteReader(strings.NewReader(c.typed))}, t.Context)
		if got, err := io.ReadAll(k); err != nil || string(got) != c.want {
			t.Errorf("%s: got %q, %v; want %q", c.name, got, err, c.want)
		}
	}
}

func TestTabInAnUnmarkedPaste(t *testing.T) {
	k := newKeys(&feed{stream: strings.NewReader("le\tx\ry")}, t.Context)
	if got, _ := io.ReadAll(k); string(got) != "le"+tabStandIn+"x\ry" {
		t.Errorf("got %q", got)
	}
}
