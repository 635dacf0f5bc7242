package repl

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode"
)

// A completer returns the unfinished word that ends a text, and the words that it may become.
type completer func(before string) (word string, candidates []string)

func (w *workspace) complete(before string) (word string, candidates []string) {
	word, candidates = w.vocabulary(before)
	candidates = slices.DeleteFunc(slices.Clone(candidates), func(c string) bool { return !strings.HasPrefix(c, word) })
	return word, candidates
}

// vocabulary returns the word that ends a text, and all the words of its kind.
func (w *workspace) vocabulary(before string) (word string, all []string) {
	if line, isCommand := strings.CutPrefix(strings.TrimLeft(before, " "), ":"); isCommand {
		return w.commandVocabulary(line)
	}
	if start, inside := openString(before); inside {
		if strings.HasSuffix(before[:start], `help("`) {
			return before[start:], w.Names()
		}
		return fileNames(before[start:])
	}
	rest := strings.TrimRightFunc(before, func(r rune) bool {
		return unicode.IsLetter(r) || unicode.IsDigit(r) || strings.ContainsRune("_?!", r)
	})
	switch word = before[len(rest):]; {
	case strings.HasSuffix(rest, ".") && !strings.HasSuffix(rest, ".."):
		return word, w.SlotNames()
	case word == "":
		return "", []string{"  "} // with nothing to complete, Tab indents
	}
	return word, w.Names()
}

func (w *workspace) commandVocabulary(line string) (word string, all []string) {
	name, argument, hasArgument := strings.Cut(line, " ")
	argument = strings.TrimLeft(argument, ` "'`)
	switch {
	case !hasArgument:
		return name, commandNames()
	case name == "help":
		return argument, w.Names()
	case name == "examples":
		return argument, exampleNames()
	case name == "tutorial":
		return argument, append(lessonNames(), "list")
	}
	return fileNames(argument)
}

// openString tells whether text ends inside a string, and where the string's contents start.
func openString(text string) (start int, inside bool) {
	for i := 0; i < len(text); i++ {
		switch text[i] {
		case '\\':
			i++
		case '"':
			start, inside = i+1, !inside
		}
	}
	return start, inside
}

// fileNames returns the last element of a path, and the names in its folder.
func fileNames(path string) (word string, all []string) {
	folder, word := filepath.Split(path)
	entries, _ := os.ReadDir(filepath.Clean(expandHome(folder))) // a folder that cannot be read offers nothing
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
