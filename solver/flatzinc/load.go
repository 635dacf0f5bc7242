package flatzinc

import (
	"context"
	"strconv"
	"strings"

	"github.com/chocorepl/chocorepl/solver"
)

// Load makes a problem of the text of a file, for someone to explore: it explains its
// deductions, its constraints keep their names, and the variables that the model names stay as they were declared.
// The options are the search that the file asks for.
func Load(ctx context.Context, name, text string) (p *solver.Problem, search solver.Options, warnings []string, err error) {
	m, err := parseWith(ctx, source{name, text}, map[int32]remark{})
	if err != nil {
		return nil, search, nil, err
	}
	m.nameElements()
	m.hideIntroduced()
	b, err := build(ctx, m, exploring)
	if err != nil {
		return nil, search, nil, err
	}
	search = b.plan(solver.Options{Goal: m.goal})
	return b.problem, search, m.warnings, nil
}

// nameElements gives back to the elements of the arrays the names, such as q[3], that flattening took.
func (m *model) nameElements() {
	for _, o := range m.arrays {
		for i, v := range m.list(o.value) {
			from, to := m.variablesOf(v)
			for x := from; x < to; x++ {
				if !strings.HasPrefix(m.vars[x].name, introducedPrefix) {
					continue
				}
				m.vars[x].name = o.elementName(i)
				if v.is(setVar) {
					m.vars[x].name = memberName(m.vars[x].name, m.setVars[v.n].universe[x-from])
				}
			}
		}
	}
}

// hideIntroduced hides the variables with no name of their own that a constraint defines, such as the objective.
func (m *model) hideIntroduced() {
	for x := range m.vars {
		if v := &m.vars[x]; v.defined && strings.HasPrefix(v.name, introducedPrefix) {
			v.visible = false
		}
	}
}

// nameOf returns the name under which a variable is made. To a reader, those that MiniZinc numbered are aux1, aux2 and so on.
func (b *builder) nameOf(v *variable) string {
	if b.purpose != exploring || !strings.HasPrefix(v.name, introducedPrefix) {
		return v.name
	}
	b.unnamed++
	return "aux" + strconv.Itoa(b.unnamed)
}

func (o *output) elementName(i int) string {
	indexes := make([]string, len(o.indexes))
	for k := len(indexes) - 1; k >= 0; k-- {
		size := o.indexes[k].Hi - o.indexes[k].Lo + 1
		indexes[k], i = strconv.Itoa(o.indexes[k].Lo+i%size), i/size
	}
	return o.name + "[" + strings.Join(indexes, ",") + "]"
}
