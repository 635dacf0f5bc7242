package syntax

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

type kind uint8

const (
	kindEnd     kind = iota
	kindName         // text is the name without its module prefix
	kindNumber       // text is as written
	kindString       // text is the content
	kindChar         // text is the character
	kindSign         // an operator or punctuation
	kindTrace        // text is what follows the two slashes
	kindInvalid      // text is the message
	kindOpen         // a string or comment that never ends; text is the message
)

type token struct {
	text     string
	from, to int
	stem     int // where it starts without its module prefix
	kind     kind
	blank    bool // a blank or a comment precedes it
	newline  bool // it is the first on its line
}

// is reports whether the token is the given sign or word.
func (t token) is(text string) bool {
	return t.text == text && (t.kind == kindSign || t.kind == kindName)
}

// glued reports whether the token is the given sign, with no blank before it.
func (t token) glued(text string) bool { return !t.blank && t.is(text) }

func (t token) opens() bool  { return t.is("(") || t.is("[") || t.is("{") }
func (t token) closes() bool { return t.is(")") || t.is("]") || t.is("}") }

// endsOperand reports whether an operator may follow the token.
func (t token) endsOperand() bool {
	switch t.kind {
	case kindName:
		return !t.is("else") && !t.is("in") && !t.is("if") && !t.is("while") && !t.is("until") && !t.is("try")
	case kindSign:
		return t.closes()
	}
	return t.kind == kindNumber || t.kind == kindString || t.kind == kindChar
}

type scanner struct {
	text       string
	pos        int
	vocabulary *Vocabulary
	signed     *signedNames
	last       token // the one before pos
	semicolons []int // where a `;` comment follows code on its line
}

func newScanner(text string, vocabulary *Vocabulary) scanner {
	return scanner{text: text, vocabulary: vocabulary, signed: &signedNames{}}
}

// resume goes on from an offset that follows the given token.
func (s *scanner) resume(last token, offset int) {
	s.last, s.pos = last, offset
	s.semicolons = slices.DeleteFunc(s.semicolons, func(at int) bool { return at >= offset })
}

func (s *scanner) rest() string { return s.text[s.pos:] }

// peek returns the next character in its plain form, and its size; 0 at the end.
func (s *scanner) peek() (rune, int) {
	if s.pos >= len(s.text) {
		return 0, 0
	}
	if b := s.text[s.pos]; b < utf8.RuneSelf {
		return rune(b), 1
	}
	r, size := utf8.DecodeRuneInString(s.rest())
	return PlainSign(r), size
}

func (s *scanner) line() string {
	line, _, _ := strings.Cut(s.rest(), "\n")
	return line
}

func (s *scanner) next() token {
	start := s.pos
	s.skipBlanks()
	t := token{from: s.pos, stem: s.pos, blank: s.pos > start}
	t.newline = start == 0 || strings.Contains(s.text[start:s.pos], "\n")
	t.kind, t.text = s.scan(&t)
	t.to = s.pos
	s.last = t
	return t
}

// skipBlanks passes blanks and comments, but not a trace statement.
func (s *scanner) skipBlanks() {
	afterCode := s.pos > 0
	for {
		r, size := s.peek()
		switch rest := s.rest(); {
		case unicode.IsSpace(r):
			afterCode = afterCode && r != '\n'
			s.pos += size
		case s.startsLineComment(rest), s.pos == 0 && strings.HasPrefix(rest, "#!"):
			if r == ';' && afterCode {
				s.semicolons = append(s.semicolons, s.pos)
			}
			s.pos += len(s.line())
		case strings.HasPrefix(rest, "/*") && strings.Contains(rest[2:], "*/"):
			s.pos += strings.Index(rest[2:], "*/") + 4
		default:
			return
		}
	}
}

// startsLineComment reports whether text starts with a comment that runs to the end of the line.
func (s *scanner) startsLineComment(text string) bool {
	return strings.HasPrefix(text, ";") || strings.HasPrefix(text, "//") && !s.isTrace(text)
}

// isTrace reports whether text starts with //[LEVEL], a number or a name.
func (s *scanner) isTrace(text string) bool {
	text, ok := strings.CutPrefix(text, "//[")
	if !ok {
		return false
	}
	level, _, closed := strings.Cut(text[:min(len(text), 80)], "]")
	level = strings.TrimPrefix(strings.Trim(level, " "), "-")
	if !closed || level == "" {
		return false
	}
	if s.knows(level) {
		return true
	}
	if isDigit(level[0]) {
		return strings.Trim(level, "0123456789") == ""
	}
	return !strings.ContainsFunc(level, func(r rune) bool { return !continuesName(r) && r != '/' })
}

// scan reads the token whose place t has.
func (s *scanner) scan(t *token) (kind, string) {
	r, size := s.peek()
	afterOperand := s.last.endsOperand()
	onlyOperator := afterOperand && !t.blank && !startsName(r)
	if known := s.knownName(onlyOperator); known != "" {
		return s.afterPrefixes(t, known)
	}
	switch rest := s.rest(); {
	case size == 0:
		return kindEnd, ""
	case startsName(r):
		return s.afterPrefixes(t, s.word())
	case !onlyOperator && strings.HasPrefix(rest, "^2("):
		s.pos += len("^2")
		return kindName, "^2"
	case afterOperand && strings.HasPrefix(rest, "--") && len(rest) > 2 && unicode.IsSpace(rune(rest[2])):
		s.pos += len("--")
		return kindSign, "--"
	case r >= '0' && r <= '9':
		return s.number()
	case r == '"':
		return s.quoted(kindString, '"')
	case r == '\'':
		return s.quoted(kindChar, '\'')
	case strings.HasPrefix(s.rest(), "//"):
		// A comma that ends the line separates this statement from the next.
		line := strings.TrimSuffix(strings.TrimRightFunc(s.line(), unicode.IsSpace), ",")
		s.pos += len(line)
		return kindTrace, line[2:]
	case strings.HasPrefix(s.rest(), "/*"):
		s.pos = len(s.text)
		return kindOpen, "this comment is never closed with */"
	}
	return s.sign()
}

func isDigit(b byte) bool    { return b >= '0' && b <= '9' }
func startsName(r rune) bool { return r == '_' || unicode.IsLetter(r) }

func continuesName(r rune) bool {
	return startsName(r) || unicode.IsDigit(r) || r == '?' || r == '!' || unicode.IsMark(r)
}

func (s *scanner) word() string {
	start := s.pos
	for r, size := s.peek(); continuesName(r) && !strings.HasPrefix(s.rest(), "!="); r, size = s.peek() {
		s.pos += size
	}
	s.pos += len(s.rest()) - len(strings.TrimLeft(s.rest(), "'")) // primes, as in x'
	return s.text[start:s.pos]
}

// afterPrefixes goes on from a name that was just read, which may be a module before another name or a sign.
func (s *scanner) afterPrefixes(t *token, name string) (kind, string) {
	for strings.HasPrefix(s.rest(), "/") && s.vocabulary.modules[name] {
		r, _ := utf8.DecodeRuneInString(s.rest()[1:])
		sign := strings.ContainsRune("=!<>+-^%", r) || s.prefixedProduct()
		if !sign && !startsName(r) {
			break
		}
		s.pos++
		t.stem = s.pos
		name = s.knownName(false)
		if name == "" && sign {
			return s.sign()
		}
		if name == "" {
			name = s.word()
		}
	}
	return kindName, norm.NFC.String(name + s.builtinSuffix(name))
}

// builtinSuffix reads the signs of world+, nth= and the like, where no operand follows them that they could apply to.
func (s *scanner) builtinSuffix(name string) string {
	if name != "world" && name != "world!" && name != "nth" {
		return ""
	}
	for _, suffix := range []string{"+", "-", "=", "!=", "-!"} {
		after, found := strings.CutPrefix(s.rest(), suffix)
		next := strings.TrimLeft(after, " ")
		if found && (strings.HasPrefix(after, "(") || next != "" && strings.Contains("@,)", next[:1])) {
			s.pos += len(suffix)
			return suffix
		}
	}
	return ""
}

// prefixedProduct tells the operator in choco/* from the start of a comment.
func (s *scanner) prefixedProduct() bool {
	rest, ok := strings.CutPrefix(s.rest(), "/*")
	return ok && (strings.HasPrefix(rest, "(") || !strings.Contains(s.line(), "*/"))
}

func (s *scanner) digits() {
	for s.pos < len(s.text) && isDigit(s.text[s.pos]) {
		s.pos++
	}
}

func (s *scanner) number() (kind, string) {
	start := s.pos
	s.digits()
	if rest := s.rest(); strings.HasPrefix(rest, ".") && !strings.HasPrefix(rest, "..") {
		s.pos++
		s.digits()
	}
	if r, _ := s.peek(); r == 'e' || r == 'E' {
		power := strings.TrimLeft(s.rest()[1:], "+-")
		if mark := len(s.rest()) - len(power); mark <= len("e+") && power != "" && isDigit(power[0]) {
			s.pos += mark
			s.digits()
		}
	}
	number := s.text[start:s.pos]
	if r, _ := s.peek(); startsName(r) {
		return kindInvalid, fmt.Sprintf("a name cannot start with a digit; to multiply, write %s * %s", number, s.word())
	}
	return kindNumber, number
}

// quoted reads a string or a character. Curly quotes are content inside
// straight ones, and close only what a curly quote opened.
func (s *scanner) quoted(k kind, quote rune) (kind, string) {
	_, size := s.peek()
	curly := size > 1
	s.pos += size
	var content strings.Builder
	for s.pos < len(s.text) {
		r, size := utf8.DecodeRuneInString(s.rest())
		s.pos += size
		closes := r == quote || curly && PlainSign(r) == quote
		switch {
		case k == kindChar && closes == (content.Len() == 0):
			return kindInvalid, "single quotes hold one character; a string takes double quotes"
		case closes:
			return k, content.String()
		case r == '\\':
			r = s.escape()
		}
		content.WriteRune(r)
	}
	if k == kindChar {
		return kindInvalid, "this character is never closed with '"
	}
	return kindOpen, `this string is never closed with "`
}

// escape reads what follows a backslash. Before any other character the
// backslash stands for itself, as in the paths of Windows.
func (s *scanner) escape() rune {
	if code, size := codePoint(s.rest()); size > 0 {
		s.pos += size
		return code
	}
	r, size := s.peek()
	i := strings.IndexRune(`ntr\"'`, r)
	if size == 0 || i < 0 {
		return '\\'
	}
	s.pos += size
	return rune("\n\t\r\\\"'"[i])
}

// codePoint reads the u{1b} of an escape, or returns a size of 0.
func codePoint(text string) (r rune, size int) {
	const longest = len("u{10ffff}")
	rest, opened := strings.CutPrefix(text[:min(len(text), longest)], "u{")
	digits, _, closed := strings.Cut(rest, "}")
	code, err := strconv.ParseUint(digits, 16, 32)
	if !opened || !closed || err != nil || !utf8.ValidRune(rune(code)) {
		return 0, 0
	}
	return rune(code), len("u{}") + len(digits)
}

var longSigns = [...]string{
	"!==", "#if", ":=", "::", "<:", "->", "=>", "==", "!=", "<>", "<=", ">=", "<<", ">>", "..", "/+", "&&", "||",
}

func (s *scanner) sign() (kind, string) {
	r, size := s.peek()
	if strings.ContainsRune("()[]{},", r) {
		s.pos += size
		return kindSign, s.text[s.pos-size : s.pos]
	}
	for _, sign := range longSigns {
		if rune(sign[0]) == r && strings.HasPrefix(s.rest(), sign) {
			s.pos += len(sign)
			return kindSign, sign
		}
	}
	s.pos += size
	switch r {
	case '≤', '⩽':
		return kindSign, "<="
	case '≥', '⩾':
		return kindSign, ">="
	case '≠':
		return kindSign, "!="
	case '→':
		return kindSign, "->"
	case '…':
		return kindSign, ".."
	case '\x1b', '\u009b':
		return kindInvalid, "this is a terminal's colour code; the text was saved from coloured output, so save it again as plain text"
	case '!':
		return kindInvalid, "negation is written not(…)"
	case '#':
		return kindInvalid, "a comment starts with //, not #"
	case '-':
		if strings.HasPrefix(s.rest(), ">") {
			s.pos++
			return kindSign, "->"
		}
	}
	if strings.ContainsRune("+-*/^%<>=&|.:@`", r) {
		return kindSign, string(r)
	}
	return kindInvalid, fmt.Sprintf("unexpected character %q", r)
}
