package toplevel

import (
	"context"
	"fmt"
	"strings"

	"github.com/chocorepl/chocorepl/session"
	"github.com/chocorepl/chocorepl/session/syntax"
)

// Help returns the text on a name, a topic or a :command, or the lists of commands and topics for "".
func (t *Toplevel) Help(subject string) (string, error) {
	if name, _, isCommand := parseCommand(subject); isCommand {
		c, found := t.findCommand(name)
		if !found {
			return "", Unknown("command", name, t.commandNames(), ":help lists the commands")
		}
		return c.usage() + "\n  " + c.Doc + "\n", nil
	}
	text, err := t.work.Help(subject)
	if subject == "" {
		text = t.commandList() + "\n" + text
	}
	return text, err
}

func (t *Toplevel) commandList() string {
	var text strings.Builder
	text.WriteString("The prompt takes these commands:\n")
	for _, c := range t.commands() {
		fmt.Fprintf(&text, "  %-18s  %s\n", c.usage(), c.Doc)
	}
	return text.String()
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

func (t *Toplevel) helpSubjects() []string { return t.work.HelpSubjects() }

func (t *Toplevel) help(_ context.Context, subject string) error {
	text, err := t.Help(subject)
	if err == nil {
		t.Show(Message{Kind: Help, Text: text})
	}
	return err
}

// isHelpCall tells a form that is only a call of the builtin help, on a word or a string.
func (t *Toplevel) isHelpCall(f session.Form) bool {
	if !strings.HasPrefix(f.Code(), "help") { // spares other forms the scanner
		return false
	}
	tokens := t.Highlight(f.Code())
	n := len(tokens)
	return (n == 3 || n == 4) && tokens[0].Kind == BuiltinToken && tokens[0].Text == "help" && tokens[1].Is("(")
}

// enterHelpCall shows what such a form prints as Help, which a front end may page.
func (t *Toplevel) enterHelpCall(ctx context.Context, f session.Form) (value string, err error) {
	text, err := t.work.Interp().Capture(func() error {
		value, err = t.work.Enter(ctx, f)
		return err
	})
	if text != "" {
		t.Show(Message{Kind: Help, Text: text})
	}
	return value, err
}
