package datafile

import (
	"strings"
	"testing"

	"github.com/chocorepl/chocorepl/session/value"
)

// valueOf takes a name such as bare_csv: any options, and then the format.
func valueOf(name, text string) (v any, warnings string, err error) {
	f := &File{Name: name, Poll: func() error { return nil }, Warn: func(message string) { warnings += " ? " + message }}
	err = f.Open([]byte(text))
	switch options, format, _ := strings.Cut(name, "_"); {
	case err != nil:
	case format == "json":
		v, err = f.JSON()
	case format == "dzn":
		v, err = f.Dzn()
	default:
		v, err = f.CSV(CSVOptions{NoHeader: options == "bare", Decimal: strings.Trim(options, "bare")})
	}
	return v, warnings, err
}

// read gives the error, or the printed value and then any warning.
func read(name, text string) string {
	v, warnings, err := valueOf(name, text)
	if err != nil {
		return "! " + err.Error()
	}
	printed, _ := value.Printer{}.Print(v)
	return printed + warnings
}

func TestCSVAsPeopleSaveIt(t *testing.T) {
	const clean = "item,weight,price\n\"café, long\",4,7.5\nlamp,3000,-1234.25\n"
	const want = `({"item": "café, long", "weight": 4, "price": 7.5}, {"item": "lamp", "weight": 3000, "price": -1234.25})`
	var utf16LE []byte
	for _, r := range "\ufeff" + clean {
		utf16LE = append(utf16LE, byte(r), byte(r>>8))
	}
	for _, text := range []string{
		clean, "\ufeff" + clean, string(utf16LE), strings.ReplaceAll(clean, "é", "\xe9"), strings.ReplaceAll(clean, "é", "e\u0301"),
		strings.ReplaceAll(clean, "\n", "\r"), "```csv\n" + clean + "```\n", "sep=,\r\n" + clean, clean + ",,\n \n",
		"Stock, spring\n\n" + clean, "Stock,,\n,,\n" + clean, "Exported,2024-01-02\nBy,a program\n" + clean, ",Sizes,\n" + clean,
		"Stock,of,spring\n\n" + clean,
		"item;weight;price\ncafé, long;4;7,5\n;;\nlamp;3.000;-1.234,25\n",
		"item\tweight\tprice\t\ncafé, long\t4.0\t7.5\t\nlamp\t3\u00a0000\t(1,234.25)\t\n",
		"sep=#\nitem#weight#price\ncafé, long#４#75e-1\nlamp#3,000#−1234.25",
		", item , weight , price\n, \"café, long\" , 4 , 7.5\n, lamp, 3000, 1234.25-\n",
	} {
		if got := read("_csv", text); got != want {
			t.Errorf("%q gives\n%s", text, got)
		}
	}
}

func TestReading(t *testing.T) {
	for _, c := range [][3]string{
		{"_csv", "a,b\n1,\nNA,x\n", `({"a": 1, "b": ""}, {"a": unknown, "b": "x"})`},
		{"_csv", ",1,2\nA,0,4\nB,4,0", `({"": "A", "1": 0, "2": 4}, {"": "B", "1": 4, "2": 0})`},
		{"_csv", "id,on\n007,TRUE\n120,false", `({"id": "007", "on": true}, {"id": "120", "on": false})`},
		{"_csv", "job,after\na,1\nb,\"1,2,3\"", `({"job": "a", "after": "1"}, {"job": "b", "after": "1,2,3"})`},
		{"_csv", "name\n5\" nail\nsaw", `({"name": "5\" nail"}, {"name": "saw"})`},
		{"_csv", "a b\n1  2\n3 4\n", `({"a": 1, "b": 2}, {"a": 3, "b": 4})`},
		{"_csv", "a,b\n", `()`},
		{"_csv", "a,,c\n1,,3", "column 2 needs a name"},
		{"_csv", "a,b\nx,1\n\ny,off\nz,2", `({"a": "x", "b": 1}, {"a": "y", "b": "off"}, {"a": "z", "b": 2}) ? _csv, line 4`},
		{"bare_csv", "5,,3\n,,\n.,1,2", `((5, unknown, 3), (unknown, unknown, unknown), (".", 1, 2))`},
		{",_csv", "a,b\nx,\"1,5\"", `({"a": "x", "b": 1.5})`},
		{"._csv", "a;b\nx;1.234", `({"a": "x", "b": 1.234})`},
		{"_csv", "a,b\nx,\"1,5\"", `"b": "1,5"}) ? _csv, line 2: "1,5" could be a list or have a decimal comma`},
		{"_csv", "a,b\nx,1\ny,2\nTotal,3", `"b": 2}) ? _csv, line 4: this row adds up the others`},
		{"_csv", "a,b\nx,1 kg\ny,2 kg", `? _csv, line 2: "1 kg" has a unit`},
		{"_csv", "a,b\nx,1\ny,#DIV/0!\nz,2", `? _csv, line 3: "#DIV/0!" is read as text`},
		{"_csv", "a;b\nx;1.234", `! _csv, line 2: "1.234" could be 1.234 or 1234`},
		{"_csv", "a;b\nx;1.5\ny;2,5", `line 3: "2,5" has a decimal comma, but "1.5" on line 2 has a point`},
		{"_csv", "a,b\nx,1\ny,1,5\nz,2", "line 3: this row has 3 cells, but the header has 2"},
		{"_csv", "w\n1,5\n2,5", "needs quotes"},
		{"_csv", "a,b\nx,1\ny,2\nSource: us", "line 4: this row has only 1 of the header's 2 cells"},
		{"_csv", "a,,c\nx,1,2\ny,3,4", "line 1: if this is the header, column 2 needs a name"},
		{"_csv", "a,b\n,kg\nx,1\ny,2", "line 2: this row has only words above the numbers"},
		{"_csv", "a, A\n1,2", `columns 1 and 2 are both named "A"`},
		{"_csv", "1,2\n3,4", "readCSV(file, false)"},
		{"_csv", "a,b\n\"x,1\ny,2", "line 2: a quoted cell is never closed"},
		{"_csv", "a,b\n\xcb\xe0\xec\xef\xe0,1", "line 2, column 1: the encoding is none of"},
		{"_csv", "PK\x03\x04", "is a workbook"},
		{"_csv", ",,\n", "is empty"},

		{"_json", "// note\n{\"b\": [1, 2.0, 2.5, null,], /* , */ \"a\": {\"u\": \"//,]\"},}", `{"b": (1, 2, 2.5, unknown), "a": {"u": "//,]"}}`},
		{"_json", "{\"a\": 1}\n{}\n", `({"a": 1}, {:})`},
		{"_json", `{"id": "1", "n": "8"}`, `? _json, line 1, column 20: "8" is between quotes`},
		{"_json", "[1,\n 2 3]", "line 2, column 4: a comma"},
		{"_json", "{'a': 1}", "line 1, column 2: JSON writes strings between straight double quotes"},
		{"_json", "[NaN]", "JSON has no NaN"},
		{"_json", `{"a": 1, "a": 2}`, `has the key "a" twice`},
		{"_json", "[[1]", "the file ends"},
		{"_json", "99999999999999999999", "too large"},
		{"_json", strings.Repeat("[", 9000), "nesting"},

		{"_dzn", "% c\nd = [| 0, -4, | 4, 0 |]; /* c */ s = {3, 1}; r = 1..n+1; n = 2 * 0x2", `{"d": ((0, -4), (4, 0)), "s": {1, 3}, "r": (1 .. 5), "n": 4}`},
		{"_dzn", "a = array2d(1..n, 0..1, [1, 2, 3, 4]); n = 2;", `"a": ((1, 2), (3, 4))`},
		{"_dzn", "a = array2d(JOB, 1..2, [1, 2, 3, 4]); b = array2d(1..m, 1..m-1, [1, 2]);", `{"a": (1, 2, 3, 4), "b": (1, 2)}`},
		{"_dzn", "C = {red, green, blue}; a = array2d(C, 1..1, [blue, <>, red]); s = red..green", `{"C": ("red", "green", "blue"), "a": (("blue"), (unknown), ("red")), "s": ("red", "green")}`},
		{"_dzn", "a = [| A: B: | C: 1, 2 | D: 3, 4 |]; b = [0: 1.5, 1: 2.0]; e = [| |]", `{"a": ((1, 2), (3, 4)), "b": (1.5, 2.0), "e": ()}`},
		{"_dzn", "a = [| |1, 2 | 3, 4|, |5, 6 | 7, 8| |]", `{"a": (((1, 2), (3, 4)), ((5, 6), (7, 8)))}`},
		{"_dzn", `t = (1, "a;%"); r = (x: true); u = 1..2 union {5}; l = [1] ++ [2]`, `{"t": tuple(1, "a;%"), "r": {"x": true}, "u": {1, 2, 5}, "l": (1, 2)}`},
		{"_dzn", "n = 3\nm = 4;", "line 2, column 1: expected `;`, not \"m\""},
		{"_dzn", "d = [| 1, 2\n| 3 |];", "line 2, column 3: this row has 1 values, but the first has 2"},
		{"_dzn", "a = array2d(1..2, 1..2, [1]);", "make 4 places, but it has 1 values"},
		{"_dzn", "s = 1..n;", `this file does not define "n"`},
		{"_dzn", "a = b; b = a + 1;", "a is defined by itself"},
		{"_dzn", "n = 1; n = 2;", "n is given twice"},
		{"_dzn", "int: n = 3;", "belongs in a model"},
		{"_dzn", "a = [i | i in 1..3];", "a comprehension needs MiniZinc"},
		{"_dzn", "a = " + strings.Repeat("[", 9000), "nesting"},
	} {
		if got := read(c[0], c[1]); !strings.Contains(got, c[2]) || strings.Contains(got, " ? ") != strings.Contains(c[2], "? ") {
			t.Errorf("%.80q gives\n%s\nwant\n%s", c[1], got, c[2])
		}
	}
}

func FuzzReading(f *testing.F) {
	for _, seed := range []string{"T\n\na;b\n1,5;\"x\"\nTotal;1,5", `{"a": [1, null, "b"], /**/}`, "a = array2d(1..2, C, [| 1 | b |]); C = {x}; b = -(1, 2);"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		for _, name := range []string{"_csv", "bare_csv", ",_csv", "_json", "_dzn"} {
			if got := read(name, text); strings.HasPrefix(got, "! ") && !strings.Contains(got, name) && !strings.Contains(got, "limit") {
				t.Errorf("the error does not name the file: %s", got)
			}
		}
	})
}
