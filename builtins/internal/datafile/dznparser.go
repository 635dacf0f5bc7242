package datafile

import (
	"cmp"
	"errors"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/chocorepl/chocorepl/session/limit"
	"github.com/chocorepl/chocorepl/session/value"
)

// An expression of a .dzn file is a value of the language, for a literal, or an *operation.
type expression = any

// An operation is a name, a call, an operator or a kind of brackets, with what it applies to.
type operation struct {
	kind   operationKind
	name   string
	args   []expression
	fields []string // of a record
	at     int
}

type operationKind int

const (
	nameOf operationKind = iota
	callOf               // or an operator
	listOf
	setOf
	tupleOf
	recordOf
)

// A dznParser reads MiniZinc's data: assignments of literals, with the arithmetic that people put in them.
type dznParser struct {
	*File
	token string // "" at the end
	at    int    // where it starts
	depth int
	err   error // the first; the parser then sees the end
}

var dznToken = pattern(`^(?:0x[[:xdigit:]]+|0o[0-7]+|\d+(?:\.\d+)?(?:[eE][-+]?\d+)?|[\pL_][\pL\d_]*|'[^'\n]*'|\.\.|\+\+|<>|\[\||\|\]|.)`)

func (p *dznParser) fail(format string, args ...any) {
	p.err, p.token = cmp.Or(p.err, p.errorAt(p.at, format, args...)), ""
}

// next returns the current token, and moves on.
func (p *dznParser) next() string {
	token := p.token
	p.at += len(token)
	for {
		rest := strings.TrimLeftFunc(p.text[p.at:], unicode.IsSpace)
		comment := commentLength(rest, "%")
		p.at = len(p.text) - len(rest) + comment
		if comment == 0 {
			break
		}
	}
	p.token = p.text[p.at:][:tokenLength(p.text[p.at:])]
	p.err = cmp.Or(p.err, p.Poll())
	if p.err != nil {
		p.token = ""
	}
	return token
}

func tokenLength(text string) int {
	digits := len(text) - len(strings.TrimLeft(text, "0123456789"))
	switch {
	case text == "":
		return 0
	case text[0] == ',':
		return 1
	case text[0] == '"':
		return stringLength(text)
	case digits > 0 && digits < len(text) && strings.IndexByte(", \n|]", text[digits]) >= 0: // most tokens are these
		return digits
	}
	return len(dznToken().FindString(text))
}

func (p *dznParser) accept(token string) bool {
	found := p.token == token
	if found {
		p.next()
	}
	return found
}

func (p *dznParser) expect(token string) {
	if !p.accept(token) {
		p.failExpecting("`" + token + "`")
	}
}

func (p *dznParser) failExpecting(what string) {
	if p.token == "" {
		p.fail("expected %s, but the file ends", what)
	} else {
		p.fail("expected %s, not %s", what, value.Brief(p.token))
	}
}

func isName(token string) bool {
	first, _ := utf8.DecodeRuneInString(token)
	return token != "" && (unicode.IsLetter(first) || first == '_' || first == '\'' && len(token) > 1)
}

func (p *dznParser) name() string {
	if !isName(p.token) {
		p.failExpecting("a name")
	}
	return composed(strings.Trim(p.next(), "'"))
}

// assignments returns a record of expressions.
func (p *dznParser) assignments() (*value.Record, error) {
	all := value.NewRecord(false)
	for p.next(); p.token != ""; {
		if slices.Contains([]string{"int", "var", "array", "set", "float", "bool", "enum", "include", "constraint", "solve"}, p.token) {
			p.fail("`%s` belongs in a model; a data file has only lines such as n = 3;", p.token)
		} else if _, repeated := all.Get(p.token); repeated {
			p.fail("%s is given twice", p.token)
		}
		name := p.name()
		p.expect("=")
		all.Set(name, p.expression())
		if p.token != "" {
			p.expect(";")
		}
	}
	return all, p.err
}

// levelOf tells how tightly an operator binds, or gives 0 for another token.
func levelOf(token string) int {
	switch token {
	case "union":
		return 1
	case "..":
		return 2
	case "+", "-":
		return 3
	case "*", "/", "div", "mod":
		return 4
	case "++":
		return 5
	}
	return 0
}

func (p *dznParser) expression() expression { return p.operators(1) }

func (p *dznParser) operators(least int) expression {
	left := p.operand()
	for levelOf(p.token) >= least {
		at, operator := p.at, p.next()
		left = &operation{kind: callOf, name: operator, args: []expression{left, p.operators(levelOf(operator) + 1)}, at: at}
	}
	return left
}

func (p *dznParser) operand() expression {
	p.depth++
	limit.Descend(p.depth)
	defer func() { p.depth-- }()
	if p.depth > limit.Nesting {
		p.fail("%v", limit.TooDeep())
	}
	p.err = cmp.Or(p.err, p.count())
	switch at := p.at; {
	case p.accept("<>"):
		return nil
	case p.token == "true" || p.token == "false":
		return p.next() == "true"
	case p.accept("-"):
		return &operation{kind: callOf, name: "-", args: []expression{0, p.operand()}, at: at}
	case p.accept("+"):
		return p.operand()
	case p.accept("["):
		return &operation{kind: listOf, args: p.items("]"), at: at}
	case p.accept("{"):
		return &operation{kind: setOf, args: p.items("}"), at: at}
	case p.accept("[|"):
		return p.matrix(at)
	case p.accept("("):
		return p.parentheses(at)
	case isName(p.token):
		name := p.name()
		if p.accept("(") {
			return &operation{kind: callOf, name: name, args: p.items(")"), at: at}
		}
		return &operation{kind: nameOf, name: name, at: at}
	}
	return p.literal()
}

func (p *dznParser) literal() (v any) {
	var err error
	switch token := p.token; {
	case strings.HasPrefix(token, `"`):
		var text string
		text, err = strconv.Unquote(strings.ReplaceAll(token, `\'`, "'"))
		v = composed(text)
	case token == "" || token[0] < '0' || token[0] > '9':
		p.failExpecting("a value")
	case strings.HasPrefix(token, "0x") || strings.HasPrefix(token, "0o"):
		var i int64
		i, err = strconv.ParseInt(token, 0, 64)
		v = int(i)
	case strings.ContainsAny(token, ".eE"):
		v, err = strconv.ParseFloat(token, 64)
	default:
		v, err = strconv.Atoi(token)
	}
	if errors.Is(err, strconv.ErrRange) {
		p.fail("%.40s is too large for a number", p.token)
	} else if err != nil {
		p.fail("this string is not closed, or has an unknown escape")
	}
	p.next()
	return v
}

// cells reads up to a bar or a closing bracket. It drops an index, as in [1: 5, 2: 7].
func (p *dznParser) cells(closer string) (cells []expression) {
	for p.token != "" && p.token != closer && p.token != "|" {
		cell := p.expression()
		if p.accept(":") {
			continue
		}
		cells = append(cells, cell)
		if !p.accept(",") {
			break
		}
	}
	return cells
}

func (p *dznParser) items(closer string) []expression {
	items := p.cells(closer)
	if p.token == "|" {
		p.fail("a comprehension needs MiniZinc to work it out; list the values instead")
	} else if !p.accept(closer) {
		p.failExpecting("`,` or `" + closer + "`")
	}
	return items
}

// matrix reads [| 1, 2 | 3, 4 |], or with three dimensions [| |1, 2 | 3, 4|, |5, 6 | 7, 8| |].
func (p *dznParser) matrix(at int) expression {
	if p.token != "|" {
		rows := p.rows(at)
		p.expect("|]")
		return rows
	}
	layers := &operation{kind: listOf, at: at}
	for p.accept("|") {
		layers.args = append(layers.args, p.rows(at))
		p.accept(",")
	}
	p.expect("|]")
	return layers
}

func (p *dznParser) rows(at int) *operation {
	rows := &operation{kind: listOf, at: at}
	for more := true; more && p.token != ","; more = p.accept("|") {
		start := p.at
		cells := p.cells("|]")
		if len(cells) == 0 { // the indexes of the columns, or the end
			continue
		}
		if len(rows.args) > 0 && len(cells) != len(rows.args[0].(*operation).args) {
			p.at = start
			p.fail("this row has %d values, but the first has %d", len(cells), len(rows.args[0].(*operation).args))
		}
		rows.args = append(rows.args, &operation{kind: listOf, args: cells, at: start})
	}
	return rows
}

// parentheses reads (1 + 2), the tuple (1, 2) or the record (a: 1, b: 2).
func (p *dznParser) parentheses(at int) expression {
	group, commas := &operation{kind: tupleOf, at: at}, 0
	for p.token != "" && p.token != ")" {
		item := p.expression()
		if field, ok := item.(*operation); ok && field.kind == nameOf && p.accept(":") {
			group.kind, group.fields, item = recordOf, append(group.fields, field.name), p.expression()
		}
		group.args = append(group.args, item)
		if !p.accept(",") {
			break
		}
		commas++
	}
	if group.kind == recordOf && len(group.fields) < len(group.args) {
		p.fail("each field of a record needs a name")
	}
	p.expect(")")
	if group.kind == tupleOf && len(group.args) == 1 && commas == 0 {
		return group.args[0]
	}
	return group
}
