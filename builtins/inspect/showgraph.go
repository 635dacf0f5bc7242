package inspect

import (
	"fmt"
	"slices"

	"github.com/chocorepl/chocorepl/builtins/internal/host"
	"github.com/chocorepl/chocorepl/builtins/view"
	"github.com/chocorepl/chocorepl/session/eval"
	"github.com/chocorepl/chocorepl/solver"
)

// maxGraphLinks bounds the lines between constraints and variables, so that a picture stays quick to draw.
const maxGraphLinks = 10_000

func showGraph(c *call) (any, error) {
	var graph view.Graph
	var err error
	if pb, ok := c.Args[0].(*host.Problem); ok {
		graph, err = problemGraph(c.Interp, pb, c.Poll)
	} else {
		b := graphBuilder{poll: c.Poll, adding: true}
		graph, err = b.build(host.ConstraintsArg(c, 0))
	}
	if err != nil {
		return nil, err
	}
	if len(graph.Variables) == 0 {
		return eval.Void(c.Show(view.Note("There is no variable to show.")))
	}
	return eval.Void(c.Show(graph))
}

// problemGraph has the first variables of a problem, and the hard constraints on those alone.
func problemGraph(in *eval.Interp, pb *host.Problem, poll func() error) (view.Graph, error) {
	b := graphBuilder{poll: poll}
	for _, x := range firstRows(pb.IntVars()) {
		b.addVariable(host.IntVar{IntVar: x})
	}
	for _, s := range pb.SetVars() {
		b.addVariable(host.SetVar{SetVar: s})
	}
	b.cut = len(b.graph.Variables) < len(pb.IntVars())+len(pb.SetVars())
	graph, err := b.build(pb.Constraints())
	if source := problemSource(in, pb); source != "" {
		for i, e := range graph.Constraints {
			graph.Constraints[i].Form = fmt.Sprintf("step(%s, %[1]s.constraints[%d])", source, e.Number)
		}
	}
	return graph, err
}

type graphBuilder struct {
	graph  view.Graph
	places map[host.Variable]int
	links  int
	adding bool // a constraint brings its variables into the graph
	cut    bool // something was left out
	poll   func() error
}

func (b *graphBuilder) addVariable(x host.Variable) {
	if _, known := b.places[x]; known || len(b.places) == maxRows {
		return
	}
	if b.places == nil {
		b.places = map[host.Variable]int{}
	}
	b.places[x] = len(b.places)
	vertex := view.Vertex{Name: x.Name()}
	switch x := x.(type) {
	case host.IntVar:
		vertex.Domain, vertex.Fixed = rangesView(x.Domain()).Labelled(x.Labels()), x.Size() == 1
	case host.SetVar:
		vertex.Domain = setBounds(x.Kernel(), x.Envelope())
		_, vertex.Fixed = x.Value()
	}
	b.graph.Variables = append(b.graph.Variables, vertex)
}

func (b *graphBuilder) build(constraints []solver.Constraint) (view.Graph, error) {
	for i, k := range constraints {
		if err := b.poll(); err != nil {
			return view.Graph{}, err
		}
		if b.links >= maxGraphLinks {
			b.cut = true
			break
		}
		b.addConstraint(i+1, k)
	}
	g := b.graph
	g.Note = fmt.Sprintf("%s and %s, in %s.",
		host.Counted(len(g.Variables), "variable"), host.Counted(len(g.Constraints), "constraint"), host.Counted(g.Parts(), "connected part"))
	if b.cut {
		g.Note = fmt.Sprintf("These are the first %s, and %d of the %s; a list of constraints chooses others.",
			host.Counted(len(g.Variables), "variable"), len(g.Constraints), host.Counted(len(constraints), "constraint"))
	}
	return g, nil
}

func (b *graphBuilder) addConstraint(number int, k solver.Constraint) {
	var scope []int
	for _, x := range variablesOf(k) {
		if b.adding {
			b.addVariable(x)
		}
		place, known := b.places[x]
		if !known {
			b.cut = true
			return
		}
		scope = append(scope, place)
	}
	slices.Sort(scope)
	b.links += max(len(scope), 1)
	b.graph.Constraints = append(b.graph.Constraints, view.Edge{Number: number, Text: namedText(k), Scope: scope})
}

func variablesOf(k solver.Constraint) []host.Variable {
	ints, sets := k.Vars()
	return slices.Concat(
		host.Map(ints, func(x *solver.IntVar) host.Variable { return host.IntVar{IntVar: x} }),
		host.Map(sets, func(s *solver.SetVar) host.Variable { return host.SetVar{SetVar: s} }))
}

// namedText writes a constraint after its name, if it has one.
func namedText(k solver.Constraint) string {
	if name := k.Name(); name != "" {
		return name + ": " + k.String()
	}
	return k.String()
}
