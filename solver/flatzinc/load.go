package flatzinc

import (
	"context"
	"strconv"
	"strings"

	"github.com/chocorepl/chocorepl/solver"
)

// Load makes a problem of the text of a file, for someone to explore: it explains its
// deductions, and the variables that the model names stay as they were declared.
// The options are the search that the file asks for.
func Load(ctx context.Context, name, text string) (p *solver.Problem, search solver.Options, warnings []string, err error) {
	m, err := parse(ctx, source{name, text})
	if err != nil {
		return nil, search, nil, err
	}
	m.nameElements()
	b, err := build(ctx, m, exploring)
	if err != nil {
		return nil, search, nil, err
	}
	search = b.plan(solver.Options{Goal: m.goal})
	return b.problem, search, m.warnings, nil
}

// nameElements gives back to the elements of the output arrays the names, such as q[3], that flattening took.
func (m *model) nameElements() {
	for _, o := range m.outputs {
		if o.indexes == nil {
			continue
		}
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

func (o *output) elementName(i int) string {
	indexes := make([]string, len(o.indexes))
	for k := len(indexes) - 1; k >= 0; k-- {
		size := o.indexes[k].Hi - o.indexes[k].Lo + 1
		indexes[k], i = strconv.Itoa(o.indexes[k].Lo+i%size), i/size
	}
	return o.name + "[" + strings.Join(indexes, ",") + "]"
}
