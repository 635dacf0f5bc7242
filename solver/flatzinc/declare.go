package flatzinc

import (
	"slices"
	"strconv"
	"strings"

	"github.com/chocorepl/chocorepl/solver"
	"github.com/chocorepl/chocorepl/solver/internal/arith"
)

// declaration is a parameter or a variable, or an array of them, while it is read.
type declaration struct {
	notes
	name   string
	at     int32
	isVar  bool
	kind   kind   // boolVar, intVar, setVar or floatConst, for a parameter too
	domain intSet // of the integer, or of the values in the set
	length int    // -1 unless it is an array
}

func (p *parser) declaration() {
	d := declaration{length: -1}
	if p.acceptWord("array") {
		p.expect('[')
		at, indexes := p.here(), p.intSet()
		if len(indexes) > 1 || len(indexes) == 1 && indexes.min() != 1 {
			p.failAt(at, "the indexes of an array must be 1..n")
		}
		d.length = indexes.size()
		p.expect(']')
		p.expectWord("of")
	}
	p.declaredType(&d)
	p.expect(':')
	d.at, d.name = p.here(), p.identifier()
	d.notes = p.notes()
	v := p.declaredValue(&d)
	if !p.symbols.add(d.name, v) {
		p.failAt(d.at, "%.60s is declared twice", d.name)
	}
	if d.output {
		p.addOutput(&d, v)
	}
	if p.m.remarks != nil && d.isVar && d.length >= 0 && !strings.HasPrefix(d.name, introducedPrefix) {
		if d.indexes == nil {
			d.indexes = []solver.Range{{Lo: 1, Hi: d.length}}
		}
		p.m.arrays = append(p.m.arrays, output{name: d.name, value: v, indexes: d.indexes})
	}
}

func (p *parser) declaredType(d *declaration) {
	d.isVar, d.kind = p.acceptWord("var"), intVar
	if p.acceptWord("set") {
		p.expectWord("of")
		d.kind = setVar
	}
	switch at := p.here(); {
	case d.kind == intVar && p.acceptWord("bool"):
		d.kind, d.domain = boolVar, p.interval(0, 1)
	case p.acceptWord("int"):
		d.domain = p.interval(-infinity, infinity)
	case p.token == intToken || p.token == '{':
		d.domain = p.intSet()
	case p.token == floatToken || p.acceptWord("float"):
		d.kind = floatConst
		if d.isVar {
			p.refuseFloats(at)
		}
	default:
		p.unexpected("a type, a constraint or a solve item")
	}
}

func (p *parser) declaredValue(d *declaration) value {
	if !d.isVar || p.token == '=' {
		p.expect('=')
		v := p.expression()
		p.checkAssigned(d, v)
		return v
	}
	if d.length < 0 {
		return p.newVariable(d, d.name)
	}
	p.reserve(d, d.length)
	elements := make([]value, d.length)
	for i := range elements {
		elements[i] = p.newVariable(d, d.name+"["+strconv.Itoa(i+1)+"]")
	}
	return p.newArray(elements)
}

// checkAssigned makes the value after "=" obey the declared type.
func (p *parser) checkAssigned(d *declaration, v value) {
	allowed := anyInt
	switch d.kind {
	case boolVar:
		allowed = anyBool
	case setVar:
		allowed = anySet
	case floatConst:
		allowed = floatConst | intConst
	}
	elements, fits := []value{v}, v.is(allowed)
	if d.length >= 0 {
		fits = v.isArrayOf(allowed)
	}
	switch {
	case !fits || !d.isVar && v.kind&(boolVar|intVar|setVar) != 0:
		p.failAt(d.at, "the value of %.60s does not have its type", d.name)
	case d.length >= 0 && int(v.length) != d.length:
		p.failAt(d.at, "%.60s is declared with %d elements, but has %d", d.name, d.length, v.length)
	case d.kind&(intVar|setVar) == 0 || d.domain.size() >= infinity:
		return
	case d.length >= 0:
		elements = p.m.list(v)
	}
	for _, e := range elements {
		if d.kind == intVar {
			p.m.restrict(e, d.domain)
			continue
		}
		args := p.newArray([]value{e, p.newSet(d.domain)})
		p.m.constraints = append(p.m.constraints, constraint{args: args, at: d.at, builtin: p.builtins["set_subset"]})
	}
}

// reserve checks that there is room for more variables.
func (p *parser) reserve(d *declaration, count int) {
	if count > maxVariables-len(p.m.vars) {
		p.failAt(d.at, "%.60s passes the limit on the number of variables, %d", d.name, maxVariables)
	}
}

func (p *parser) newVariable(d *declaration, name string) value {
	m := p.m
	if d.kind != setVar {
		return p.addVariable(d, name, d.kind, d.domain)
	}
	if d.domain.size() > maxVariables-len(m.vars) {
		p.failAt(d.at, "the set %.60s may contain too many values: each counts as a variable, and the limit is %d", name, maxVariables)
	}
	set := setVariable{universe: slices.Collect(d.domain.values()), first: len(m.vars)}
	for _, v := range set.universe {
		p.addVariable(d, memberName(name, v), boolVar, p.interval(0, 1))
	}
	m.setVars = append(m.setVars, set)
	return value{kind: setVar, n: len(m.setVars) - 1}
}

func memberName(set string, v int) string { return set + "{" + strconv.Itoa(v) + "}" }

func (p *parser) addVariable(d *declaration, name string, k kind, domain intSet) value {
	m := p.m
	p.reserve(d, 1)
	if len(domain) == 0 {
		m.infeasible, domain = true, p.interval(0, 0)
	}
	m.vars = append(m.vars, variable{name: name, at: d.at, domain: domain, alias: int32(len(m.vars)), visible: !d.introduced, defined: d.defined})
	return value{kind: k, n: len(m.vars) - 1}
}

func (p *parser) addOutput(d *declaration, v value) {
	size, shown := 1, []value{v}
	for _, r := range d.indexes {
		size = arith.Mul(size, interval(r.Lo, r.Hi).size())
	}
	switch {
	case d.kind == floatConst:
		p.refuseFloats(d.at)
	case (d.length >= 0) != (d.indexes != nil) || d.length >= 0 && size != d.length:
		p.failAt(d.at, "the output annotation of %.60s does not fit its size", d.name)
	case d.length >= 0:
		shown = p.m.list(v)
	}
	for _, e := range shown {
		from, to := p.m.variablesOf(e)
		for x := from; x < to; x++ {
			p.m.vars[x].visible = true
		}
	}
	p.m.outputs = append(p.m.outputs, output{name: d.name, value: v, boolean: d.kind == boolVar, indexes: d.indexes})
}

// variablesOf returns the span of the model's variables that make up an integer, a Boolean or a set.
func (m *model) variablesOf(v value) (from, to int) {
	switch v.kind {
	case boolVar, intVar:
		return v.n, v.n + 1
	case setVar:
		return m.setVars[v.n].first, m.setVars[v.n].first + len(m.setVars[v.n].universe)
	default:
		return 0, 0
	}
}

const introducedPrefix = "X_INTRODUCED_"

// symbols maps names to values. Most names are numbered by MiniZinc, and those need no hashing.
type symbols struct {
	named    map[string]value
	numbered []value
	limit    int // on the numbers, so that a short file cannot ask for a long list
}

func newSymbols(fileSize int) symbols {
	return symbols{named: map[string]value{"false": {kind: boolConst}, "true": {kind: boolConst, n: 1}}, limit: fileSize / 8}
}

// numberIn returns the n of X_INTRODUCED_n_.
func (s *symbols) numberIn(name string) (n int, ok bool) {
	digits, found := strings.CutPrefix(name, introducedPrefix)
	if !found || len(digits) < 2 || digits[0] == '0' || digits[len(digits)-1] != '_' {
		return 0, false
	}
	for i := range len(digits) - 1 {
		n = 10*n + int(digits[i]-'0')
		if !isDigit(digits[i]) || n > s.limit {
			return 0, false
		}
	}
	return n, true
}

func (s *symbols) find(name string) (v value, found bool) {
	if n, ok := s.numberIn(name); !ok {
		v = s.named[name]
	} else if n < len(s.numbered) {
		v = s.numbered[n]
	}
	return v, v.kind != 0
}

// add reports whether the name is new.
func (s *symbols) add(name string, v value) bool {
	if _, found := s.find(name); found {
		return false
	}
	if n, ok := s.numberIn(name); ok {
		s.numbered = append(s.numbered, make([]value, max(n+1-len(s.numbered), 0))...)
		s.numbered[n] = v
	} else {
		s.named[name] = v
	}
	return true
}
