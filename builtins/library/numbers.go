package library

import (
	"errors"
	"fmt"
	"math"
	"math/bits"
	"strconv"
	"strings"

	"github.com/chocorepl/chocorepl/session/eval"
	"github.com/chocorepl/chocorepl/session/value"
)

// An integer fits where a float is asked for, so the second signature covers mixed operands.
var twoNumbers = []string{"(a:integer, b:integer) : integer", "(a:float, b:float) : float"}

var NumbersTopic = eval.Topic{
	Name: "numbers",
	Doc:  "Arithmetic on 64-bit integers and floats, and random numbers.",
	Variables: []eval.Variable{
		{Name: "MININT", Value: -99999999, Doc: "The customary lower bound of a domain, -99999999."},
		{Name: "MAXINT", Value: 99999999, Doc: "The customary upper bound of a domain, 99999999."},
		{Name: "MAX_INTEGER", Value: 1<<30 - 1, Doc: "CLAIRE's largest integer, 1073741823. Larger ones work here."},
	},
	Builtins: []eval.Builtin{{
		Name: "+", Signatures: twoNumbers, Doc: "The sum.", Example: "2 + 3.5",
		Fn: addNumbers.call,
	}, {
		Name: "-", Signatures: twoNumbers, Doc: "The difference.", Example: "7 - 2",
		Fn: subtractNumbers.call,
	}, {
		Name: "-", Signatures: []string{"(a:integer) : integer", "(a:float) : float"}, Doc: "The opposite.", Example: "-(4 - 9)",
		Fn: func(c *call) (any, error) {
			if x, ok := c.Args[0].(float64); ok {
				return -x, nil
			}
			return value.Subtract(0, c.Int(0))
		},
	}, {
		Name: "*", Signatures: twoNumbers, Doc: "The product.", Example: "6 * 7",
		Fn: multiplyNumbers.call,
	}, {
		Name: "/", Signatures: twoNumbers, Doc: "The quotient; on integers, truncated toward zero.", Example: "-9 / 2",
		Fn: numberOperator{value.Divide, func(a, b float64) float64 { return a / b }}.dividing,
	}, {
		Name: "mod", Signatures: twoNumbers, Doc: "The remainder of the division; it has the sign of a.", Example: "9 mod 4",
		Fn: numberOperator{value.Remainder, math.Mod}.dividing,
	}, {
		Name: "^", Signatures: twoNumbers, Doc: "The power.", Example: "2 ^ 10",
		Fn: numberOperator{value.Power, math.Pow}.call,
	}, {
		Name: "abs", Signatures: []string{"(a:integer) : integer", "(a:float) : float"}, Doc: "The absolute value.", Example: "abs(-6)",
		Fn: func(c *call) (any, error) {
			if x, ok := c.Args[0].(float64); ok {
				return math.Abs(x), nil
			}
			if c.Int(0) < 0 {
				return value.Subtract(0, c.Int(0))
			}
			return c.Args[0], nil
		},
	}, {
		Name: "min", Signatures: twoOrdered, Doc: "The lesser of two values.", Example: "3 min 8",
		Fn: func(c *call) (any, error) { return extremeOf(c.Args, -1) },
	}, {
		Name: "max", Signatures: twoOrdered, Doc: "The greater of two values.", Example: "max(3, 8)",
		Fn: func(c *call) (any, error) { return extremeOf(c.Args, 1) },
	}, {
		Name: "min", Signatures: orderedList, Doc: "The least element.", Example: "min(list(4, 9, 2))",
		Fn: func(c *call) (any, error) { return extremeOf(c.Items(0), -1) },
	}, {
		Name: "max", Signatures: orderedList, Doc: "The greatest element.", Example: "max(list(4, 9, 2))",
		Fn: func(c *call) (any, error) { return extremeOf(c.Items(0), 1) },
	}, {
		Name: "sum", Signatures: numberList, Doc: "The sum of the elements.", Example: "sum(1 .. 100)",
		Fn: func(c *call) (any, error) { return addNumbers.fold(c, 0) },
	}, {
		Name: "product", Signatures: numberList, Doc: "The product of the elements.", Example: "product(list(2, 3, 7))",
		Fn: func(c *call) (any, error) { return multiplyNumbers.fold(c, 1) },
	}, {
		Name: "sqr", Signatures: []string{"(x:integer) : integer", "(x:float) : float"}, Doc: "The square.", Example: "sqr(-7)",
		Fn: func(c *call) (any, error) { return multiplyNumbers.apply(c.Args[0], c.Args[0]) },
	}, {
		Name: "^2", Signatures: []string{"(n:integer) : integer"}, Doc: "2 to the power n.", Example: "^2(10)",
		Fn: func(c *call) (any, error) { return value.Power(2, c.Int(0)) },
	}, {
		Name: "nth", Signatures: []string{"(n:integer, bit:integer) : boolean"}, Doc: "Whether a bit is set, counted from 0. Usually written n[bit].", Example: "nth(5, 2)",
		Fn: func(c *call) (any, error) { return c.Element(c.Args[0], c.Args[1:]) },
	}, {
		Name: "sqrt", Signatures: oneFloat, Doc: "The square root.", Example: "sqrt(2)", Fn: floatFunction(math.Sqrt),
	}, {
		Name: "exp", Signatures: oneFloat, Doc: "The exponential.", Example: "exp(1.0)", Fn: floatFunction(math.Exp),
	}, {
		Name: "log", Signatures: oneFloat, Doc: "The natural logarithm.", Example: "log(10.0)", Fn: floatFunction(math.Log),
	}, {
		Name: "sin", Signatures: oneFloat, Doc: "The sine of an angle in radians.", Example: "sin(0.5)", Fn: floatFunction(math.Sin),
	}, {
		Name: "cos", Signatures: oneFloat, Doc: "The cosine of an angle in radians.", Example: "cos(0.5)", Fn: floatFunction(math.Cos),
	}, {
		Name: "atan", Signatures: oneFloat, Doc: "The arc tangent, in radians.", Example: "4 * atan(1)", Fn: floatFunction(math.Atan),
	}, {
		Name: "floor", Signatures: floatToInteger, Doc: "The greatest integer that is not above.", Example: "floor(-2.5)", Fn: rounding(math.Floor),
	}, {
		Name: "ceil", Signatures: floatToInteger, Doc: "The least integer that is not below.", Example: "ceil(2.1)", Fn: rounding(math.Ceil),
	}, {
		Name: "round", Signatures: floatToInteger, Doc: "The nearest integer.", Example: "round(2.5)", Fn: rounding(math.Round),
	}, {
		Name:       "integer!",
		Signatures: []string{"(x:(integer U float U string U char)) : integer"},
		Doc:        "A float rounded down, the number in a string, or the code of a character.",
		Example:    `integer!("41") + integer!(1.9)`,
		Fn:         func(c *call) (any, error) { return toInteger(c.Args[0]) },
	}, {
		Name:       "float!",
		Signatures: []string{"(x:(integer U float U string)) : float"},
		Doc:        "A number, or the number in a string, as a float.",
		Example:    "float!(3)",
		Fn:         func(c *call) (any, error) { return toFloat(c.Args[0]) },
	}, {
		Name: "even?", Signatures: []string{"(n:integer) : boolean"}, Doc: "Whether n is even.", Example: "even?(10)",
		Fn: func(c *call) (any, error) { return c.Int(0)%2 == 0, nil },
	}, {
		Name: "<<", Signatures: twoIntegers, Doc: "Shifts the bits left: a * 2 ^ b.", Example: "1 << 4",
		Fn: func(c *call) (any, error) {
			factor, err := value.Power(2, c.Int(1))
			if err != nil {
				return nil, err
			}
			return value.Multiply(c.Int(0), factor)
		},
	}, {
		Name: ">>", Signatures: twoIntegers, Doc: "Shifts the bits right.", Example: "20 >> 2",
		Fn: func(c *call) (any, error) {
			if c.Int(1) < 0 {
				return nil, errors.New("cannot shift by a negative count")
			}
			return c.Int(0) >> c.Int(1), nil
		},
	}, {
		Name: "and", Signatures: twoIntegers, Doc: "The bits set in both.", Example: "12 and 10",
		Fn: func(c *call) (any, error) { return c.Int(0) & c.Int(1), nil },
	}, {
		Name: "or", Signatures: twoIntegers, Doc: "The bits set in either.", Example: "12 or 10",
		Fn: func(c *call) (any, error) { return c.Int(0) | c.Int(1), nil },
	}, {
		Name: "xor", Signatures: twoIntegers, Doc: "The bits set in just one.", Example: "xor(12, 10)",
		Fn: func(c *call) (any, error) { return c.Int(0) ^ c.Int(1), nil },
	}, {
		Name: "make_set", Signatures: []string{"(bits:integer) : set[integer]"}, Doc: "The places of the bits that are set, from 0.", Example: "make_set(10)",
		Fn: func(c *call) (any, error) {
			var places []any
			for rest := uint(c.Int(0)); rest != 0; rest &= rest - 1 {
				places = append(places, bits.TrailingZeros(rest))
			}
			return value.SortedSet(places), nil
		},
	}, {
		Name: "integer!", Signatures: []string{"(places:set[integer]) : integer"}, Doc: "The integer with these bits set: the reverse of make_set.", Example: "integer!({1, 3})",
		Fn: func(c *call) (any, error) {
			n := 0
			for _, place := range c.Ints(0) {
				if place < 0 || place >= bits.UintSize-1 {
					return nil, fmt.Errorf("an integer has no bit %d", place)
				}
				n |= 1 << place
			}
			return n, nil
		},
	}, {
		Name:       "random",
		Signatures: []string{"(n:integer) : integer", "(a:integer, b:integer) : integer", "(choices:list) : any"},
		Doc:        "A random integer from 0 to n - 1 or from a to b, or a random element.",
		Example:    "random(1, 6)",
		Fn:         randomValue,
	}, {
		Name:       "random!",
		Signatures: []string{"(seed:integer) : void"},
		Doc:        "Restarts the random numbers from a seed. Until then they are the same on every run.",
		Example:    "random!(42)",
		Fn:         func(c *call) (any, error) { c.Seed(int64(c.Int(0))); return value.Nil, nil },
	}},
}

var (
	twoIntegers    = twoNumbers[:1]
	oneFloat       = []string{"(x:float) : float"}
	floatToInteger = []string{"(x:float) : integer"}
	numberList     = []string{"(l:list[integer U float]) : (integer U float)"}
	orderedList    = []string{"(l:list[integer U float U string U char]) : any"}
	twoOrdered     = []string{twoNumbers[0], twoNumbers[1], "(a:string, b:string) : string"}

	addNumbers      = numberOperator{value.Add, func(a, b float64) float64 { return a + b }}
	subtractNumbers = numberOperator{value.Subtract, func(a, b float64) float64 { return a - b }}
	multiplyNumbers = numberOperator{value.Multiply, func(a, b float64) float64 { return a * b }}
)

// A numberOperator works on integers if both operands are, and otherwise on floats.
type numberOperator struct {
	onIntegers func(a, b int) (int, error)
	onFloats   func(a, b float64) float64
}

func (op numberOperator) apply(a, b any) (any, error) {
	if a, ok := a.(int); ok {
		if b, ok := b.(int); ok {
			return op.onIntegers(a, b)
		}
	}
	return finiteFloat(op.onFloats(value.Float(a), value.Float(b)))
}

func (op numberOperator) call(c *call) (any, error) { return op.apply(c.Args[0], c.Args[1]) }

func (op numberOperator) dividing(c *call) (any, error) {
	if value.Equal(c.Args[1], 0) {
		return nil, value.ErrDivision
	}
	return op.call(c)
}

func (op numberOperator) fold(c *call, result any) (_ any, err error) {
	items := c.Items(0)
	for i := 0; i < len(items) && err == nil; i++ {
		result, err = op.apply(result, items[i])
		if err == nil {
			err = c.Poll()
		}
	}
	return result, err
}

// finiteFloat keeps infinities and NaN out of the language, where nothing could write them.
func finiteFloat(x float64) (any, error) {
	switch {
	case math.IsNaN(x):
		return nil, errors.New("the result is not a real number")
	case math.IsInf(x, 0):
		return nil, errors.New("float overflow: the result is infinite")
	}
	return x, nil
}

func floatFunction(f func(float64) float64) func(*call) (any, error) {
	return func(c *call) (any, error) { return finiteFloat(f(value.Float(c.Args[0]))) }
}

func rounding(f func(float64) float64) func(*call) (any, error) {
	return func(c *call) (any, error) { return toInteger(f(value.Float(c.Args[0]))) }
}

func toInteger(v any) (any, error) {
	switch v := v.(type) {
	case float64:
		if math.Abs(v) >= math.MaxInt64 {
			return nil, value.ErrOverflow
		}
		return int(math.Floor(v)), nil
	case value.Char:
		return int(v), nil
	case string:
		n, ok := parseNumber(strings.TrimSpace(v))
		if !ok {
			return nil, fmt.Errorf("%s is not a number", value.Brief(v))
		}
		return toInteger(n)
	}
	return v, nil
}

func toFloat(v any) (any, error) {
	if text, ok := v.(string); ok {
		v, ok = parseNumber(strings.TrimSpace(text))
		if !ok {
			return nil, fmt.Errorf("%s is not a number", value.Brief(text))
		}
	}
	return value.Float(v), nil
}

// parseNumber reads a decimal integer or float, whose minus sign may be typographic.
func parseNumber(text string) (any, bool) {
	text = strings.Replace(text, "−", "-", 1)
	if n, err := strconv.Atoi(text); err == nil {
		return n, true
	}
	x, err := strconv.ParseFloat(text, 64)
	return x, err == nil && strings.Trim(text, "0123456789+-.eE") == ""
}

// extremeOf returns the greatest element if sign is 1, the least if it is -1.
func extremeOf(items []any, sign int) (any, error) {
	if len(items) == 0 {
		return nil, errEmptyCollection
	}
	best := items[0]
	for _, item := range items[1:] {
		if value.Compare(item, best)*sign > 0 {
			best = item
		}
	}
	return best, nil
}

func randomValue(c *call) (any, error) {
	n, isInteger := c.Args[0].(int)
	switch {
	case !isInteger && len(c.Items(0)) == 0:
		return nil, errEmptyCollection
	case !isInteger:
		return c.Items(0)[c.Rand.IntN(len(c.Items(0)))], nil
	case len(c.Args) == 1 && n == 0:
		return 0, nil
	}
	choices := value.Interval{Lo: 0, Hi: max(n, 0) - 1}
	if len(c.Args) == 2 {
		choices = value.Interval{Lo: n, Hi: c.Int(1)}
	}
	if choices.Len() == 0 {
		return nil, fmt.Errorf("there is no integer in %s to choose", choices)
	}
	return choices.Lo + c.Rand.IntN(choices.Len()), nil
}
