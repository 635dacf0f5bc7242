package syntax

import (
	"iter"
	"slices"
	"strings"
	"unicode"
)

// A Token is a word, a literal, a sign or a comment, for tools that read source without parsing it.
type Token struct {
	Kind     TokenKind
	From, To int    // in bytes
	Text     string // a name without its module, the content of a string, or a sign
	Unclosed bool   // a string or a comment that the text ends in
}

// A TokenKind tells tokens apart. Its text suits a style sheet.
type TokenKind string

// The kinds of token.
const (
	NameToken    TokenKind = "name"
	KeywordToken TokenKind = "keyword"
	NumberToken  TokenKind = "number"
	StringToken  TokenKind = "string" // or a character
	SignToken    TokenKind = "sign"
	CommentToken TokenKind = "comment" // or a trace statement
	InvalidToken TokenKind = "invalid"
)

// Is reports whether the token is the given sign.
func (t Token) Is(sign string) bool { return t.Kind == SignToken && t.Text == sign }

// Tokens visits the tokens of any text, however faulty. Comments that follow one another are one token.
func Tokens(text string, vocabulary *Vocabulary) iter.Seq[Token] {
	return func(yield func(Token) bool) {
		s := newScanner(text, vocabulary)
		keywords := Keywords()
		for done := 0; ; done = s.pos {
			t := s.next()
			comment, found := commentBetween(text, done, t.from)
			if found && !yield(comment) {
				return
			}
			if t.kind == kindEnd || !yield(t.exported(text, keywords)) {
				return
			}
		}
	}
}

// commentBetween returns what is not blank in a stretch that the scanner skipped.
func commentBetween(text string, from, to int) (comment Token, found bool) {
	isBlank := func(r rune) bool { return unicode.IsSpace(PlainSign(r)) }
	skipped := strings.TrimLeftFunc(text[from:to], isBlank)
	from = to - len(skipped)
	skipped = strings.TrimRightFunc(skipped, isBlank)
	return Token{Kind: CommentToken, From: from, To: from + len(skipped)}, skipped != ""
}

func (t token) exported(text string, keywords []string) Token {
	out := Token{Kind: InvalidToken, From: t.from, To: t.to, Text: t.text}
	switch t.kind {
	case kindName:
		out.Kind = NameToken
		if slices.Contains(keywords, t.text) {
			out.Kind = KeywordToken
		}
	case kindNumber:
		out.Kind = NumberToken
	case kindString, kindChar:
		out.Kind = StringToken
	case kindSign:
		out.Kind = SignToken
	case kindTrace:
		out.Kind = CommentToken
	case kindOpen:
		out.Kind, out.Unclosed = CommentToken, true
		if written := []rune(text[t.from:t.to]); written[0] != '/' {
			out.Kind, out.Text = StringToken, string(written[1:])
		}
	}
	return out
}
