package library

import (
	"cmp"
	"fmt"
	"path/filepath"
	"strings"
	"unicode/utf8"

	"github.com/chocorepl/chocorepl/session/eval"
	"github.com/chocorepl/chocorepl/session/limit"
	"github.com/chocorepl/chocorepl/session/value"
)

var StringsTopic = eval.Topic{
	Name: "strings",
	Doc:  "Strings, characters and symbols. Positions count characters, from 1.",
	Builtins: []eval.Builtin{{
		Name:       "/+",
		Signatures: []string{"(a:(string U symbol), b:(string U symbol U char)) : string"},
		Doc:        "Joins two strings.",
		Example:    `"x" /+ string!(3)`,
		Fn: func(c *call) (any, error) {
			a, b := bareText(c.Args[0]), bareText(c.Args[1])
			if err := limit.CheckText(len(a) + len(b)); err != nil {
				return nil, err
			}
			return a + b, nil
		},
	}, {
		Name: "/", Signatures: []string{"(folder:string, name:string) : string"}, Doc: "Joins two parts of a path.", Example: `"data" / "graph.txt"`,
		Fn: func(c *call) (any, error) {
			return c.Str(0) + string(filepath.Separator) + c.Str(1), limit.CheckText(len(c.Str(0)) + len(c.Str(1)))
		},
	}, {
		Name: "string!", Signatures: []string{"(x:any) : string"}, Doc: "A value as princ writes it.", Example: "string!(42)",
		Fn: func(c *call) (any, error) { return c.Printer().Princ(c.Args[0]) },
	}, {
		Name: "length", Aliases: []string{"size"}, Signatures: []string{"(s:string) : integer"}, Doc: "The number of characters.", Example: `length("four")`,
		Fn: func(c *call) (any, error) { return len(c.Chars(c.Str(0))), nil },
	}, {
		Name:       "substring",
		Signatures: []string{"(s:string, from:integer, to:integer) : string"},
		Doc:        "The characters at the positions from .. to.",
		Example:    `substring("toplevel", 4, 6)`,
		Fn: func(c *call) (any, error) {
			chars := c.Chars(c.Str(0))
			from, to := max(c.Int(1), 1), min(c.Int(2), len(chars))
			if from > to {
				return "", nil
			}
			return string(chars[from-1 : to]), nil
		},
	}, {
		Name:       "substring",
		Signatures: []string{"(s:string, part:string, matchCase:boolean) : integer"},
		Doc:        "The first position of part in s, or 0.",
		Example:    `substring("toplevel", "LEV", false)`,
		Fn: func(c *call) (any, error) {
			if c.Bool(2) {
				return positionIn(c.Str(0), c.Str(1)), nil
			}
			return positionIn(strings.ToLower(c.Str(0)), strings.ToLower(c.Str(1))), nil
		},
	}, {
		Name: "get", Signatures: []string{"(s:string, c:char) : integer"}, Doc: "The first position of a character, or 0.", Example: `get("toplevel", 'l')`,
		Fn: func(c *call) (any, error) { return positionIn(c.Str(0), bareText(c.Args[1])), nil },
	}, {
		Name:       "stringFormat",
		Signatures: []string{"(x:any, width:integer) : string"},
		Doc:        "A value as princ writes it, cut or padded with blanks to a width.",
		Example:    "stringFormat(42, 5)",
		Fn: func(c *call) (any, error) {
			text, err := c.Printer().Princ(c.Args[0])
			width := max(c.Int(1), 0)
			if err := cmp.Or(err, limit.CheckText(width)); err != nil {
				return nil, err
			}
			chars := []rune(text)
			return string(chars[:min(len(chars), width)]) + strings.Repeat(" ", max(width-len(chars), 0)), nil
		},
	}, {
		Name: "make_string", Signatures: []string{"(n:integer, c:char) : string"}, Doc: "A string that holds c, n times.", Example: "make_string(20, '-')",
		Fn: func(c *call) (any, error) {
			if err := limit.CheckText(c.Int(0)); err != nil {
				return nil, err
			}
			return strings.Repeat(bareText(c.Args[1]), max(c.Int(0), 0)), nil
		},
	}, {
		Name: "make_string", Signatures: []string{"(chars:list[char]) : string"}, Doc: "The string of these characters.", Example: "make_string(list('o', 'k'))",
		Fn: func(c *call) (any, error) { return string(eval.Slice[value.Char](c.Args[0])), nil },
	}, {
		Name: "upper", Signatures: []string{"(s:string) : string"}, Doc: "The string in capitals.", Example: `upper("send")`,
		Fn: func(c *call) (any, error) { return strings.ToUpper(c.Str(0)), nil },
	}, {
		Name: "lower", Signatures: []string{"(s:string) : string"}, Doc: "The string in small letters.", Example: `lower("MORE")`,
		Fn: func(c *call) (any, error) { return strings.ToLower(c.Str(0)), nil },
	}, {
		Name: "char!", Signatures: []string{"(code:integer) : char"}, Doc: "The character with that Unicode number.", Example: "char!(integer!('a') + 2)",
		Fn: func(c *call) (any, error) {
			if code := c.Int(0); code < 0 || code > utf8.MaxRune || !utf8.ValidRune(rune(code)) {
				return nil, fmt.Errorf("no character has the code %d", code)
			}
			return value.Char(c.Int(0)), nil
		},
	}, {
		Name: "symbol!", Signatures: []string{"(name:string) : symbol"}, Doc: "A name as a value; it prints without quotes.", Example: `symbol!("north")`,
		Fn: func(c *call) (any, error) { return value.Symbol(c.Str(0)), nil },
	}, {
		Name:       "gensym",
		Signatures: []string{"() : symbol", "(prefix:string) : symbol"},
		Doc:        "A symbol that ends in a number not used before.",
		Example:    `gensym("x")`,
		Fn: func(c *call) (any, error) {
			type symbolCount int
			prefix, count := "g", eval.State[symbolCount](c.Interp)
			if len(c.Args) == 1 {
				prefix = c.Str(0)
			}
			*count++
			return value.Symbol(fmt.Sprint(prefix, *count)), nil
		},
	}},
}

// bareText returns the text of a string, a symbol or a character.
func bareText(v any) string {
	text, _ := value.Printer{}.Princ(v)
	return text
}

func positionIn(text, part string) int {
	before, _, found := strings.Cut(text, part)
	if !found {
		return 0
	}
	return utf8.RuneCountInString(before) + 1
}
