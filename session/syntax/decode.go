package syntax

import (
	"bytes"
	"encoding/binary"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// Decode turns a file's bytes into text with \n line ends. It reads UTF-8 and
// UTF-16, with or without a byte-order mark, and anything else as Windows-1252,
// which includes the printable characters of Latin-1.
func Decode(data []byte) string {
	var text string
	switch order := utf16Order(data); {
	case order != nil:
		units := make([]uint16, len(data)/2)
		for i := range units {
			units[i] = order.Uint16(data[2*i:])
		}
		text = string(utf16.Decode(units))
	case utf8.Valid(data):
		text = string(data)
	default:
		text = decodeWindows1252(bytes.TrimPrefix(data, []byte("\ufeff")))
	}
	text = strings.TrimLeft(text, "\ufeff")
	text = strings.TrimSuffix(text, "\x1a") // the end-of-file mark of DOS editors
	return strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n")
}

// decodeWindows1252 reads bytes that are not all UTF-8. If most of the accents
// are, a few bytes strayed into a UTF-8 file, and only those are Windows-1252.
func decodeWindows1252(data []byte) string {
	wellFormed := 0
	for _, r := range string(data) {
		if r == utf8.RuneError {
			wellFormed--
		} else if r >= utf8.RuneSelf {
			wellFormed++
		}
	}
	var text strings.Builder
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		if size == 1 || wellFormed < 0 {
			r, size = charmap.Windows1252.DecodeByte(data[0]), 1
		}
		text.WriteRune(r)
		data = data[size:]
	}
	return text.String()
}

// utf16Order returns nil unless data is UTF-16. Without a byte-order mark, that
// shows in the zero bytes that pad ASCII characters.
func utf16Order(data []byte) binary.ByteOrder {
	switch {
	case bytes.HasPrefix(data, []byte{0xff, 0xfe}):
		return binary.LittleEndian
	case bytes.HasPrefix(data, []byte{0xfe, 0xff}):
		return binary.BigEndian
	}
	sample := data[:min(len(data), 512)]
	var zeros [2]int
	for i, b := range sample {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case zeros[1] > len(sample)/4:
		return binary.LittleEndian
	case zeros[0] > len(sample)/4:
		return binary.BigEndian
	}
	return nil
}

// PlainSign maps the look-alikes that come with text pasted from a slide to
// the ASCII sign that was meant, and leaves other characters alone.
func PlainSign(r rune) rune {
	switch r {
	case '−', '–', '‐', '‑':
		return '-'
	case '“', '”', '„':
		return '"'
	case '‘', '’':
		return '\''
	case '×', '∗':
		return '*'
	case '\u00a0', '\u2007', '\u202f', '\u200b', '\ufeff':
		return ' '
	}
	return r
}

// PlainText applies PlainSign to a whole text.
func PlainText(text string) string {
	if utf8.RuneCountInString(text) == len(text) {
		return text
	}
	return strings.Map(PlainSign, text)
}
