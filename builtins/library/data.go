package library

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode"

	"github.com/chocorepl/chocorepl/session/limit"
	"github.com/chocorepl/chocorepl/session/syntax"
	"github.com/chocorepl/chocorepl/session/value"
)

// A dataReader takes values from a port. Nothing that it reads is run as code.
type dataReader struct {
	*bufio.Reader
	c *call
}

func reading(read func(*dataReader) (any, error)) func(*call) (any, error) {
	return func(c *call) (any, error) {
		stream, err := portArgument(c, 0).Reader()
		if err != nil {
			return nil, err
		}
		v, err := read(&dataReader{stream, c})
		if errors.Is(err, io.EOF) {
			return endOfFile, nil
		}
		return v, err
	}
}

// until reads up to the first character that stops it, which stays unread. It
// gives io.EOF only when there was nothing left.
func (r *dataReader) until(stop func(rune) bool) (string, error) {
	var text strings.Builder
	for {
		char, _, err := r.ReadRune()
		switch {
		case errors.Is(err, io.EOF) && text.Len() > 0:
			return text.String(), nil
		case err != nil:
			return "", err
		case stop(char):
			return text.String(), r.UnreadRune()
		}
		text.WriteRune(char)
		if err := cmp.Or(limit.CheckText(text.Len()), r.c.Poll()); err != nil {
			return "", err
		}
	}
}

func (r *dataReader) char() (any, error) {
	char, _, err := r.ReadRune()
	return value.Char(char), err
}

func (r *dataReader) line() (any, error) {
	line, err := r.until(func(char rune) bool { return char == '\n' })
	if err == nil {
		_, _ = r.Discard(1) // the last line may have no end
	}
	return strings.TrimSuffix(line, "\r"), err
}

func (r *dataReader) rest() (any, error) {
	text, err := r.until(func(rune) bool { return false })
	if errors.Is(err, io.EOF) {
		return "", nil
	}
	return text, err
}

func separatesData(char rune) bool { return char == ',' || unicode.IsSpace(syntax.PlainSign(char)) }

// word skips blanks and comments, and returns the text up to the next blank outside quotes and brackets.
func (r *dataReader) word() (string, error) {
	for {
		if _, err := r.until(func(char rune) bool { return !separatesData(char) }); err != nil {
			return "", err
		}
		if start, _ := r.Peek(2); !strings.HasPrefix(string(start), ";") && string(start) != "//" {
			break
		}
		if _, err := r.line(); err != nil {
			return "", err
		}
	}
	open, quoted, escaped := 0, false, false
	return r.until(func(char rune) bool {
		char = syntax.PlainSign(char)
		switch {
		case escaped:
			escaped = false
		case quoted:
			quoted, escaped = char != '"', char == '\\'
		case char == '"':
			quoted = true
		case strings.ContainsRune("([{", char):
			open++
		case strings.ContainsRune(")]}", char):
			open--
		default:
			return open <= 0 && (separatesData(char) || char == ';')
		}
		return false
	})
}

func (r *dataReader) value() (any, error) {
	word, err := r.word()
	if err != nil {
		return nil, err
	}
	if n, ok := parseNumber(word); ok {
		return n, nil
	}
	form, err := syntax.NewParser(syntax.NewFile("", 1, word), syntax.NewVocabulary()).Next()
	if err != nil || form.To < len(word) && !strings.HasSuffix(word, ")") || !isData(form.Node) {
		if thing, ok := r.c.Global(word).Value.(*value.Object); ok && thing.Name == word {
			return thing, nil
		}
		return word, nil
	}
	v, err := r.c.Interp.Eval(r.c.Context(), form)
	if err != nil {
		return nil, fmt.Errorf("cannot read %.60s as a value", word)
	}
	return v, nil
}

// isData reports whether n is made of literals and collections alone.
func isData(n syntax.Node) bool {
	var parts []syntax.Node
	switch n := n.(type) {
	case *syntax.Literal:
	case *syntax.Collection:
		if _, named := n.Of.(*syntax.Name); n.Of != nil && !named {
			return false
		}
		parts = n.Items
	case *syntax.Call:
		if n.Name != "list" && n.Name != "set" && n.Name != "tuple" && n.Name != ".." {
			return false
		}
		if n.Infix {
			_, literal := n.Args[0].(*syntax.Literal)
			return literal && isData(n.Args[1])
		}
		parts = n.Args
	default:
		return false
	}
	for _, part := range parts {
		if !isData(part) {
			return false
		}
	}
	return true
}
