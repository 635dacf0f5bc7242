package flatzinc

import (
	"context"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/chocorepl/chocorepl/solver"
)

// The limits on a file.
const (
	maxFileSize  = 1 << 30
	maxNesting   = 1000
	maxVariables = 10_000_000 // a set variable counts once for each value that it may contain
)

// pollInterval is how many items are read, or posted, between two looks at the context.
const pollInterval = 4096

type parser struct {
	scanner
	m        *model
	symbols  symbols
	builtins map[string]uint8
	ranges   map[solver.Range]intSet // so that equal domains are shared
	unknown  map[string]bool         // the annotations warned about
	stack    []value                 // the elements of the lists being read
	depth    int
	// annotating says that a name that is not declared is an annotation.
	annotating bool
}

// parse reads a FlatZinc file.
func parse(ctx context.Context, file source) (*model, error) { return parseWith(ctx, file, nil) }

// parseWith also keeps the remarks, if it is given a place for them.
func parseWith(ctx context.Context, file source, remarks map[int32]remark) (m *model, err error) {
	if len(file.text) > maxFileSize {
		return nil, tooLarge(file.name)
	}
	defer func() {
		if r := recover(); r != nil {
			refused, ours := r.(refusal)
			if !ours {
				panic(r)
			}
			m, err = nil, refused.error
		}
	}()
	p := newParser(file)
	p.m.remarks = remarks
	for items := 0; !p.acceptWord("solve"); items++ {
		if items%pollInterval == 0 && ctx.Err() != nil {
			return nil, context.Cause(ctx)
		}
		p.item()
	}
	p.solve()
	return p.m, nil
}

func tooLarge(name string) error {
	return fmt.Errorf("%s passes the limit on the size of a FlatZinc file, 1 GB", name)
}

func newParser(file source) *parser {
	// Counting first is quicker than growing the lists, and needs less memory.
	constraints, vars := strings.Count(file.text, "\nconstraint "), strings.Count(file.text, "\nvar ")
	p := &parser{
		scanner: scanner{source: file},
		m: &model{
			source: file, vars: make([]variable, 0, vars+1), constraints: make([]constraint, 0, constraints+1),
			elements: make([]value, 0, strings.Count(file.text, ",")+strings.Count(file.text, "[")+constraints),
		},
		symbols: newSymbols(len(file.text)), builtins: builtinsByName(),
		ranges: map[solver.Range]intSet{}, unknown: map[string]bool{},
	}
	if strings.HasPrefix(file.text, "#!") {
		p.end = p.lineEnd(0)
	}
	p.next()
	return p
}

func (p *parser) item() {
	switch {
	case p.token == endToken:
		p.unexpected("a solve item")
	case p.acceptWord("constraint"):
		p.constraint()
	case p.acceptWord("predicate"):
		for p.token != ';' && p.token != endToken {
			p.next()
		}
	default:
		p.declaration()
	}
	p.expect(';')
}

func (p *parser) constraint() {
	c := constraint{at: p.here()}
	name := p.identifier()
	p.expect('(')
	c.args = p.listUntil(')')
	p.identify(&c, name)
	notes := p.notes()
	c.level = notes.level
	if notes.remark != (remark{}) {
		p.m.remarks[c.at] = notes.remark
	}
	p.m.constraints = append(p.m.constraints, c)
}

// identify finds the builtin and the form of a constraint, and checks its arguments.
func (p *parser) identify(c *constraint, name string) {
	base := name
	if stem, found := strings.CutSuffix(name, "_reif"); found {
		base, c.form = stem, reified
	} else if stem, found := strings.CutSuffix(name, "_imp"); found {
		base, c.form = stem, halfReified
	}
	index, known := p.builtins[base]
	if strings.Contains(name, "float") {
		p.refuseFloats(c.at)
	} else if !known {
		p.failAt(c.at, "unknown constraint %.60s; was the model flattened for another solver?", name)
	}
	b, args := &builtins[index], p.m.list(c.args)
	if b.connective && c.form == plain && len(args) > len(b.signature) {
		c.form = reified
	}
	signature := b.signature
	if c.form != plain {
		signature += "b"
	}
	if len(args) != len(signature) {
		p.failAt(c.at, "%s takes %d arguments, not %d", name, len(signature), len(args))
	}
	for i, arg := range args {
		if wanted, fits := checkArgument(signature[i], arg); !fits {
			p.failAt(c.at, "argument %d of %s must be %s", i+1, name, wanted)
		}
	}
	if b.linear != nil && args[0].kind&array != 0 && args[0].length != args[1].length {
		p.failAt(c.at, "%s has %d coefficients for %d variables", name, args[0].length, args[1].length)
	}
	c.builtin = index
	if c.form != plain {
		c.control = args[len(args)-1]
		c.args.length--
	}
}

func (p *parser) refuseFloats(at int32) {
	p.failAt(at, "floats are not supported: chocorepl solves models on integers, Booleans and sets")
}

func (p *parser) solve() {
	p.annotating = true
	for p.accept(colonsToken) {
		p.m.strategy = append(p.m.strategy, p.expression())
	}
	p.annotating = false
	switch {
	case p.acceptWord("minimize"):
		p.m.goal = solver.Minimize
	case p.acceptWord("maximize"):
		p.m.goal = solver.Maximize
	case !p.acceptWord("satisfy"):
		p.unexpected("satisfy, minimize or maximize")
	}
	if at := p.here(); p.m.goal != solver.FirstSolution {
		p.m.objective = p.expression()
		if !p.m.objective.is(anyInt) {
			p.failAt(at, "the objective must be an integer")
		}
	}
	p.expect(';')
	if p.token != endToken {
		p.unexpected("nothing after the solve item")
	}
}

func (p *parser) expression() value {
	switch p.token {
	case nameToken:
		return p.named()
	case intToken:
		n := p.integer()
		if p.accept(dotsToken) {
			return p.newSet(p.interval(n, p.integer()))
		}
		return number(n)
	case '[':
		p.next()
		return p.listUntil(']')
	case '{':
		return p.newSet(p.intSet())
	case floatToken:
		f, err := strconv.ParseFloat(p.word(), 64)
		if err != nil {
			p.unexpected("a number")
		}
		p.next()
		if p.accept(dotsToken) {
			p.next()
		}
		return value{kind: floatConst, n: int(math.Float64bits(f))}
	}
	if !p.accept(stringToken) {
		p.unexpected("a value")
	}
	return value{kind: stringConst}
}

func (p *parser) named() value {
	at, name := p.here(), p.identifier()
	v, declared := p.symbols.find(name)
	switch {
	case p.annotating && (!declared || p.token == '('):
		a := annotation{name: name, at: at}
		if p.accept('(') {
			a.args = p.m.list(p.listUntil(')'))
		}
		p.m.annotations = append(p.m.annotations, a)
		return value{kind: annotationCall, n: len(p.m.annotations) - 1}
	case !declared:
		p.failAt(at, "%.60s is not declared", name)
	case p.accept('['):
		i := p.integer()
		p.expect(']')
		if i < 1 || i > int(v.length) {
			p.failAt(at, "%.60s has no element %d", name, i)
		}
		return p.m.list(v)[i-1]
	}
	return v
}

// listUntil reads expressions between commas, and the closing mark.
func (p *parser) listUntil(closing token) value {
	p.depth++
	if p.depth > maxNesting {
		p.failAt(p.here(), "this passes the limit on nesting, %d levels", maxNesting)
	}
	base := len(p.stack)
	for more := true; more && p.token != closing; more = p.accept(',') {
		v := p.expression()
		p.stack = append(p.stack, v)
	}
	p.expect(closing)
	p.depth--
	list := p.newArray(p.stack[base:])
	p.stack = p.stack[:base]
	return list
}

func (p *parser) newArray(elements []value) value {
	list := value{kind: array, length: int32(len(elements)), n: len(p.m.elements)}
	for _, v := range elements {
		list.kind |= v.kind
		if v.kind&array != 0 {
			list.kind |= nested
		}
	}
	p.m.elements = append(p.m.elements, elements...)
	return list
}

// intSet reads lo..hi or {a, b, ...}.
func (p *parser) intSet() intSet {
	if !p.accept('{') {
		lo := p.integer()
		p.expect(dotsToken)
		return p.interval(lo, p.integer())
	}
	var values []int
	for more := true; more && p.token != '}'; more = p.accept(',') {
		if p.token == floatToken {
			p.refuseFloats(p.here())
		}
		values = append(values, p.integer())
	}
	p.expect('}')
	return setOf(values)
}

func (p *parser) interval(lo, hi int) intSet {
	r := solver.Range{Lo: lo, Hi: hi}
	s, known := p.ranges[r]
	if !known {
		s = interval(lo, hi)
		p.ranges[r] = s
	}
	return s
}

func (p *parser) newSet(s intSet) value {
	p.m.sets = append(p.m.sets, s)
	return value{kind: setConst, n: len(p.m.sets) - 1}
}

// notes is what the annotations of a declaration or a constraint say.
type notes struct {
	introduced, output bool
	defined            bool
	indexes            []solver.Range // of an output array
	level              solver.Consistency
	remark             remark
}

func (p *parser) notes() (n notes) {
	for p.accept(colonsToken) {
		if p.accept(stringToken) {
			continue
		}
		switch at, name := p.here(), p.identifier(); name {
		case "var_is_introduced":
			n.introduced = true
		case "is_defined_var":
			n.defined = true
		case "output_var":
			n.output = true
		case "output_array":
			n.output, n.indexes = true, p.indexRanges()
		case "domain", "domain_propagation":
			n.level = solver.DomainConsistency
		case "bounds", "bounds_propagation", "boundsZ", "boundsR", "boundsD":
			n.level = solver.BoundsConsistency
		case "defines_var", "mzn_constraint_name", "mzn_expression_name":
			p.remark(name, &n.remark)
		default:
			if !isRemark(name) && !p.unknown[name] {
				p.unknown[name] = true
				p.m.warn(at, "the annotation %.60s is ignored", name)
			}
			p.skipArguments()
		}
	}
	return n
}

// remark reads the argument of an annotation that only a reader needs. The name of a whole
// constraint item comes before that of an expression in it.
func (p *parser) remark(annotation string, r *remark) {
	if p.m.remarks == nil || !p.accept('(') {
		p.skipArguments()
		return
	}
	switch {
	case annotation == "defines_var" && p.token == nameToken:
		r.defines, _ = p.symbols.find(p.word())
	case p.token == stringToken && (r.name == "" || annotation == "mzn_constraint_name"):
		name, err := strconv.Unquote(p.word())
		if err != nil {
			name = strings.Trim(p.word(), `"`)
		}
		r.name = name
	}
	p.skipUntilClosed()
}

// isRemark reports whether an annotation asks nothing of a solver.
func isRemark(name string) bool {
	switch name {
	case "defines_var", "is_reverse_map", "value_propagation", "domain_change_constraint",
		"promise_total", "maybe_partial", "no_cse", "add_to_output", "no_output", "output", "doc_comment",
		"expression_name", "constraint_name", "empty_annotation":
		return true
	}
	return strings.HasPrefix(name, "mzn_") || strings.HasPrefix(name, "ctx_") || strings.HasPrefix(name, "promise_ctx_")
}

func (p *parser) skipArguments() {
	if p.accept('(') {
		p.skipUntilClosed()
	}
}

func (p *parser) skipUntilClosed() {
	for depth := 1; depth > 0; p.next() {
		switch p.token {
		case '(':
			depth++
		case ')':
			depth--
		case ';', endToken:
			p.unexpected(`")"`)
		}
	}
}

// indexRanges reads ([lo..hi, ...]).
func (p *parser) indexRanges() (ranges []solver.Range) {
	p.expect('(')
	p.expect('[')
	for more := true; more; more = p.accept(',') {
		r := solver.Range{Lo: 1}
		if s := p.intSet(); len(s) > 0 {
			r = solver.Range{Lo: s.min(), Hi: s.max()}
		}
		ranges = append(ranges, r)
	}
	p.expect(']')
	p.expect(')')
	return ranges
}
