package toplevel

import (
	"context"
	"strings"

	"github.com/chocorepl/chocorepl/session"
	"github.com/chocorepl/chocorepl/session/syntax"
)

// Help returns the text on a name, a topic or a :command, or the list of topics for "".
func (t *Toplevel) Help(subject string) (string, error) {
	if name, _, isCommand := parseCommand(subject); isCommand {
		c, found := t.findCommand(name)
		if !found {
			return "", Unknown("command", name, t.commandNames(), ":help lists the commands")
		}
		return c.usage() + "\n  " + c.Doc + "\n", nil
	}
	return t.work.Help(subject)
}

func (c Command) usage() string { return strings.TrimSpace(":" + c.Name + " " + c.Argument) }

// HelpAt returns the help on the word at a byte offset of a text, or else on the call around it.
func (t *Toplevel) HelpAt(text string, cursor int) (help string, found bool) {
	var calls []string // for each open bracket, the name before it
	var word, last syntax.Token
	for _, token := range t.Highlight(text) {
		if token.From > cursor {
			break
		}
		if token.Kind == CommandToken {
			token.Text = strings.Fields(text[token.From:token.To])[0]
		}
		switch {
		case isWord(token) && cursor <= token.To:
			word = token
		case token.From == cursor:
		case token.Is("("):
			calls = append(calls, last.Text)
		case token.Is(")") && len(calls) > 0:
			calls = calls[:len(calls)-1]
		}
		last = token
	}
	for calls = append(calls, word.Text); len(calls) > 0; calls = calls[:len(calls)-1] {
		subject := calls[len(calls)-1]
		if help, err := t.Help(subject); subject != "" && err == nil {
			return help, true
		}
	}
	return "", false
}

func isWord(token syntax.Token) bool {
	return token.Kind == syntax.NameToken || token.Kind == syntax.KeywordToken || token.Kind == BuiltinToken || token.Kind == CommandToken
}

// helpSubjects lists the names and the topics.
func (t *Toplevel) helpSubjects() []string {
	subjects := t.work.Names()
	for _, topic := range session.Chapters(t.work.Interp().Topics()) {
		subjects = append(subjects, topic.Name)
	}
	return subjects
}

func (t *Toplevel) help(_ context.Context, subject string) error {
	if subject == "" {
		var rows [][]string
		for _, c := range t.commands() {
			rows = append(rows, []string{c.usage(), c.Doc})
		}
		t.List(nil, rows)
	}
	text, err := t.Help(subject)
	if err == nil {
		t.Show(Message{Kind: Help, Text: text})
	}
	return err
}
