package repl

import (
	"bytes"
	"context"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Stand-ins for what readline would take for an order. It edits them as any other character.
const (
	tabStandIn     = "\ue009"
	newlineStandIn = "\ue00a"
	textStandIn    = "\ue00b" // for a long text, which readline would draw anew for each of its characters
	deleteStandIn  = "\x1f"   // readline's own Delete ends the input on an empty line
)

const (
	pasteStart = "\x1b[200~"
	pasteEnd   = "\x1b[201~"
	ctrlC      = "\x03"
)

// keys hands the terminal's bytes to readline one key at a time, so that whatever follows a line
// stays with us. It keeps pasted text from being taken for keys.
type keys struct {
	feed    *feed
	turn    func() context.Context
	pasting bool // between the marks of a bracketed paste
	burst   bool // what is waiting is the rest of a paste that has no marks
	afterCR bool
	texts   chan string // what each textStandIn on its way stands for
}

// longText is the length from which text goes to readline in one piece. It is not tuned: nobody types so much between two reads.
const longText = 200

func newKeys(feed *feed, turn func() context.Context) *keys {
	return &keys{feed: feed, turn: turn, texts: make(chan string, 8)}
}

func (k *keys) Read(p []byte) (int, error) {
	for {
		if k.turn().Err() != nil {
			return copy(p, ctrlC), nil
		}
		if size := k.textSize(); size >= longText {
			k.texts <- strings.ReplaceAll(string(k.feed.take(size)), "\t", tabStandIn)
			k.afterCR = false
			return copy(p, textStandIn), nil
		}
		size := keySize(k.feed.waiting)
		if size == 0 {
			if err := k.fill(); err != nil && k.turn().Err() == nil {
				return 0, err
			}
			continue
		}
		key := k.translate(string(k.feed.take(size)))
		if key != "" {
			return copy(p, key), nil
		}
	}
}

// Close is there for readline. A read that is under way ends with its turn.
func (k *keys) Close() error { return nil }

// keySize is the length of the character or escape sequence that starts b, or 0 if it is not whole.
func keySize(b []byte) int {
	if !utf8.FullRune(b) || string(b) == "\x1b" {
		return 0
	}
	switch _, size := utf8.DecodeRune(b); {
	case b[0] != '\x1b':
		return size
	case strings.IndexByte("bfd\x7f", b[1]) >= 0: // with Alt
		return 2
	case b[1] != '[' && b[1] != 'O':
		return 1
	}
	last := bytes.IndexFunc(b[2:], func(r rune) bool { return r < '0' || r > '?' })
	if last < 0 {
		return 0
	}
	return last + 3
}

// translate returns what readline should get for a key, which may be nothing.
func (k *keys) translate(key string) string {
	secondHalf := k.afterCR && key == "\n"
	k.afterCR = key == "\r"
	switch {
	case key == pasteStart || key == pasteEnd:
		k.pasting = key == pasteStart
		return ""
	case secondHalf:
		return ""
	case key == "\r" || key == "\n":
		return key
	case key == "\t" && k.tabsAreText():
		return tabStandIn
	case k.pasting && strings.ContainsFunc(key, unicode.IsControl):
		return ""
	}
	switch key {
	case "\x00", "\x0f", "\x11", "\x16", "\x18", "\x1b", "\x1c", "\x1d", "\x1e", deleteStandIn, textStandIn: // keys without a use
		return ""
	case "\x1b[3~":
		return deleteStandIn
	case "\x1b[1~", "\x1b[7~": // Home
		return "\x01"
	case "\x1b[4~", "\x1b[8~": // End
		return "\x05"
	case "\x1b[1;5D", "\x1b[1;3D": // a word to the left
		return "\x1bb"
	case "\x1b[1;5C", "\x1b[1;3C":
		return "\x1bf"
	}
	return key
}

// tabsAreText tells a paste from typing. One without marks shows by its speed: nobody types more
// text after a tab or a line between two reads.
func (k *keys) tabsAreText() bool { return k.pasting || k.burst }

// fill waits for more bytes, and judges whether they were pasted.
func (k *keys) fill() error {
	err := k.feed.fill(k.turn())
	k.burst = textAfterBreak.Match(k.feed.waiting)
	return err
}

var textAfterBreak = regexp.MustCompile(`[\t\r\n] *[^\x00-\x20\x7f]`)

// textSize is the length of the plain text that is waiting, up to the first key or broken character.
func (k *keys) textSize() int {
	size := bytes.IndexFunc(k.feed.waiting, func(r rune) bool {
		return r == utf8.RuneError || unicode.IsControl(r) && (r != '\t' || !k.tabsAreText())
	})
	if size < 0 {
		return len(k.feed.waiting)
	}
	return size
}

// wholeLine takes a line of plain text that has already arrived, and so needs no editing.
func (k *keys) wholeLine() (line string, ok bool) {
	if k.afterCR && bytes.HasPrefix(k.feed.waiting, []byte("\n")) {
		k.translate(string(k.feed.take(1)))
	}
	waiting, end := k.feed.waiting, k.textSize()
	if end == len(waiting) || waiting[end] != '\r' && waiting[end] != '\n' {
		return "", false
	}
	line = string(k.feed.take(end))
	k.afterCR = k.feed.take(1)[0] == '\r'
	return line, true
}
