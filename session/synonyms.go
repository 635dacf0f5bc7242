package session

import (
	"slices"
	"strings"
	"unicode"
)

// A synonym leads from what other solvers and the textbooks call a thing to our names for it.
type synonym struct {
	words  string // in lower case, without underscores, between blanks
	names  string // the builtins and topics to read, between blanks
	advice string // where there is more to say than the names
}

func synonyms() []synonym {
	return []synonym{
		{words: "element arrayelement index", names: "getNth"},
		{words: "alldiff alldifferent distinct", names: "allDifferent"},
		{words: "table extension extensional tuples allowedassignments", names: "feasTupleConstraint inFeasTupleConstraint feasPairConstraint"},
		{
			words: "reify reified reification reif bool2int indicator channel channeling channelling", names: "ifOnlyIf implies",
			advice: "Any constraint can stand under a connector, as in (b == 1) ifOnlyIf (x < y), and counts as 0 or 1 in a sum.",
		},
		{words: "gcc cardinality distribute", names: "globalCardinality occur"},
		{words: "count among exactly occurrence occurrences", names: "occur card atleast atmost"},
		{words: "nvalue", names: "nValues"},
		{words: "automaton dfa", names: "regular"},
		{words: "nooverlap unary", names: "disjunctive"},
		{words: "nooverlap2d geost rectangles", names: "diffn"},
		{words: "lex lexicographic symmetry", names: "lexLess lexLessEq"},
		{words: "linear knapsack dot weightedsum", names: "scalar sumVars"},
		{words: "tsp tour cycle hamiltonian", names: "circuit subcircuit"},
		{words: "iff equivalent equivalence", names: "ifOnlyIf"},
		{words: "negate negation", names: "opposite"},
		{words: "var intvar newintvar variable", names: "makeIntVar"},
		{words: "satisfy labeling labelling", names: "solve"},
		{words: "minimise maximise optimise optimize objective", names: "minimize maximize"},
		{words: "firstfail", names: "makeMinDomVarHeuristic"},
		{words: "mus core unsat unsatisfiable", names: "conflict repair"},
		{words: "soft penalty", names: "postSoft getPenalty"},
		{words: "predicate propagator filter", names: "feasTestConstraint makeConstraint"},
		{words: "timeout", names: "setTimeLimit"},
		{words: "div remainder modulo", names: "/ mod"},
	}
}

// folded drops what varies between the spellings of a name: all_different, AllDifferent.
func folded(name string) string {
	return strings.Map(func(r rune) rune {
		if r == '_' || r == '-' || r == ' ' {
			return -1
		}
		return unicode.ToLower(r)
	}, name)
}

// synonymOf finds what a word is called here. Failing a synonym, that is a name spelt another way.
func synonymOf(word string, names []string) (s synonym, found bool) {
	for _, s := range synonyms() {
		if slices.Contains(strings.Fields(s.words), folded(word)) && !slices.Contains(strings.Fields(s.names), word) {
			return s, true
		}
	}
	if slices.Contains(names, word) {
		return synonym{}, false
	}
	i := slices.IndexFunc(names, func(name string) bool { return folded(name) == folded(word) })
	if i < 0 {
		return synonym{}, false
	}
	return synonym{names: names[i]}, true
}

// synonymHelp names what a word may stand for, and explains the first.
func (s *Session) synonymHelp(word string, names []string) (sections []string) {
	found, ok := synonymOf(word, names)
	if !ok {
		return nil
	}
	ours := strings.Fields(found.names)
	text := "For " + word + ", see " + strings.Join(ours, ", ") + ".\n"
	if found.advice != "" {
		text += found.advice + "\n"
	}
	return append([]string{text}, s.ownHelp(ours[0])...)
}

// namesWith lists the names that hold a word, such as the heuristics for "heuristic".
func namesWith(word string, names []string) []string {
	const shortest = 4 // a shorter word is part of too many names
	return slices.DeleteFunc(slices.Clone(names), func(name string) bool {
		return len(folded(word)) < shortest || !strings.Contains(folded(name), folded(word))
	})
}
