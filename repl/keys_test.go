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
	for arrived, isText := range map[string]bool{
		"le\tx\ry": true, "if true\t1\telse\t2": true, "1\rle\t\r": true, "\tx": true,
		"le\t": false, "le\t\t": false, "le\t\r": false,
	} {
		got, _ := io.ReadAll(newKeys(&feed{stream: strings.NewReader(arrived)}, t.Context))
		if strings.Contains(string(got), "\t") == isText || strings.ReplaceAll(string(got), tabStandIn, "\t") != arrived {
			t.Errorf("%q: got %q", arrived, got)
		}
	}
}
