package toplevel

import (
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"github.com/chocorepl/chocorepl/session/syntax"
	"github.com/chocorepl/chocorepl/session/value"
)

// Complete returns the unfinished word that ends a text, and the words that may replace it, sorted.
// If none starts as it was typed, case does not count. Where no word can stand, there are none.
func (t *Toplevel) Complete(before string) (word string, candidates []string) {
	word, all := t.vocabulary(before)
	candidates = keep(all, func(c string) bool { return strings.HasPrefix(c, word) })
	if len(candidates) == 0 {
		candidates = keep(all, func(c string) bool { return strings.HasPrefix(strings.ToLower(c), strings.ToLower(word)) })
	}
	slices.Sort(candidates)
	return word, slices.Compact(candidates)
}

func keep(words []string, wanted func(string) bool) []string {
	return slices.DeleteFunc(slices.Clone(words), func(word string) bool { return !wanted(word) })
}

// vocabulary returns the word that ends a text, and all the words of its kind.
func (t *Toplevel) vocabulary(before string) (word string, all []string) {
	tokens := t.Highlight(before)
	if len(tokens) == 0 {
		return "", nil
	}
	last, earlier := tokens[len(tokens)-1], tokens[:len(tokens)-1]
	switch {
	case last.Kind == CommandToken && !strings.Contains(before[last.From:], "\n"):
		return t.commandVocabulary(before[last.From+len(":"):])
	case last.To < len(before):
		return "", nil
	case last.Kind == syntax.StringToken && last.Unclosed:
		if n := len(earlier); n >= 2 && earlier[n-2].Text == "help" && earlier[n-1].Is("(") {
			return last.Text, t.helpSubjects()
		}
		return t.fileNames(last.Text)
	case last.Is("."):
		return "", t.slotsAfter(earlier)
	}
	if word, all := t.signedVocabulary(before, tokens); all != nil {
		return word, all
	}
	if !isWord(last) {
		return "", nil
	}
	word = before[last.From:]
	word = word[strings.LastIndexByte(word, '/')+1:] // without its module
	if n := len(earlier); n > 0 && earlier[n-1].Is(".") {
		return word, t.slotsAfter(earlier[:n-1])
	}
	return word, t.work.Names()
}

// signedVocabulary is vocabulary if the text ends with the start of a known name that holds signs, as two-st does.
func (t *Toplevel) signedVocabulary(before string, tokens []syntax.Token) (word string, all []string) {
	const mostTokens = 20
	first := len(tokens) - 1
	for first > max(0, len(tokens)-mostTokens) && tokens[first-1].To == tokens[first].From {
		first--
	}
	for i := first; i < len(tokens); i++ {
		word, all = before[tokens[i].From:], t.work.Names()
		followsOperand := i > first && (tokens[i-1].Kind != syntax.SignToken || tokens[i-1].Is(")") || tokens[i-1].Is("]"))
		if i > 0 && tokens[i-1].Is(".") {
			all = t.slotsAfter(tokens[:i-1])
		}
		starts := func(name string) bool { return strings.HasPrefix(name, word) && syntax.RunAt(name) == name }
		if !followsOperand && strings.ContainsAny(word, "+-*%^") && slices.ContainsFunc(all, starts) && strings.Trim(word, "+-^") != "" {
			return word, all
		}
	}
	return "", nil
}

func (t *Toplevel) commandVocabulary(line string) (word string, all []string) {
	name, argument, hasArgument := strings.Cut(line, " ")
	argument = strings.TrimLeft(argument, ` "'`)
	c, found := t.findCommand(name)
	switch {
	case !hasArgument:
		return name, t.commandNames()
	case !found || c.Argument == "":
		return "", nil
	case c.Choices == nil:
	case slices.ContainsFunc(c.Choices(t), func(choice string) bool { return strings.HasPrefix(strings.ToLower(choice), strings.ToLower(argument)) }):
		return argument, c.Choices(t)
	case c.Name == "help" || c.Name == "examples":
		return argument, nil
	}
	return t.fileNames(argument)
}

// slotsAfter lists the slots of the value that ends some tokens, or all slots if that is not known.
func (t *Toplevel) slotsAfter(tokens []syntax.Token) []string {
	v := t.peek(tokens)
	if v == nil {
		return t.work.SlotNames()
	}
	class := value.ClassOf(v)
	var names []string
	for _, slot := range class.Slots {
		names = append(names, slot.Name)
	}
	for _, topic := range t.work.Interp().Topics() {
		for _, slot := range topic.Slots {
			if class.Inherits(slot.Class) {
				names = append(names, slot.Name)
			}
		}
	}
	return names
}

// peek returns the value of the global, or of the path such as pb.vars[i], that ends some tokens.
// It runs none of the user's code, and takes the first item of a list for any. It is nil if not known.
func (t *Toplevel) peek(tokens []syntax.Token) value.Value {
	n := len(tokens)
	switch {
	case n == 0:
		return nil
	case tokens[n-1].Is("]"):
		items, _ := t.peek(tokens[:opener(tokens)]).(*value.List)
		if items == nil || len(items.Items) == 0 {
			return nil
		}
		return items.Items[0]
	case !isWord(tokens[n-1]):
		return nil
	case n >= 2 && tokens[n-2].Is("."):
		return t.slotValue(t.peek(tokens[:n-2]), tokens[n-1].Text)
	case t.work.Interp().IsBuiltin(tokens[n-1].Text) || t.work.HasGlobal(tokens[n-1].Text):
		return t.work.Interp().Global(tokens[n-1].Text).Value
	}
	return nil
}

// opener finds the bracket that the last token closes, or gives 0.
func opener(tokens []syntax.Token) int {
	depth := 0
	for i, token := range slices.Backward(tokens) {
		if token.Is("]") {
			depth++
		} else if token.Is("[") {
			depth--
		}
		if depth == 0 {
			return i
		}
	}
	return 0
}

func (t *Toplevel) slotValue(owner value.Value, name string) value.Value {
	if o, ok := owner.(*value.Object); ok {
		if i := slices.IndexFunc(o.Class.Slots, func(s *value.Slot) bool { return s.Name == name }); i >= 0 {
			return o.Field(i)
		}
		return nil
	}
	for _, topic := range t.work.Interp().Topics() {
		for _, slot := range topic.Slots {
			if owner != nil && slot.Name == name && value.ClassOf(owner).Inherits(slot.Class) {
				return slot.Get(t.work.Interp(), owner)
			}
		}
	}
	return nil
}

// fileNames returns the last element of a path, and the names in its folder.
func (t *Toplevel) fileNames(path string) (word string, all []string) {
	folder, word := filepath.Split(path)
	entries, _ := t.work.Files().ReadDir(filepath.Clean(t.expandHome(folder))) // a folder that cannot be read offers nothing
	for _, e := range entries {
		name := e.Name()
		if name[0] == '.' && word == "" || strings.ContainsFunc(name, unicode.IsControl) {
			continue
		}
		if e.IsDir() {
			name += "/"
		}
		all = append(all, name)
	}
	return word, all
}
