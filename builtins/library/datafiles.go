package library

import (
	"fmt"
	"io"

	"github.com/chocorepl/chocorepl/builtins/internal/datafile"
	"github.com/chocorepl/chocorepl/session"
	"github.com/chocorepl/chocorepl/session/eval"
	"github.com/chocorepl/chocorepl/session/value"
)

const (
	exampleRecord = "r := makeRecord(list(\"item\", \"weight\"), list(\"lamp\", 3))\n"
	csvRows       = "rows:list[Record U list]"
)

var DataTopic = eval.Topic{
	Name:    "data",
	Doc:     "CSV, JSON and MiniZinc data files, and the records that they give. docs/data.md has the rules.",
	Classes: []*value.Class{value.RecordClass},
	Builtins: []eval.Builtin{{
		Name: "readCSV",
		Signatures: []string{
			"(file:string) : list[Record]", "(file:string, decimal:string) : list[Record]",
			"(file:string, header:boolean) : list", "(file:string, header:boolean, decimal:string) : list",
		},
		Doc: `A record for each row, keyed by the header whatever its case and blanks; with false, a list for each row. ` +
			`It finds the separator, the encoding and the decimal mark, or takes "." or ",".`,
		Example: `writeCSV("items.csv", list("item", "weight"), list(list("lamp", 3)))` + "\n" + `readCSV("items.csv")[1]["Weight"]`,
		Fn:      readCSV,
	}, {
		Name:       "readJSON",
		Signatures: []string{"(file:string) : any"},
		Doc:        "The value in a JSON file, with a record for an object and unknown for null.",
		Example:    exampleRecord + `(writeJSON("lamp.json", r), readJSON("lamp.json")["weight"])`,
		Fn:         readingData(".json", (*datafile.File).JSON),
	}, {
		Name:       "readDzn",
		Signatures: []string{"(file:string) : Record"},
		Doc:        "A record of the names in a MiniZinc data file. An array is nested lists, or flat if only the model defines its index sets.",
		Example:    `let out := fopen("d.dzn", "w") in (fwrite("d = [| 0, 4 | 4, 0 |];", out), fclose(out))` + "\n" + `readDzn("d.dzn")["d"][1][2]`,
		Fn:         readingData(".dzn", (*datafile.File).Dzn),
	}, {
		Name: "writeCSV",
		Signatures: []string{
			"(file:string, " + csvRows + ") : void", "(file:string, header:list[string], " + csvRows + ") : void", "(" + csvRows + ", file:string) : void",
		},
		Doc:     "Writes records under their keys, or lists. A variable is written as its value, and what would be a formula as text.",
		Example: `writeCSV("items.csv", list("item", "weight"), list(list("lamp", 3), list("stove", 5)))`,
		Fn:      writeCSV,
	}, {
		Name:       "writeJSON",
		Signatures: []string{"(file:string, x:any) : void", "(x:(collection U Record), file:string) : void"},
		Doc:        "Writes numbers, strings, booleans, unknown, collections and records. A variable is written as its value.",
		Example:    exampleRecord + `writeJSON("items.json", list(r))`,
		Fn: func(c *call) (any, error) {
			file, data := fileAndData(c)
			return eval.Void(session.Of(c.Interp).WriteFile(file, func(w io.Writer) error { return datafile.WriteJSON(w, data, c.Poll) }))
		},
	}, {
		Name: "makeRecord",
		Signatures: []string{
			"() : Record", "(keys:list[string], values:list) : Record", "(keys:list[string], values:list, loose:boolean) : Record",
		},
		Doc:     "A record: values under keys, in order. In a loose one, as from readCSV, the case and the blanks of a key do not count.",
		Example: exampleRecord + `r["weight"]`,
		Fn:      makeRecord,
	}, {
		Name: "nth", Signatures: []string{"(r:Record, key:string) : any"}, Doc: "The same as r[key].", Example: exampleRecord + `nth(r, "item")`,
		Fn: func(c *call) (any, error) { return c.Element(c.Args[0], c.Args[1:]) },
	}, {
		Name:       "nth=",
		Signatures: []string{"(r:Record, key:string, x:any) : void"},
		Doc:        "The same as r[key] := x, which adds the key if it is new. Backtracking does not undo it.",
		Example:    exampleRecord + `(nth=(r, "value", 5), r)`,
		Fn:         putElement,
	}, {
		Name: "keys", Signatures: []string{"(r:Record) : list[string]"}, Doc: "The keys of a record, in order.", Example: exampleRecord + "keys(r)",
		Fn: func(c *call) (any, error) { return value.ListOf(recordArg(c).Keys()), nil },
	}, {
		Name: "values", Signatures: []string{"(r:Record) : list"}, Doc: "The values of a record, in the order of its keys.", Example: exampleRecord + "values(r)",
		Fn: func(c *call) (any, error) { return value.ListOf(recordArg(c).Values()), nil },
	}, {
		Name: "length", Aliases: []string{"size"}, Signatures: []string{"(r:Record) : integer"}, Doc: "The number of keys.", Example: exampleRecord + "length(r)",
		Fn: func(c *call) (any, error) { return len(recordArg(c).Keys()), nil },
	}, {
		Name: "%", Signatures: []string{"(key:string, r:Record) : boolean"}, Doc: "The same as hasKey(r, key).", Example: exampleRecord + `"item" % r`,
		Fn: func(c *call) (any, error) { _, found := c.Args[1].(*value.Record).Get(c.Str(0)); return found, nil },
	}, {
		Name: "hasKey", Signatures: []string{"(r:Record, key:string) : boolean"}, Doc: "Whether a record has a key.", Example: exampleRecord + `hasKey(r, "price")`,
		Fn: func(c *call) (any, error) { _, found := recordArg(c).Get(c.Str(1)); return found, nil },
	}},
}

func recordArg(c *call) *value.Record { return c.Args[0].(*value.Record) }

// readingData reads the file that a call names, which may leave out the extension.
func readingData[T any](extension string, read func(*datafile.File) (T, error)) func(*call) (any, error) {
	return func(c *call) (any, error) {
		path, data, err := session.Of(c.Interp).ReadBytes(c.Span(), c.Str(0), extension)
		if err != nil {
			return nil, err
		}
		file := &datafile.File{Name: path, Poll: c.Poll, Warn: func(message string) { c.Warn("%s", message) }}
		if err := file.Open(data); err != nil {
			return nil, err
		}
		v, err := read(file)
		if err != nil {
			return nil, err
		}
		return v, nil
	}
}

func readCSV(c *call) (any, error) {
	var options datafile.CSVOptions
	for _, arg := range c.Args[1:] {
		switch arg {
		case true, false:
			options.NoHeader = arg == false
		case ".", ",":
			options.Decimal = arg.(string)
		default:
			return nil, fmt.Errorf(`the decimal mark is "." or ",", not %s; the separator is found by itself, or given by a first line such as sep=;`, value.Brief(arg))
		}
	}
	return readingData(".csv", func(f *datafile.File) (*value.List, error) { return f.CSV(options) })(c)
}

// fileAndData takes the name of the file first or last.
func fileAndData(c *call) (file string, data any) {
	last := c.Args[len(c.Args)-1]
	if file, first := c.Args[0].(string); first {
		return file, last
	}
	return last.(string), c.Args[0]
}

func writeCSV(c *call) (any, error) {
	file, rows := fileAndData(c)
	var header []string
	if len(c.Args) == 3 && len(c.Items(1)) > 0 {
		header = eval.Slice[string](c.Args[1])
	}
	table, err := datafile.TableOf(header, eval.Slice[any](rows), c.Poll)
	if err != nil {
		return nil, err
	}
	return eval.Void(session.Of(c.Interp).WriteFile(file, func(w io.Writer) error { return table.WriteCSV(w, c.Poll) }))
}

func makeRecord(c *call) (any, error) {
	record := value.NewRecord(len(c.Args) == 3 && c.Bool(2))
	if len(c.Args) == 0 {
		return record, nil
	}
	keys, values := c.Items(0), c.Items(1)
	if len(keys) != len(values) {
		return nil, fmt.Errorf("each key needs one value, but the lists have %d and %d elements", len(keys), len(values))
	}
	for i, key := range keys {
		if _, repeated := record.Get(key.(string)); repeated {
			return nil, fmt.Errorf("the key %s is given twice", value.Brief(key))
		}
		record.Set(key.(string), values[i])
		if err := c.Poll(); err != nil {
			return nil, err
		}
	}
	return record, nil
}
