package modelling

import (
	"fmt"
	"slices"

	"github.com/chocorepl/chocorepl/session/eval"
	"github.com/chocorepl/chocorepl/session/limit"
	"github.com/chocorepl/chocorepl/session/value"
)

var (
	boolMatrixClass = value.NewClass("BoolMatrix2D", value.ObjectClass)
	intMatrixClass  = value.NewClass("IntMatrix2D", value.ObjectClass)
)

const (
	matrixRanges  = "(firstRow:integer, lastRow:integer, firstColumn:integer, lastColumn:integer, "
	exampleMatrix = "m := make2DIntMatrix(0, 2, 5, 6, -1, true)\n"
)

// MatricesTopic has the matrices in which CHOCO's constraints keep their state.
var MatricesTopic = eval.Topic{
	Name:    SubclassingTopic.Name,
	Classes: []*value.Class{boolMatrixClass, intMatrixClass},
	Builtins: []eval.Builtin{{
		Name: "make2DIntMatrix", Signatures: []string{matrixRanges + "default:integer, stored:boolean) : IntMatrix2D"},
		Doc: "A matrix of integers, for read and store. Backtracking undoes its writes if it is stored.", Example: exampleMatrix + "m", Fn: makeMatrix,
	}, {
		Name: "make2DBoolMatrix", Signatures: []string{matrixRanges + "default:boolean, stored:boolean) : BoolMatrix2D"},
		Doc: "The same, of booleans.", Example: "make2DBoolMatrix(1, 2, 1, 2, false, true)", Fn: makeMatrix,
	}, {
		Name:       "read",
		Signatures: []string{"(m:IntMatrix2D, i:integer, j:integer) : integer", "(m:BoolMatrix2D, i:integer, j:integer) : boolean"},
		Doc:        "A cell of a matrix.", Example: exampleMatrix + "read(m, 2, 6)",
		Fn: func(c *call) (any, error) {
			cell, err := cellArg(c)
			if err != nil {
				return nil, err
			}
			return *cell, nil
		},
	}, {
		Name:       "store",
		Signatures: []string{"(m:IntMatrix2D, i:integer, j:integer, v:integer) : void", "(m:BoolMatrix2D, i:integer, j:integer, v:boolean) : void"},
		Doc:        "Writes a cell of a matrix.", Example: exampleMatrix + "(choice(), store(m, 2, 6, 9), backtrack(), read(m, 2, 6))",
		Fn: storeCell,
	}},
}

type matrix struct {
	class         *value.Class
	rows, columns value.Interval
	cells         []any // row by row
	stored        bool
}

func (m *matrix) Class() *value.Class { return m.class }

func (m *matrix) String() string {
	return fmt.Sprintf("<%s %d .. %d by %d .. %d>", m.class, m.rows.Lo, m.rows.Hi, m.columns.Lo, m.columns.Hi)
}

// span counts the indices of a range, up to just past the limit on a collection.
func span(r value.Interval) int {
	if r.Hi < r.Lo {
		return 0
	}
	return int(min(uint(r.Hi-r.Lo), limit.Elements)) + 1
}

func makeMatrix(c *call) (any, error) {
	m := &matrix{
		class: intMatrixClass, stored: c.Bool(5),
		rows: value.Interval{Lo: c.Int(0), Hi: c.Int(1)}, columns: value.Interval{Lo: c.Int(2), Hi: c.Int(3)},
	}
	if _, ofBooleans := c.Args[4].(bool); ofBooleans {
		m.class = boolMatrixClass
	}
	size := span(m.rows) * span(m.columns)
	if err := c.Reserve(size); err != nil {
		return nil, err
	}
	m.cells = slices.Repeat(c.Args[4:5], size)
	return m, nil
}

func cellArg(c *call) (*any, error) {
	m, i, j := c.Args[0].(*matrix), c.Int(1), c.Int(2)
	if i < m.rows.Lo || i > m.rows.Hi || j < m.columns.Lo || j > m.columns.Hi {
		return nil, fmt.Errorf("%s has no cell %d, %d", m, i, j)
	}
	return &m.cells[(i-m.rows.Lo)*span(m.columns)+j-m.columns.Lo], nil
}

func storeCell(c *call) (any, error) {
	cell, err := cellArg(c)
	if err != nil {
		return nil, err
	}
	if old := *cell; c.Args[0].(*matrix).stored && old != c.Args[3] {
		c.OnBacktrack(func() { *cell = old })
	}
	*cell = c.Args[3]
	return value.Nil, nil
}
