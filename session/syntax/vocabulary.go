package syntax

// The levels of the infix operators, loosest first.
const (
	levelOr = iota + 1
	levelAnd
	levelConnective
	levelComparison
	levelMembership
	levelRange
	levelSum
	levelProduct
	levelPower
	levelBut
)

// A Vocabulary holds what reading depends on and programs can extend: which
// names are infix operators, module prefixes or classes with parameters, and which hold signs.
type Vocabulary struct {
	levels     map[string]int
	modules    map[string]bool
	parametric map[string]bool
	signed     map[string]bool
}

// NewVocabulary returns the vocabulary of the bare language.
func NewVocabulary() *Vocabulary {
	v := &Vocabulary{levels: map[string]int{}, modules: map[string]bool{}, parametric: map[string]bool{}, signed: map[string]bool{}}
	for level, operators := range [][]string{
		levelOr:         {"|"},
		levelAnd:        {"&"},
		levelConnective: {"and", "or", "implies", "ifOnlyIf"},
		levelComparison: {"=", "!=", "<", "<=", ">", ">=", "==", "!==", "<>"},
		levelMembership: {"%", "U"},
		levelRange:      {"..", "--"},
		levelSum:        {"+", "-", "min", "max", "delete"},
		levelProduct:    {"*", "/", "mod", "/+", "scalar", "add", "add!", "<<", ">>"},
		levelPower:      {"^"},
		levelBut:        {"but"},
	} {
		for _, op := range operators {
			v.levels[op] = level
		}
	}
	for _, name := range []string{
		"choco", "chocotest", "chocobench", "claire", "private",
		"mClaire", "iClaire", "Core", "Kernel", "Language", "Reader", "Compile", "Optimize", "Generate",
	} {
		v.modules[name] = true
	}
	return v
}

// Declare tells of a name that a program has defined, so that it is read whole if it holds signs.
func (v *Vocabulary) Declare(name string) {
	if IsSigned(name) && RunAt(name) == name {
		v.signed[name] = true
	}
}

// Apart forgets the signed names until the returned function is called.
func (v *Vocabulary) Apart() (end func()) {
	outer := v.signed
	v.signed = map[string]bool{}
	return func() { v.signed = outer }
}

// HasParameters reports whether a class of that name was read with parameters.
func (v *Vocabulary) HasParameters(class string) bool { return v.parametric[class] }

// AddPredicate lets name stand between its two arguments, like a comparison.
func (v *Vocabulary) AddPredicate(name string) { v.levels[name] = levelComparison }

// addOperation reads the level from the arguments of `name :: operation(…)`:
// `precedence = precedence(+)`, or a number on CLAIRE's scale.
func (v *Vocabulary) addOperation(name string, settings []Node) {
	v.levels[name] = levelBut
	for _, setting := range settings {
		if key, val, ok := Setting(setting); ok && key.Name == "precedence" {
			v.levels[name] = v.levelOf(val)
		}
	}
}

func (v *Vocabulary) levelOf(precedence Node) int {
	switch n := precedence.(type) {
	case *Call:
		if len(n.Args) == 1 && v.levels[n.Args[0].At().Text()] > levelAnd {
			return v.levels[n.Args[0].At().Text()]
		}
	case *Literal:
		number, _ := n.Value.(int)
		for i, highest := range []int{4, 9, 19, 29, 39, 59, 99} {
			if number <= highest {
				return levelBut - i
			}
		}
		return levelConnective
	}
	return levelBut
}

// Keywords lists the words that the parser itself knows.
func Keywords() []string {
	return []string{
		"break", "case", "catch", "else", "exists", "false", "for", "forall", "if", "in",
		"lambda", "let", "return", "some", "true", "try", "unknown", "until", "when", "while",
	}
}

// IsOperator reports whether a name may stand between two operands.
func (v *Vocabulary) IsOperator(name string) bool {
	_, found := v.levels[name]
	return found
}
