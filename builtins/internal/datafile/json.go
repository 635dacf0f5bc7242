package datafile

import (
	"bytes"
	"encoding/json"
	"errors"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/chocorepl/chocorepl/session/limit"
	"github.com/chocorepl/chocorepl/session/value"
)

// JSON returns the file's value, with a record for each object and unknown for null. Several
// values, as in a file with one to a line, give a list. Comments and a comma after the last item are allowed.
func (f *File) JSON() (any, error) {
	r := jsonReader{File: f, plain: withoutExtras(f.text)}
	r.decoder = json.NewDecoder(bytes.NewReader(r.plain))
	r.decoder.UseNumber()
	var values []any
	for {
		r.start = int(r.decoder.InputOffset())
		if len(bytes.TrimLeft(r.plain[r.start:], jsonBlanks)) == 0 {
			break
		}
		v, err := r.value("", 0)
		if err != nil {
			return nil, err
		}
		values = append(values, v)
	}
	switch len(values) {
	case 0:
		return nil, f.errEmpty()
	case 1:
		return values[0], nil
	}
	return value.NewList(values), nil
}

const jsonBlanks = " \t\n"

// withoutExtras blanks comments and trailing commas, so that every offset stays.
func withoutExtras(text string) []byte {
	plain, lastComma := []byte(text), -1
	blank := func(from, to int) { copy(plain[from:to], bytes.Repeat([]byte{' '}, to-from)) }
	for i := 0; i < len(text); i++ {
		switch c := text[i]; {
		case c == ' ' || c == '\t' || c == '\n':
		case c == '/' && commentLength(text[i:], "//") > 0:
			end := i + commentLength(text[i:], "//")
			blank(i, end)
			i = end - 1
		case c == ',':
			lastComma = i
		case c == '"':
			i, lastComma = i+max(stringLength(text[i:]), 1)-1, -1
		case (c == ']' || c == '}') && lastComma >= 0:
			plain[lastComma], lastComma = ' ', -1
		default:
			lastComma = -1
		}
	}
	return plain
}

// commentLength measures the comment that a text starts with, if any. One that is not closed takes all the rest.
func commentLength(text, lineMark string) int {
	start, end := lineMark, "\n"
	if strings.HasPrefix(text, "/*") {
		start, end = "/*", "*/"
	} else if !strings.HasPrefix(text, lineMark) {
		return 0
	}
	if i := strings.Index(text[len(start):], end); i >= 0 {
		return len(start) + i + len(end)
	}
	return len(text)
}

// stringLength measures the quoted string that a text starts with. One that is not closed ends with its line.
func stringLength(text string) int {
	for i := 1; i < len(text); i++ {
		switch text[i] {
		case '\\':
			i++
		case '"':
			return i + 1
		case '\n':
			return i
		}
	}
	return len(text)
}

type jsonReader struct {
	*File
	plain   []byte
	decoder *json.Decoder
	start   int // of the value at the top that is being read
	warned  bool
}

func (r *jsonReader) token() (json.Token, error) {
	token, err := r.decoder.Token()
	if err != nil {
		return nil, r.explain()
	}
	return token, r.count()
}

// explain reads the value again as a whole, since only then does the decoder give the exact place of a fault.
func (r *jsonReader) explain() error {
	err := json.NewDecoder(bytes.NewReader(r.plain[r.start:])).Decode(new(json.RawMessage))
	fault, ok := errors.AsType[*json.SyntaxError](err)
	if !ok {
		return r.errorAt(len(r.text), "the file ends in the middle of a value; a bracket or a quote is not closed")
	}
	at := r.start + int(fault.Offset) - 1
	char, _ := utf8.DecodeRuneInString(r.text[at:])
	switch rest := r.text[at:]; {
	case strings.ContainsRune("'‘’“”", char):
		return r.errorAt(at, `JSON writes strings between straight double quotes, not %c`, char)
	case strings.HasPrefix(rest, "NaN") || strings.HasPrefix(rest, "Inf"):
		return r.errorAt(at, "JSON has no NaN and no Infinity; write null for a missing number")
	case strings.HasPrefix(rest, "True") || strings.HasPrefix(rest, "False") || strings.HasPrefix(rest, "None"):
		return r.errorAt(at, "JSON writes true, false and null in small letters")
	case strings.Contains(fault.Error(), "object key string"):
		return r.errorAt(at, "expected a key between double quotes, not %q", char)
	case strings.Contains(fault.Error(), "after"):
		return r.errorAt(at, "a comma, a colon or a closing bracket is missing before %q", char)
	}
	return r.errorAt(at, "this is not JSON: %v", fault)
}

// errorHere is about the token that was read last.
func (r *jsonReader) errorHere(format string, args ...any) error {
	return r.errorAt(int(r.decoder.InputOffset())-1, format, args...)
}

// value reads what stands under a key, which is "" outside an object.
func (r *jsonReader) value(key string, depth int) (any, error) {
	limit.Descend(depth)
	if depth > limit.Nesting {
		return nil, r.errorHere("%v", limit.TooDeep())
	}
	token, err := r.token()
	if err != nil {
		return nil, err
	}
	switch token := token.(type) {
	case json.Delim:
		if token == '[' {
			return r.list(key, depth)
		}
		return r.object(depth)
	case json.Number:
		return r.number(string(token))
	case string:
		r.warnOfQuotedNumber(key, token)
		return composed(token), nil
	}
	return token, nil
}

func (r *jsonReader) number(text string) (any, error) {
	if i, notInteger := strconv.Atoi(text); notInteger == nil {
		return i, nil
	}
	x, tooLarge := strconv.ParseFloat(text, 64)
	if tooLarge != nil || !strings.ContainsAny(text, ".eE") {
		return nil, r.errorHere("%.40s is too large for a number; between quotes it would be text", text)
	}
	return whole(x), nil
}

var (
	plainNumber = regexp.MustCompile(`^-?(0|[1-9]\d*)(\.\d+)?$`)
	namingKey   = regexp.MustCompile(`(?i)(id|name|label|code|key|title|version)s?$`)
)

func (r *jsonReader) warnOfQuotedNumber(key, text string) {
	if !r.warned && plainNumber.MatchString(text) && !namingKey.MatchString(key) {
		r.warned = true
		r.Warn(r.errorHere("%s is between quotes, so it is read as text and not as a number", value.Brief(text)).Error())
	}
}

func (r *jsonReader) list(key string, depth int) (any, error) {
	var items []any
	for r.decoder.More() {
		item, err := r.value(key, depth+1)
		if err != nil {
			return nil, err
		}
		items = append(items, item)
	}
	_, err := r.token()
	return value.NewList(items), err
}

func (r *jsonReader) object(depth int) (any, error) {
	record := value.NewRecord(false)
	for r.decoder.More() {
		token, err := r.token()
		if err != nil {
			return nil, err
		}
		key := composed(token.(string))
		if _, repeated := record.Get(key); repeated {
			return nil, r.errorHere("this object has the key %s twice", value.Brief(key))
		}
		v, err := r.value(key, depth+1)
		if err != nil {
			return nil, err
		}
		record.Set(key, v)
	}
	_, err := r.token()
	return record, err
}
