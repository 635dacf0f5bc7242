package syntax

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"
)

// shape writes a tree without its positions.
func shape(v reflect.Value) string {
	switch v.Kind() {
	case reflect.Pointer, reflect.Interface:
		if v.IsNil() {
			return ""
		}
		return shape(v.Elem())
	case reflect.Slice:
		parts := make([]string, v.Len())
		for i := range parts {
			parts[i] = shape(v.Index(i))
		}
		return strings.Join(parts, " ")
	case reflect.Struct:
		var parts []string
		for field, part := range v.Fields() {
			if field.Type != reflect.TypeFor[Span]() {
				parts = append(parts, shape(part))
			}
		}
		return v.Type().Name() + "(" + strings.Join(parts, ",") + ")"
	}
	return fmt.Sprint(v)
}

func shapes(t *testing.T, text string) (list []string) {
	t.Helper()
	forms, err := readAll(text)
	if err != nil {
		t.Fatalf("%v in\n%s", err, text)
	}
	for _, form := range forms {
		list = append(list, shape(reflect.ValueOf(form.Node)))
	}
	return list
}

// randomProgram puts sums in every place that is near one where a name can be declared. A ~ stands for a sign.
func randomProgram(rng *rand.Rand) string {
	pick := func(choices ...string) string { return choices[rng.IntN(len(choices))] }
	var expand func(template string, depth int) string
	expand = func(template string, depth int) string {
		before, after, found := strings.Cut(template, "E")
		if !found {
			return template
		}
		inner := pick("a", "b", "n~1", "a~b", "a~b~2", "x.a~b")
		if depth > 0 {
			inner = expand(pick("E~E", "f(E)", "a~f(E, E)", "l[E]", "a~l[E]", "(E, E)", "[E, E]", "{E, E}", "{E | a in E, b in E, E}",
				"list{a in E | E}", "(let a := E, b:integer := E in E)", "{let a := E | E in E}", "(for a in (E) (E))", "some(a in E | E)",
				"(when a := E in E else E)", "lambda[(a, b) (E)]", "(l[E] :+ E)", "{(E) | (a, b) in E}", "(if (E) (E) else E)"), depth-1)
		}
		return before + inner + expand(after, depth)
	}
	var forms []string
	for range 4 {
		forms = append(forms, expand(pick("a~(E)", "(E)", "g :: E", "g:(1 .. E) := E", "[f(a:integer) : integer -> E]", "f(a) -> E, E",
			"T[a:(1 .. E)] : integer := E", "C <: object(s:integer = E, t = E)", "C <: object\n(E, E)", "let a := E,\nb:any := E in E"), rng.IntN(3)))
	}
	return strings.Join(forms, "\n")
}

// With blanks around them signs can only be operators, so that reading is the reference.
func TestSignsStayOperatorsWhereNoNameIsDeclared(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	const others = "a-c :: 1\n*c*:any := 2\nD <: thing(n-12:any)\n"
	for range 400 {
		spaced := randomProgram(rng)
		tight := spaced
		for strings.Contains(tight, "~") {
			sign := string(nameSigns[rng.IntN(len(nameSigns))])
			tight, spaced = strings.Replace(tight, "~", sign, 1), strings.Replace(spaced, "~", " "+sign+" ", 1)
		}
		want := shapes(t, spaced)
		if got := shapes(t, tight); !slices.Equal(got, want) {
			t.Fatalf("%s\nreads as %q\nnot %q", tight, got, want)
		}
		if got := shapes(t, others+tight)[3:]; !slices.Equal(got, want) {
			t.Fatalf("after other declarations, %s\nreads as %q\nnot %q", tight, got, want)
		}
	}
}

// Each text must read the same with a plain name and with any signed one in place of N.
func TestSignedNamesReadLikePlainOnes(t *testing.T) {
	for _, template := range []string{
		"x := 1\nN :: 2\nN + N", "x := N\nN:integer := 2", "x := 1\n[N:integer :: 2]", "f(N)\nN <: thing\nD <: N(s:N)", "x := N(1)\nN(a:integer) -> a",
		"[g() -> N(1, 2)]\n[N(a, b) : integer => a]", "N[1] :+ 1\nN[i:D] : R := 0", "x.N :add N(x)\nC <: object(a:any = f(1, 2), N:set)",
		"C <: object\n(N:integer = 1)\nC(N = 2)", "[f(N:integer) -> N]", "[f(N) -> N]", "f(a, N) -> a, N", "T[N:D] : R := N", "lambda[(N) N]",
		"let N := 1, b := N in N", "let (a, N) := t in N", "when N := 1 in N", "for N in l N :+ 1", "for N:T in l (N)", "some(N in l | N)",
		"forall(a in l, N in a | N)", "{N in l | N}", "list{N + 1 | N in l}", "{f(N) | a in l, N:T in a, N > 0}", "{N | (a, N) in l}", "{N | (N, b) in l}",
		"N() :: rule(x.s := y => 1)", "r() :: rule(N.s := y & N => N)", "r() :: rule(T[x] := (y <- N) => N)", "private/N :: 1\nclaire/N",
		"f(N)\n[m/N(a) -> a]", "N :: 1\n//[N] ~S // N", "C[N, b] <: object(N:any)", "N :: module()\nN/f(1)",
	} {
		want := shapes(t, strings.ReplaceAll(template, "N", "zz"))
		for _, name := range []string{"two-step", "try-1", "%k", "*depth*", "up+", "up-", "+1", "é-ok?"} {
			if strings.ContainsAny(name[:1], "*+") && strings.Contains(template, "m/N") {
				continue // /* and /+ mean something else
			}
			got := strings.Join(shapes(t, strings.ReplaceAll(template, "N", name)), "\n")
			if got = strings.ReplaceAll(got, name, "zz"); got != strings.Join(want, "\n") {
				t.Errorf("%s with %s reads as\n%s\nnot\n%s", template, name, got, want)
			}
		}
	}
}

func TestSignedNamesEndWithTheirScopeAndTheirWord(t *testing.T) {
	for text, want := range map[string]string{
		"(let a-b := a-b in 1, a-b)":                        "(let a-b := a - b in 1, a - b)",
		"when a-b := 1 in 2 else a-b":                       "when a-b := 1 in 2 else a - b",
		"let a-b:any := 1 in 2\na-b":                        "let a-b:any := 1 in 2\na - b",
		"T[a-b:D] : R := 0\na-b":                            "T[a-b:D] : R := 0\na - b",
		"{n-1 | n-1 in (1 .. n-1)}":                         "{n-1 | n-1 in (1 .. n - 1)}",
		"n-1 :: 0\n[n-1+1, n-10, n-1.5, n-1..2, n-1!=2]":    "n-1 :: 0\n[n-1 + 1, n - 10, n - 1.5, n-1 .. 2, n-1 != 2]",
		"%k :: 0\n[a%k, a % %k]":                            "%k :: 0\n[a % k, a % (%k)]",
		"[f() -> a+%b*c]\n+% :: operation(precedence = 20)": "[f() -> a +% (b * c)]\n+% :: operation(precedence = 20)",
	} {
		if got, want := shapes(t, text), shapes(t, want); !slices.Equal(got, want) {
			t.Errorf("%s reads as %q, not %q", text, got, want)
		}
	}
}

func TestLayoutFitsAndKeepsTheMeaning(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for range 100 {
		text := "(" + strings.ReplaceAll(strings.ReplaceAll(randomProgram(rng), "~", " + "), "\n", ", ") + ")"
		if _, err := readAll(text); err != nil {
			continue // a let was cut in two
		}
		laid := Layout(text, 50, NewVocabulary())
		if !slices.Equal(shapes(t, laid), shapes(t, text)) || slices.ContainsFunc(strings.Split(laid, "\n"), func(line string) bool { return len(line) > 50 }) {
			t.Fatalf("%s\nbecame\n%s", text, laid)
		}
	}
}
