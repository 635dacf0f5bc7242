package syntax

import (
	"errors"
	"io"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"
)

func readAll(text string) (forms []Form, err error) {
	p := NewParser(NewFile("f", 1, text), NewVocabulary())
	for {
		form, err := p.Next()
		if errors.Is(err, io.EOF) {
			return forms, nil
		}
		if err != nil {
			return forms, err
		}
		forms = append(forms, form)
	}
}

// grouped writes the operators of n with all their parentheses.
func grouped(n Node) string {
	var operands []Node
	op := " | "
	switch n := n.(type) {
	case *Call:
		if !n.Infix {
			return n.Text()
		}
		operands, op = n.Args, " "+n.Name+" "
	case *Logic:
		operands = n.Operands
		if n.And {
			op = " & "
		}
	default:
		return n.At().Text()
	}
	parts := make([]string, len(operands))
	for i, operand := range operands {
		parts[i] = grouped(operand)
	}
	return "(" + strings.Join(parts, op) + ")"
}

func TestPrecedence(t *testing.T) {
	for source, want := range map[string]string{
		"a | b & c or d = e % f .. g + h * i ^ j but k": "(a | (b & (c or (d = (e % (f .. (g + (h * (i ^ (j but k))))))))))",
		"a but b ^ c scalar d min e .. f U g <> h":      "(((((((a but b) ^ c) scalar d) min e) .. f) U g) <> h)",
		"a - b - c":                      "((a - b) - c)",
		"x+1==y or x!==y-1":              "(((x + 1) == y) or (x !== (y - 1)))",
		"-a.b[1] * c":                    "(-a.b[1] * c)",
		"a/b choco/implies known?(c)!=d": "((a / b) implies (known?(c) != d))",
	} {
		forms, err := readAll(source)
		if err != nil || len(forms) != 1 || grouped(forms[0].Node) != want {
			t.Errorf("%s reads as %v, %v; want %s", source, forms, err, want)
		}
	}
}

func TestWhereFormsEnd(t *testing.T) {
	want := []string{
		"x := 1", "(f(x))", "[g() -> 1,\n 2]", "h(a:integer) : void ->\n a, a", "+(a:C, b:C) -> a",
		"C <: object", "(1)", "y :: 2\n + 3", "-1", "if a b\nelse c", "[1, 2]", "max(1, 2)", "T[i:D] : R := 0",
	}
	forms, err := readAll("#!/bin/chocorepl\n" + strings.Join(want, " // note\n"))
	var got []string
	for _, form := range forms {
		got = append(got, form.Text())
	}
	if err != nil || !slices.Equal(got, want) {
		t.Errorf("got %q, %v\nwant %q", got, err, want)
	}
}

func TestUnfinished(t *testing.T) {
	for source, want := range map[string]bool{
		"(1,": true, "1 +": true, "x :=": true, "if (a)": true, "if a b else": true, "let a := 1": true, `"abc`: true,
		"/* abc": true, "[f(": true, "[f() -> 1": true, "f(a:integer) : integer": true, "try 1": true, "list{i | i in": true,
		"for i in l": true, "C <:": true, "1 + )": false, "(1]": false, "'a": false, "(//[1] ~S // 1 +\n": false,
	} {
		_, err := readAll(source)
		if fault, ok := errors.AsType[*Error](err); !ok || fault.Unfinished != want {
			t.Errorf("%q gives %v; want an error with Unfinished = %v", source, err, want)
		}
	}
}

func TestNestingIsLimited(t *testing.T) {
	for _, piece := range []string{"(", "[", "{", "- ", "f(", "if a ", "x := ", "a[1].", "list<", "(N :: ", "#if a ", "f @ ", "//[1] ~S // "} {
		if _, err := readAll(strings.Repeat(piece, 100_000) + "1"); err == nil || !strings.Contains(err.Error(), "limit on nesting") {
			t.Errorf("a run of %q gives %v", piece, err)
		}
	}
}

func TestDecode(t *testing.T) {
	const want = "é€ := 1\nb\n"
	for name, data := range map[string]string{
		"UTF-8 with a mark":       "\xef\xbb\xbfé€ := 1\r\nb\r\n",
		"Windows-1252 with CR":    "\xe9\x80 := 1\rb\r\x1a",
		"UTF-8 with a stray byte": "é\x80 := 1\nb\n",
		"UTF-16LE":                "\xff\xfe\xe9\x00\xac\x20 \x00:\x00=\x00 \x001\x00\n\x00b\x00\n\x00",
		"UTF-16BE without a mark": "\x00\xe9\x20\xac\x00 \x00:\x00=\x00 \x001\x00\n\x00b\x00\n",
	} {
		if got := Decode([]byte(data)); got != want {
			t.Errorf("%s: got %q", name, got)
		}
	}
}

func FuzzReader(f *testing.F) {
	for _, seed := range []string{
		"[f(a:list<integer>, b) : (1 .. 2) => //[1] x ~S // a,\n let (c, d:T) := b in when e := c in case e ({1} 'a', any \"b\") else -1.5e3]",
		"m :: module(uses = list(choco))\nm/C[of] <: thing(s:set[T] = {}) ; c(1)\nT[i:D] : R := list{x | x in {y in z | y % (A U B)}}",
		"g:T := try for i in l (while a until b x[1].s :add f@T(1) as T) catch any lambda[(x) break(x)] /* c */",
		"p :: operation(precedence = 20)\n#if a (b, c) := “é” p world+() ≤ some(x:T in l | x & y) else [u/v() -> return -1]",
	} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		text := Decode(data)
		if !utf8.ValidString(text) {
			t.Fatalf("decoded to invalid text %q", text)
		}
		forms, err := readAll(text)
		end := 0
		for _, form := range forms {
			if form.From < end || form.To <= form.From {
				t.Fatalf("the form at %s overlaps the one before, or is empty", form.Span)
			}
			end = form.To
		}
		if err != nil && !strings.HasPrefix(err.Error(), "f:") {
			t.Fatalf("%v has no position", err)
		}
	})
}
