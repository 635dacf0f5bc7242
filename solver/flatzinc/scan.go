package flatzinc

import (
	"strconv"
	"strings"
	"unicode/utf8"
)

// token is the class of a word. That of a punctuation mark is its first character.
type token byte

const (
	endToken    token = 0
	nameToken   token = 'a'
	intToken    token = '0'
	floatToken  token = 'f'
	stringToken token = '"'
	dotsToken   token = '.'
	colonsToken token = '@' // "::"
)

// scanner reads a text one token at a time, and allocates nothing.
type scanner struct {
	source
	token      token
	start, end int // of the token in the text
	number     int // the value of an intToken
}

// refusal is what a scanner or a parser panics with, and parse recovers.
type refusal struct{ error }

func (s *scanner) failAt(offset int32, format string, args ...any) {
	panic(refusal{s.errorAt(offset, format, args...)})
}

func (s *scanner) here() int32 { return int32(s.start) }

func (s *scanner) word() string { return s.text[s.start:s.end] }

func (s *scanner) unexpected(wanted string) {
	if s.token == endToken {
		s.failAt(s.here(), "expected %s, but the file ends here", wanted)
	}
	s.failAt(s.here(), "expected %s, not %.40q", wanted, s.word())
}

func isDigit(c byte) bool { return c-'0' < 10 }

func isLetter(c byte) bool { return (c|0x20)-'a' < 26 || c == '_' || c >= utf8.RuneSelf }

// peek returns the byte at an offset, or 0 past the end.
func (s *scanner) peek(i int) byte {
	if i < len(s.text) {
		return s.text[i]
	}
	return 0
}

func (s *scanner) next() {
	text, i := s.text, s.end
	for ; i < len(text) && (text[i] <= ' ' || text[i] == '%'); i++ {
		if text[i] == '%' {
			i = s.lineEnd(i) - 1
		}
	}
	s.start, s.end = i, min(i+1, len(text))
	switch c := s.peek(i); {
	case isLetter(c):
		s.token, s.end = nameToken, s.wordEnd(i)
	case isDigit(c) || c == '-' && isDigit(s.peek(i+1)):
		s.scanNumber()
	case c == ':' && s.peek(i+1) == ':':
		s.token, s.end = colonsToken, i+2
	case c == '.' && s.peek(i+1) == '.':
		s.token, s.end = dotsToken, i+2
	case c == '"':
		s.scanString()
	case c == '.' || c == '@':
		s.token = '?'
	default:
		s.token = token(c)
	}
}

func (s *scanner) lineEnd(i int) int {
	if n := strings.IndexByte(s.text[i:], '\n'); n >= 0 {
		return i + n
	}
	return len(s.text)
}

func (s *scanner) wordEnd(i int) int {
	text := s.text
	for i < len(text) && (isLetter(text[i]) || isDigit(text[i])) {
		i++
	}
	return i
}

func (s *scanner) scanNumber() {
	const safeDigits = 18
	i, n, sign := s.start, 0, 1
	if s.text[i] == '-' {
		i, sign = i+1, -1
	}
	for ; isDigit(s.peek(i)); i++ {
		n = 10*n + int(s.text[i]-'0')
	}
	s.token, s.end, s.number = intToken, i, sign*n
	switch c := s.peek(i); {
	case c == '.' && isDigit(s.peek(i+1)) || c|0x20 == 'e':
		s.token, s.end = floatToken, s.wordEnd(i+1)
		if c := s.peek(s.end); c == '-' || c == '+' {
			s.end = s.wordEnd(s.end + 1)
		}
	case isLetter(c):
		s.end = s.wordEnd(i)
		s.convert(0) // hexadecimal or octal
	case i-s.start > safeDigits:
		s.convert(10)
	}
}

func (s *scanner) convert(base int) {
	n, err := strconv.ParseInt(s.word(), base, 64)
	if n <= -infinity || n >= infinity {
		s.failAt(s.here(), "%.40s passes the limit on constants, ±2^62", s.word())
	} else if err != nil {
		s.unexpected("a number")
	}
	s.number = int(n)
}

func (s *scanner) scanString() {
	for i := s.start + 1; i < len(s.text) && s.text[i] != '\n'; i++ {
		switch s.text[i] {
		case '\\':
			i++
		case '"':
			s.token, s.end = stringToken, i+1
			return
		}
	}
	s.failAt(s.here(), "this string has no closing quote")
}

// accept moves past the token if it is the given one.
func (s *scanner) accept(t token) bool {
	if s.token != t {
		return false
	}
	s.next()
	return true
}

func (s *scanner) acceptWord(word string) bool {
	return s.token == nameToken && s.word() == word && s.accept(nameToken)
}

func (s *scanner) expect(t token) {
	if s.accept(t) {
		return
	}
	if t == dotsToken {
		s.unexpected(`".."`)
	}
	s.unexpected(strconv.Quote(string(rune(t))))
}

func (s *scanner) expectWord(word string) {
	if !s.acceptWord(word) {
		s.unexpected(strconv.Quote(word))
	}
}

func (s *scanner) identifier() string {
	word := s.word()
	if !s.accept(nameToken) {
		s.unexpected("a name")
	}
	return word
}

func (s *scanner) integer() int {
	n := s.number
	if !s.accept(intToken) {
		s.unexpected("an integer")
	}
	return n
}
