package solver_test

import (
	"context"
	"errors"
	"fmt"

	"github.com/chocorepl/chocorepl/solver"
)

// increasing returns the problem x < y < z, over 1..4.
func increasing() (p *solver.Problem, x, y, z *solver.IntVar) {
	p = solver.NewProblem("increasing")
	x, y, z = p.IntVar("x", 1, 4), p.IntVar("y", 1, 4), p.IntVar("z", 1, 4)
	_ = p.Post(solver.Less(x, y), solver.Less(y, z))
	return p, x, y, z
}

func ExampleProblem_Step() {
	p, _, _, _ := increasing()
	for {
		changes, err := p.Step(context.Background())
		if err != nil || len(changes) == 0 {
			break
		}
		fmt.Print(changes[0].By, ":")
		for _, change := range changes {
			fmt.Print("  ", change.Fact)
		}
		fmt.Println()
	}
	// Output:
	// x < y:  y >= 2  x <= 3
	// y < z:  z >= 3  y <= 3
	// x < y:  x <= 2
}

func ExampleIntVar_WhyNot() {
	p, x, _, z := increasing()
	_ = x.SetMin(2)
	_ = p.Propagate(context.Background())
	fmt.Println(z.WhyNot(3))
	// Output:
	// z cannot be 3, since
	//   z >= 4  by y < z, since
	//     y >= 3  by x < y, since
	//       x >= 2  (a direct change)
}

func ExampleContradiction_Proof() {
	p, x, _, z := increasing()
	_ = p.Post(solver.LessEq(solver.Add(x, z), solver.Int(3)))
	if c, ok := errors.AsType[*solver.Contradiction](p.Propagate(context.Background())); ok {
		fmt.Println(c.Proof())
		fmt.Println(c.Proof().Argument)
	}
	// Output:
	// contradiction: x + z <= 3 cannot hold, since
	//   z >= 3  by y < z, since
	//     y >= 2  by x < y
	// x + z is at least 1 + 3 = 4, more than 3
}

func ExampleProblem_Snapshot() {
	p, x, _, _ := increasing()
	before := p.Snapshot()
	w := p.IntVar("w", 0, 1)
	_ = p.Propagate(context.Background())
	fmt.Println(x, x.PreviousDomain())
	_ = before.Restore()
	fmt.Println(x)
	fmt.Println(w.Err())
	// Output:
	// x:[2]{1, 2} [{1 4}]
	// x:[4]{1, 2, 3, 4}
	// the variable w no longer exists: its creation was undone
}

func ExampleProblem_Retract() {
	p, x, _, _ := increasing()
	_ = p.Propagate(context.Background())
	_ = p.Retract(context.Background(), p.Constraints()[1])
	fmt.Println(x)
	// Output: x:[3]{1, 2, 3}
}

func ExampleProblem_Conflict() {
	p, x, y, z := increasing()
	_ = p.Post(solver.NotEqual(x, y), solver.Less(z, x))
	conflict, _ := p.Conflict(context.Background())
	fmt.Println(conflict)
	// Output: [x < y y < z z < x]
}

func ExampleProblem_Repair() {
	p, x, y, z := increasing()
	_ = p.Post(solver.Greater(x, y), solver.Equal(x, solver.Add(y, solver.Int(1))), solver.NotEqual(y, z))
	repair, _ := p.Repair(context.Background())
	fmt.Println(repair)
	// Output: [x < y]
}
