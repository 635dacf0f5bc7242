//go:build !wasm

package repl

import (
	"io"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/chocorepl/chocorepl/builtins/view"
)

var escapeOrCharacter = regexp.MustCompile(`(?s)\x1b\[([\d;]*)([A-Za-z])|.`)

// emulate returns the rows of a terminal that has received some output, with | at its cursor.
func emulate(output string, width int) string {
	rows, at := [][]string{nil}, position{}
	put := func(cell string) {
		for len(rows) <= at.row {
			rows = append(rows, nil)
		}
		for len(rows[at.row]) <= at.column {
			rows[at.row] = append(rows[at.row], " ")
		}
		rows[at.row][at.column] = cell
		at.column++
	}
	for _, m := range escapeOrCharacter.FindAllStringSubmatch(output, -1) {
		n, _ := strconv.Atoi(m[1])
		switch size := view.Width(m[0]); {
		case m[2] == "A":
			at.row = max(0, at.row-n)
		case m[2] == "C":
			at.column += n
		case m[2] == "J":
			put("")
			at.column--
			rows = append(rows[:at.row], rows[at.row][:at.column])
		case m[2] != "" || m[0] == bell:
		case m[0] == "\r":
			at.column = 0
		case m[0] == "\n":
			at = position{at.row + 1, 0}
		case size == 0:
			rows[at.row][at.column-1] += m[0]
		default:
			if at.column+size > width {
				at = position{at.row + 1, 0}
			}
			for _, cell := range []string{m[0], ""}[:size] {
				put(cell)
			}
		}
	}
	under := ""
	if at.row < len(rows) && at.column < len(rows[at.row]) {
		under = rows[at.row][at.column]
	}
	put("|" + under)
	var text strings.Builder
	for _, row := range rows {
		text.WriteString(strings.TrimRight(strings.Join(row, ""), " ") + "\n")
	}
	return strings.TrimRight(text.String(), "\n")
}

func TestScreen(t *testing.T) {
	const left, width = "\x1b[D", 10
	t.Setenv("COLUMNS", strconv.Itoa(width))
	for _, c := range []struct{ name, typed, want string }{
		{"emoji over two rows", "😀😀😀😀😀😀a", "> 😀😀😀😀\n😀😀a|"},
		{"back over a row", "😀😀😀😀😀😀" + strings.Repeat(left, 3) + "x", "> 😀😀😀x\n|😀😀😀"},
		{"wide at the margin", "a，，，，bc" + strings.Repeat(left, 4), "> a，，|，\n，bc"},
		{"a full row", "12345678", "> 12345678\n|"},
		{"accents", "e\u0301e\u0301z" + left + left, "> e\u0301|e\u0301z"},
		{"completions", "😀😀😀😀 a\t", "> 😀😀😀😀\n a|\nab ac"},
		{"a search", "\x12😀", "> 😀😀😀😀\n|😀\nbck-i-sear\nch: 😀"},
	} {
		var drawn strings.Builder
		keys, typist := io.Pipe()
		in := newInput(keys, newConsole(&drawn, &drawn, nil), newLifetime())
		in.complete = func(string) (string, []string) { return "a", []string{"ab", "ac"} }
		e, cfg := configureEditor(in)
		seen := make(chan string, 1)
		cfg.FuncFilterInputRune = func(key rune) (rune, bool) {
			if key != '$' {
				return key, true
			}
			seen <- drawn.String()
			return '\r', true
		}
		if err := e.open(cfg); err != nil {
			t.Fatal(err)
		}
		e.offer("😀😀😀😀😀")
		go func() {
			for _, part := range []string{c.typed, "$"} {
				io.WriteString(typist, part)
			}
		}()
		if _, err := e.readLine("> "); err != nil {
			t.Fatal(err)
		}
		if got := emulate(<-seen, width); got != c.want {
			t.Errorf("%s: the screen is\n%s\nwant\n%s", c.name, got, c.want)
		}
	}
}
