package session

import (
	"fmt"
	"slices"
	"strings"

	"github.com/chocorepl/chocorepl/session/eval"
	"github.com/chocorepl/chocorepl/session/value"
)

// Help returns the text on a name or a topic, or the list of topics for "".
func (s *Session) Help(subject string) (string, error) {
	if subject == "" {
		return topicList(Chapters(s.interp.Topics())), nil
	}
	subject = strings.TrimPrefix(strings.TrimSpace(subject), "choco/")
	subjects, sections := s.HelpSubjects(), s.ownHelp(subject)
	sections = append(sections, s.synonymHelp(subject, subjects)...)
	if len(sections) > 0 {
		return strings.Join(sections, "\n"), nil
	}
	advice := eval.Suggest(subject, subjects)
	if related := namesWith(subject, subjects); len(related) > 0 {
		advice = "; see " + strings.Join(related, ", ")
	}
	return "", fmt.Errorf("there is no help on %s%s", subject, advice)
}

// HelpSubjects lists the names and the topics.
func (s *Session) HelpSubjects() []string {
	subjects := s.Names()
	for _, topic := range Chapters(s.interp.Topics()) {
		subjects = append(subjects, topic.Name)
	}
	return subjects
}

// ownHelp explains all that has just that name.
func (s *Session) ownHelp(name string) []string {
	chapters, sections := Chapters(s.interp.Topics()), s.userHelp(name)
	for _, topic := range chapters {
		sections = append(sections, nameHelp(topic, name)...)
		if topic.Name == name {
			sections = append(sections, topicHelp(topic))
		}
	}
	if form := keywordHelp(name); form != "" {
		sections = append(sections, form+"\n")
	}
	if class, ok := s.interp.Global(name).Value.(*value.Class); ok && !class.User {
		sections = append(sections, classHelp(class, chapters))
	}
	return sections
}

// Chapters merges the topics that share a name, in order of first appearance.
func Chapters(topics []eval.Topic) []eval.Topic {
	var chapters []eval.Topic
	for _, topic := range topics {
		i := slices.IndexFunc(chapters, func(t eval.Topic) bool { return t.Name == topic.Name })
		if i < 0 {
			chapters = append(chapters, topic)
			continue
		}
		t := &chapters[i]
		t.Builtins, t.Variables = slices.Concat(t.Builtins, topic.Builtins), slices.Concat(t.Variables, topic.Variables)
		t.Classes, t.Slots = slices.Concat(t.Classes, topic.Classes), slices.Concat(t.Slots, topic.Slots)
	}
	return chapters
}

func topicList(chapters []eval.Topic) string {
	var text strings.Builder
	text.WriteString("help(\"name\") explains a method, a class or a keyword, and help(\"topic\") lists one of these:\n")
	for _, topic := range chapters {
		fmt.Fprintf(&text, "  %-13s %s\n", topic.Name, topic.Doc)
	}
	return text.String()
}

func topicHelp(topic eval.Topic) string {
	var text strings.Builder
	fmt.Fprintf(&text, "%s: %s\n", topic.Name, topic.Doc)
	for _, b := range topic.Builtins {
		fmt.Fprintf(&text, "  %-16s %s\n", b.Name, b.Doc)
	}
	for _, v := range topic.Variables {
		fmt.Fprintf(&text, "  %-16s %s\n", v.Name, v.Doc)
	}
	return text.String()
}

func nameHelp(topic eval.Topic, name string) (sections []string) {
	for _, b := range topic.Builtins {
		if slices.Contains(b.Names(), name) {
			sections = append(sections, builtinHelp(b, name))
		}
	}
	for _, v := range topic.Variables {
		if v.Name == name {
			sections = append(sections, name+"\n  "+v.Doc+"\n")
		}
	}
	for _, slot := range topic.Slots {
		if slot.Name == name {
			sections = append(sections, fmt.Sprintf("%s(x:%s) : %s\n  %s Also written x.%[1]s.\n", name, slot.Class.Name, slot.Type, slot.Doc))
		}
	}
	return sections
}

func builtinHelp(b eval.Builtin, name string) string {
	var text strings.Builder
	for _, signature := range b.Signatures {
		text.WriteString(name + signature + "\n")
	}
	text.WriteString("  " + b.Doc + "\n")
	if others := slices.DeleteFunc(b.Names(), func(other string) bool { return other == name }); len(others) > 0 {
		text.WriteString("  Also spelt " + strings.Join(others, ", ") + ".\n")
	}
	text.WriteString("  Example:\n    " + strings.ReplaceAll(strings.TrimSpace(b.Example), "\n", "\n    ") + "\n")
	return text.String()
}

func classHelp(class *value.Class, chapters []eval.Topic) string {
	text := class.Name + " is a class"
	if class.Parent != nil {
		text += " below " + class.Parent.Name
	}
	text += ".\n"
	for _, topic := range chapters {
		for _, slot := range topic.Slots {
			if class.Inherits(slot.Class) {
				text += fmt.Sprintf("  .%s : %s  %s\n", slot.Name, slot.Type, slot.Doc)
			}
		}
	}
	return text
}

func (s *Session) userHelp(name string) (sections []string) {
	for _, m := range s.interp.Function(name).Methods() {
		if m.User() {
			sections = append(sections, m.Signature()+"\n  Defined by your program.\n")
		}
	}
	if g := s.interp.Global(name); g.User() {
		sections = append(sections, fmt.Sprintf("%s is %s\n  Defined at %s.\n", name, value.Brief(g.Value), g.DefinedAt()))
	}
	return sections
}

func keywordHelp(word string) string {
	switch word {
	case "if", "else":
		return "if (test) a else b\n  Gives false when the test fails and there is no else."
	case "let", "in":
		return "let a := 1, b:integer := 2 in (…)\n  Makes local variables."
	case "when":
		return "when v := e in a else b\n  Evaluates b if e is unknown, and otherwise a."
	case "case":
		return "case e ({0} a, integer b, any c)\n  Evaluates what follows the first type that holds e."
	case "for":
		return "for v in collection (…)\n  Runs the body for each element."
	case "while", "until":
		return "while (test) (…)\nuntil (test) (…)\n  Repeat the body; until runs it once before the first test."
	case "break", "return":
		return "break(v)\nreturn(v)\n  Leave the nearest loop with that value or, outside any loop, the method."
	case "try", "catch":
		return "try e catch error handler\n  Evaluates the handler if e raises an error; also catch contradiction, or any."
	case "some", "exists", "forall":
		return "some(v in c | test)\nexists(v in c | test)\nforall(i in S, j in T, i < j | test)\n  The first element that passes, or unknown; whether any passes; whether all do.\n" +
			"  Where the tests are constraints, exists and forall give a constraint to post."
	case "rule":
		return "name() :: rule(x.slot := y & test => action)\n  Runs the action at each change. Other events: T[x] := (y <- old), x.slot :add y, and p(x, y) for a property p."
	case "lambda":
		return "lambda[(x:integer) x + 1]\n  A method without a name."
	case "true", "false", "unknown":
		return "true\nfalse\nunknown\n  The booleans, and the absence of a value. Only false and empty collections fail a test."
	}
	return ""
}
