package library

import (
	"errors"

	"github.com/chocorepl/chocorepl/session/eval"
	"github.com/chocorepl/chocorepl/session/value"
)

var (
	anyTwo       = []string{"(a:any, b:any) : boolean"}
	twoBooleans  = []string{"(a:boolean, b:boolean) : boolean"}
	valueOrPlace = []string{"(x:any) : boolean", "(slot:any, x:object) : boolean", "(t:table, index:any) : boolean"}
	twoCompared  = []string{
		"(a:integer, b:integer) : boolean",
		"(a:float, b:float) : boolean",
		"(a:string, b:string) : boolean",
		"(a:char, b:char) : boolean",
	}
)

var LogicTopic = eval.Topic{
	Name: "logic",
	Doc:  "Comparisons, tests and errors.",
	Variables: []eval.Variable{
		errorName("general_error"), errorName("system_error"), errorName("read_slot_error"), errorName("range_error"), errorName("selector_error"),
	},
	Builtins: []eval.Builtin{{
		Name: "=", Signatures: anyTwo, Example: "list(1, 2) = list(1, 2)",
		Doc: "Whether two values are equal: collections and strings by content, objects by identity.",
		Fn:  func(c *call) (any, error) { return sameValue(c.Args[0], c.Args[1]), nil },
	}, {
		Name: "!=", Signatures: anyTwo, Doc: "Whether two values differ.", Example: `"a" != "b"`,
		Fn: func(c *call) (any, error) { return !sameValue(c.Args[0], c.Args[1]), nil },
	}, {
		Name: "==", Signatures: twoCompared, Doc: "On plain values, the same as =.", Example: "2 + 2 == 4",
		Fn: comparing(func(order int) bool { return order == 0 }),
	}, {
		Name: "!==", Aliases: []string{"<>"}, Signatures: twoCompared, Doc: "On plain values, the same as !=.", Example: "2 !== 3",
		Fn: comparing(func(order int) bool { return order != 0 }),
	}, {
		Name: "<", Signatures: twoCompared, Doc: "Whether a comes before b.", Example: `"apple" < "pear"`,
		Fn: comparing(func(order int) bool { return order < 0 }),
	}, {
		Name: "<=", Signatures: twoCompared, Doc: "Whether a comes before b or equals it.", Example: "2 <= 2",
		Fn: comparing(func(order int) bool { return order <= 0 }),
	}, {
		Name: ">", Signatures: twoCompared, Doc: "Whether a comes after b.", Example: "2.5 > 2",
		Fn: comparing(func(order int) bool { return order > 0 }),
	}, {
		Name: ">=", Signatures: twoCompared, Doc: "Whether a comes after b or equals it.", Example: "'b' >= 'a'",
		Fn: comparing(func(order int) bool { return order >= 0 }),
	}, {
		Name: "not", Signatures: []string{"(test:any) : boolean"}, Doc: "Whether a value is false or an empty collection.", Example: "not(1 = 2)",
		Fn: func(c *call) (any, error) { return !value.Truth(c.Args[0]), nil },
	}, {
		Name: "boolean!", Signatures: []string{"(test:any) : boolean"}, Doc: "What a value means as a condition.", Example: "boolean!(list())",
		Fn: func(c *call) (any, error) { return value.Truth(c.Args[0]), nil },
	}, {
		Name: "&", Signatures: anyTwo, Doc: "Whether both hold. Between its operands, it skips b when a fails.", Example: "1 < 2 & 2 < 3",
		Fn: connecting(func(a, b bool) bool { return a && b }),
	}, {
		Name: "|", Signatures: anyTwo, Doc: "Whether either holds. Between its operands, it skips b when a holds.", Example: "1 > 2 | 2 < 3",
		Fn: connecting(func(a, b bool) bool { return a || b }),
	}, {
		Name: "and", Signatures: twoBooleans, Doc: "Whether both hold; both are evaluated.", Example: "true and false",
		Fn: connecting(func(a, b bool) bool { return a && b }),
	}, {
		Name: "or", Signatures: twoBooleans, Doc: "Whether either holds; both are evaluated.", Example: "true or false",
		Fn: connecting(func(a, b bool) bool { return a || b }),
	}, {
		Name: "implies", Signatures: twoBooleans, Doc: "Whether b holds or a does not.", Example: "false implies true",
		Fn: connecting(func(a, b bool) bool { return !a || b }),
	}, {
		Name: "ifOnlyIf", Signatures: twoBooleans, Doc: "Whether both hold or neither.", Example: "false ifOnlyIf false",
		Fn: connecting(func(a, b bool) bool { return a == b }),
	}, {
		Name:       "known?",
		Signatures: valueOrPlace,
		Doc:        "Whether a value, a slot of an object or a cell of a table is not unknown.",
		Example:    "known?(some(i in (1 .. 9) | i * i = 50))",
		Fn:         func(c *call) (any, error) { v, err := testedValue(c); return v != nil, err },
	}, {
		Name:       "unknown?",
		Signatures: valueOrPlace,
		Doc:        "Whether a value, a slot of an object or a cell of a table is unknown.",
		Example:    "unknown?(unknown)",
		Fn:         func(c *call) (any, error) { v, err := testedValue(c); return v == nil, err },
	}, {
		Name:       "error",
		Signatures: []string{"(format:string, values:any...) : void"},
		Doc:        "Raises an error whose message is made as by printf.",
		Example:    `try error("~S is too large", 99) catch error print(exception!())`,
		Lazy:       true,
		Fn: func(c *call) (any, error) {
			message, err := c.Capture(func() error { return printFormat(c, 0) })
			if err != nil {
				return nil, err
			}
			return nil, errors.New(message)
		},
	}, {
		Name:       "contradiction!",
		Signatures: []string{"() : void"},
		Doc:        "Raises a contradiction, which is not an error: it makes a search backtrack.",
		Example:    `try contradiction!() catch contradiction "failed"`,
		Fn:         func(*call) (any, error) { return nil, eval.Contradiction(nil) },
	}, {
		Name:       "assert",
		Signatures: []string{"(test:any) : void", "(test:any, message:string, values:any...) : void"},
		Doc:        "Raises an error unless the test holds. The error shows the values of the test's parts, after a message made as by printf.",
		Example:    `assert(2 + 2 = 4, "the sum is ~S", 2 + 2)`,
		Lazy:       true,
		Noting:     true,
		Fn:         assert,
	}, {
		Name:       "exception!",
		Signatures: []string{"() : exception"},
		Doc:        "The last exception caught.",
		Example:    "try 1 / 0 catch error print(exception!())",
		Fn:         func(c *call) (any, error) { return c.Caught(), nil },
	}, {
		Name:       "close",
		Signatures: []string{"(e:exception) : void"},
		Doc:        "Raises an exception again. A close of your own is called on each new object of its class.",
		Example:    "try (try 1 / 0 catch error close(exception!())) catch error 0",
		Fn:         func(c *call) (any, error) { return nil, eval.Raise(c.Args[0]) },
	}},
}

func errorName(name string) eval.Variable {
	return eval.Variable{Name: name, Value: value.ErrorClass, Doc: "One of CLAIRE's kinds of error; here the same as error."}
}

// sameValue is `=`. Beside a boolean, x != y on two variables is a test, as in a condition.
func sameValue(a, b any) bool {
	_, aTests := a.(value.Conditional)
	_, bTests := b.(value.Conditional)
	if aTests && value.ClassOf(b) == value.BooleanClass || bTests && value.ClassOf(a) == value.BooleanClass {
		return value.Truth(a) == value.Truth(b)
	}
	return value.Equal(a, b)
}

func comparing(holds func(order int) bool) func(*call) (any, error) {
	return func(c *call) (any, error) { return holds(value.Compare(c.Args[0], c.Args[1])), nil }
}

func connecting(holds func(a, b bool) bool) func(*call) (any, error) {
	return func(c *call) (any, error) { return holds(value.Truth(c.Args[0]), value.Truth(c.Args[1])), nil }
}

func testedValue(c *call) (any, error) {
	if len(c.Args) == 1 {
		return c.Args[0], nil
	}
	if table, ok := c.Args[0].(*value.Table); ok {
		return table.Get(c.Args[1])
	}
	return getSlot(c)
}
