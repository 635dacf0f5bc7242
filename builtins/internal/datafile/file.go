package datafile

import (
	"bytes"
	"fmt"
	"math"
	"regexp"
	"strings"
	"sync"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/chocorepl/chocorepl/session/limit"
	"github.com/chocorepl/chocorepl/session/syntax"
	"github.com/chocorepl/chocorepl/session/value"
)

// A File is a text that is being read.
type File struct {
	Name string
	Poll func() error         // counts a step of work, and may end it
	Warn func(message string) // is told of what was read in one of two possible ways

	text   string
	values int // read so far
}

// Open decodes the bytes of a file. It refuses what is not text, or not in an encoding that it knows.
func (f *File) Open(data []byte) error {
	for start, what := range map[string]string{
		"PK\x03\x04": "a workbook or an archive", "\xd0\xcf\x11\xe0": "an Excel workbook", "\x1f\x8b": "compressed", "%PDF": "a PDF",
	} {
		if bytes.HasPrefix(data, []byte(start)) {
			return fmt.Errorf("%s is %s, not text; save or export it as text, such as CSV", f.Name, what)
		}
	}
	f.text = withoutFence(strings.ReplaceAll(syntax.Decode(data), "\x00", ""))
	isUTF16 := bytes.IndexByte(data, 0) >= 0 || bytes.HasPrefix(data, []byte("\xff\xfe")) || bytes.HasPrefix(data, []byte("\xfe\xff"))
	if isUTF16 || utf8.Valid(data) {
		return nil
	}
	return f.checkWestern()
}

// sampleBytes is how much of a file is looked at to tell its encoding and its separator.
const sampleBytes = 1 << 16

// checkWestern looks at the text from its first accent on.
func (f *File) checkWestern() error {
	start := max(strings.IndexFunc(f.text, func(r rune) bool { return r >= utf8.RuneSelf })-1, 0)
	sample := strings.ToValidUTF8(f.text[start:min(start+sampleBytes, len(f.text))], "")
	if at := garbled().FindStringIndex(sample); at != nil {
		return f.errorAt(start+at[0], "the encoding is none of UTF-8, UTF-16 and Windows-1252, in which this reads %s; save the file as UTF-8",
			value.Brief(sample[at[0]:at[1]]))
	}
	return nil
}

// garbled finds what Western text does not have, and other encodings give when they are read as
// Windows-1252: a long run of accents and signs, or a sign beside an accent or inside a word.
var garbled = pattern(`[^\x00-\x7f]{4,}|\x{fffd}|[\x{80}-\x{9f}]|[A-Za-z]` + rareSign + `[a-z]|[^\x00-\x7f]` + rareSign + `|` + rareSign + `[^\x00-\x7f]`)

const rareSign = `[‚ƒ†‡ˆ‰‹˜›¢£¤¥¦§¨©¬¯±²³¶¸¹¼½¾Ž]`

// withoutFence blanks the ``` lines around a text that was copied from a page, and keeps the line numbers.
func withoutFence(text string) string {
	body := strings.TrimSpace(text)
	if !strings.HasPrefix(body, "```") || !strings.HasSuffix(body, "\n```") {
		return text
	}
	start := strings.Index(text, "```")
	return text[:start] + strings.TrimSuffix(body[strings.IndexByte(body, '\n'):], "```")
}

// count takes note of one more value.
func (f *File) count() error {
	f.values++
	if f.values > limit.Elements {
		return &limit.Error{What: "a data file", Max: limit.Elements, Unit: "values"}
	}
	return f.Poll()
}

func (f *File) errorOn(line int, format string, args ...any) error {
	return fmt.Errorf("%s, line %d: %s", f.Name, line, fmt.Sprintf(format, args...))
}

func (f *File) warnOn(line int, format string, args ...any) {
	f.Warn(f.errorOn(line, format, args...).Error())
}

// errorAt takes an offset in the text.
func (f *File) errorAt(offset int, format string, args ...any) error {
	before := f.text[:min(offset, len(f.text))]
	column := utf8.RuneCountInString(before[strings.LastIndexByte(before, '\n')+1:]) + 1
	return fmt.Errorf("%s, line %d, column %d: %s", f.Name, strings.Count(before, "\n")+1, column, fmt.Sprintf(format, args...))
}

func (f *File) errEmpty() error { return fmt.Errorf("%s is empty", f.Name) }

// composed joins each letter with its accent, which some systems store apart.
func composed(text string) string { return norm.NFC.String(text) }

// whole returns a number as an integer if it is one, however it was written.
func whole(x float64) any {
	const exact = 1 << 53
	if x == math.Trunc(x) && math.Abs(x) <= exact {
		return int(x)
	}
	return x
}

// pattern compiles a regular expression when it is first used. All of them would take a millisecond of each launch.
func pattern(source string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(source) })
}
