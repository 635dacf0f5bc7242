package toplevel

import (
	"iter"
	"strings"

	"github.com/chocorepl/chocorepl/session/syntax"
)

// The kinds of token that Highlight adds to the scanner's.
const (
	CommandToken syntax.TokenKind = "command" // a whole line
	BuiltinToken syntax.TokenKind = "builtin" // a name that the library defines
)

// Highlight cuts any text into tokens, in order. Blanks belong to none.
func (t *Toplevel) Highlight(text string) (tokens []syntax.Token) {
	offset := 0
	for _, part := range t.parts(Entry{Text: text}) {
		if IsCommand(part.Text) {
			from := offset + strings.IndexByte(part.Text, ':')
			tokens = append(tokens, syntax.Token{Kind: CommandToken, From: from, To: from + len(strings.TrimSpace(part.Text))})
		} else {
			for token := range t.tokens(part.Text) {
				token.Kind, token.From, token.To = t.kindOf(token), offset+token.From, offset+token.To
				tokens = append(tokens, token)
			}
		}
		offset += len(part.Text)
	}
	return tokens
}

func (t *Toplevel) kindOf(token syntax.Token) syntax.TokenKind {
	if token.Kind == syntax.NameToken && t.work.Interp().IsBuiltin(token.Text) && !t.work.HasGlobal(token.Text) {
		return BuiltinToken
	}
	return token.Kind
}

func (t *Toplevel) tokens(text string) iter.Seq[syntax.Token] {
	return syntax.Tokens(text, t.work.Interp().Vocabulary)
}
