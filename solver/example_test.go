package solver_test

import (
	"context"
	"fmt"
	"log"

	"github.com/chocorepl/chocorepl/solver"
)

// SEND + MORE = MONEY, with a different digit for each letter.
func Example() {
	p := solver.NewProblem("money")
	digit := map[rune]*solver.IntVar{}
	for _, letter := range "SENDMORY" {
		digit[letter] = p.IntVar(string(letter), 0, 9)
	}
	word := func(letters string) solver.Term {
		var number solver.Term = solver.Int(0)
		for _, letter := range letters {
			number = solver.Add(solver.Mul(solver.Int(10), number), digit[letter])
		}
		return number
	}
	err := p.Post(
		solver.AllDifferent(p.IntVars()),
		solver.Greater(digit['S'], solver.Int(0)),
		solver.Greater(digit['M'], solver.Int(0)),
		solver.Equal(solver.Add(word("SEND"), word("MORE")), word("MONEY")),
	)
	if err != nil {
		log.Fatal(err)
	}
	search, err := p.Solve(context.Background(), solver.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(search.Status(), p.IntVars())
	// Output: solved [S:9 E:5 N:6 D:7 M:1 O:0 R:8 Y:2]
}

func ExampleProblem_Propagate() {
	p := solver.NewProblem("bounds")
	x, y := p.IntVar("x", 1, 5), p.IntervalVar("y", 1, 5)
	if err := p.Post(solver.Less(solver.Add(x, solver.Int(1)), y)); err != nil {
		log.Fatal(err)
	}
	fmt.Println(p.Propagate(context.Background()), x, y)
	fmt.Println(x.SetMin(4))
	// Output:
	// <nil> x:[3]{1, 2, 3} y:[3-5]
	// contradiction: x >= 4 is impossible
}

func ExampleProblem_Solve_optimise() {
	p := solver.NewProblem("rucksack")
	take := []*solver.IntVar{p.IntVar("a", 0, 3), p.IntVar("b", 0, 3), p.IntVar("c", 0, 3)}
	if err := p.Post(solver.LessEq(solver.Scalar([]int{7, 11, 5}, take), solver.Int(30))); err != nil {
		log.Fatal(err)
	}
	search, err := p.Solve(context.Background(), solver.Options{
		Goal: solver.Maximize, Objective: solver.Scalar([]int{9, 15, 6}, take), KeepSolutions: 1,
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(search.Status(), search.Stats().Best, take)
	// Output: optimal 39 [a:2 b:1 c:1]
}

func ExampleSearch_Next() {
	p := solver.NewProblem("pairs")
	x, y := p.IntVar("x", 1, 3), p.IntVar("y", 1, 3)
	if err := p.Post(solver.Less(x, y)); err != nil {
		log.Fatal(err)
	}
	search := solver.NewSearch(p, solver.Options{})
	for {
		if found, err := search.Next(context.Background()); !found || err != nil {
			break
		}
		fmt.Println(x, y)
	}
	fmt.Println(search.Status())
	// Output:
	// x:1 y:2
	// x:1 y:3
	// x:2 y:3
	// complete
}

func ExampleFilter() {
	p := solver.NewProblem("even")
	x := p.IntVar("x", 1, 7)
	even := solver.Filter("even", []*solver.IntVar{x}, func() error {
		for v := range x.Values() {
			if v%2 != 0 {
				if err := x.Remove(v); err != nil {
					return err
				}
			}
		}
		return nil
	})
	fmt.Println(p.Post(even), p.Propagate(context.Background()), x)
	// Output: <nil> <nil> x:[3]{2, 4, 6}
}
