package eval

import (
	"context"
	"errors"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/chocorepl/chocorepl/session/syntax"
	"github.com/chocorepl/chocorepl/session/value"
)

// These tests stand for the solver's side: a host class, and builtins over it.

var (
	dialClass   = value.NewClass("Dial", value.ObjectClass)
	pickerClass = value.NewOpenClass("Picker", value.ObjectClass)
)

type dial struct {
	level   int
	written string
}

func (*dial) Class() *value.Class { return dialClass }
func (d *dial) String() string    { return d.written }
func (d *dial) Order() int        { return d.level }
func (d *dial) Truth() bool       { return d.level != 0 }
func (d *dial) Wasted() string    { return "unused " + d.written }

func dialTopic() Topic {
	return Topic{
		Classes:   []*value.Class{dialClass, pickerClass},
		Variables: []Variable{{Name: "VIEW", Value: 1, Assignable: true}},
		Slots: []HostSlot{{
			Class: dialClass, Name: "level", Type: "integer",
			Get: func(_ *Interp, x Value) Value { return x.(*dial).level },
			Set: func(_ *Interp, x, v Value) error { x.(*dial).level = v.(int); return nil },
		}},
		Builtins: []Builtin{{
			Name: "dial", Aliases: []string{"knob"}, Signatures: []string{"(level:integer) : Dial"},
			Fn: func(c *Call) (Value, error) { return &dial{c.Int(0), c.Span().Text()}, nil },
		}, {
			Name: "+", Signatures: []string{"(a:Dial, b:(Dial U integer)) : string"},
			Fn: func(c *Call) (Value, error) { return c.ArgSpan(1).Text(), nil },
		}, {
			Name: "reads", Infix: true, Signatures: []string{"(d:Dial, levels:list[integer]) : boolean"},
			Fn: func(c *Call) (Value, error) { return slices.Contains(c.Ints(1), c.Args[0].(*dial).level), nil },
		}, {
			Name: "ask", Signatures: []string{"(p:Picker) : any"},
			Fn: func(c *Call) (Value, error) { return c.Apply(c.Function("pick"), c.Args[0]) },
		}, {
			Name: "fail", Signatures: []string{"() : void"},
			Fn: func(*Call) (Value, error) { return nil, Contradiction(errors.New("no level is left")) },
		}, {
			Name: "crash", Signatures: []string{"() : void"},
			Fn: func(c *Call) (Value, error) { return c.Args[0], nil },
		}},
	}
}

func run(t *testing.T, in *Interp, source string) (v Value, err error) {
	t.Helper()
	parser := syntax.NewParser(syntax.NewFile("test", 1, source), in.Vocabulary)
	for err == nil {
		var form syntax.Form
		form, err = parser.Next()
		if errors.Is(err, io.EOF) {
			return v, nil
		} else if err != nil {
			t.Fatal(err)
		}
		v, err = in.Eval(t.Context(), form)
	}
	return nil, err
}

func mustRun(t *testing.T, in *Interp, source string) Value {
	t.Helper()
	v, err := run(t, in, source)
	if err != nil {
		t.Fatal(err)
	}
	return v
}

func TestHostValues(t *testing.T) {
	for source, want := range map[string]string{
		"{dial(3), knob(1)}":                                   "{knob(1), dial(3)}",
		"dial(1) + dial( 2 )":                                  `"dial( 2 )"`,
		"dial(2) reads {1, 2}":                                 "true",
		"[(if dial(0) 1 else 2), (if dial(5) 1 else 2)]":       "(2, 1)",
		"[on() : boolean -> dial(0)] on()":                     "false",
		"let d := dial(1) in (d.level := 7, level(d))":         "7",
		"[level(d:Dial) -> [d.level]] level(dial(4))":          "(4)",
		"Mine <: Picker()\n[pick(p:Mine) -> 9] ask(Mine())":    "9",
		"try fail() catch contradiction 1":                     "1",
		"[quiet() -> VIEW := 0] quiet(), VIEW":                 "0",
		"Dial <: object()\ncase dial(1) (Dial 1, object 2)":    "2",
		"Picker <: object()\n[pick(p) -> 1] dial(1) reads [1]": "true",
	} {
		if got := value.Brief(mustRun(t, New(Options{}, dialTopic()), source)); got != want {
			t.Errorf("%s = %s, want %s", source, got, want)
		}
	}
}

func TestDroppedValueWarnsOnce(t *testing.T) {
	var warnings strings.Builder
	mustRun(t, New(Options{Err: &warnings}, dialTopic()), "for i in [1, 2] dial(i)\nkept := dial(3)")
	if want := "test:1:17: warning: unused dial(i)\n"; warnings.String() != want {
		t.Errorf("got %q, want %q", &warnings, want)
	}
}

func TestPanicIsOurBug(t *testing.T) {
	in := New(Options{}, dialTopic())
	idle := in.machine
	_, err := run(t, in, "kept := 5\n[f() -> [1, 2, try crash() catch any 0]] f()")
	if _, ours := errors.AsType[*InternalError](err); !ours || !strings.Contains(err.Error(), "host_test.go") {
		t.Errorf("got %v", err)
	}
	if v := mustRun(t, in, "kept"); v != 5 || in.depth != 0 || in.machine != idle || len(in.args) != 0 {
		t.Errorf("afterwards kept = %v, with %+v and arguments %v", v, in.registers, in.args)
	}
}

func TestApplyDoesNotAllocate(t *testing.T) {
	in := New(Options{}, dialTopic())
	differ := mustRun(t, in, "[differ(a:integer, b:integer) : boolean -> a != b]")
	allocations := testing.AllocsPerRun(100, func() {
		if v, err := in.Apply(differ, 1, 2); v != true {
			t.Fatal(v, err)
		}
	})
	if allocations != 0 {
		t.Errorf("%v allocations per call", allocations)
	}
}

func TestStoredValuesFollowTheActiveWorlds(t *testing.T) {
	in := New(Options{})
	mustRun(t, in, "n:integer := 0")
	var search plainWorlds
	in.ActiveWorlds = &search
	if err := errors.Join(in.Store("n", nil), search.Push()); err != nil {
		t.Fatal(err)
	}
	mustRun(t, in, "n := 1")
	if err := search.Pop(); err != nil || in.Global("n").Int() != 0 {
		t.Errorf("n = %v after the pop, %v", in.Global("n").Value, err)
	}
}

func TestNeeds(t *testing.T) {
	in := New(Options{})
	ok := mustRun(t, in, `
		x := 1
		Limit :: 3
		unused := 0
		Node <: object(cost:integer = Limit)
		[cheap(n:Node) -> n.cost]
		[other() -> unused]
		[ok(x:integer) -> cheap(x) | ok(x)]`)
	var got []string
	for _, d := range in.Needs(ok) {
		got = append(got, d.Source)
	}
	want := []string{"Limit :: 3", "Node <: object(cost:integer = Limit)", "[cheap(n:Node) -> n.cost]", "[ok(x:integer) -> cheap(x) | ok(x)]"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q\nwant %q", got, want)
	}
	if !Captures(mustRun(t, in, "let k := 1 in lambda[() k]")) || Captures(mustRun(t, in, "let k := 1 in lambda[(j) j]")) {
		t.Error("only a lambda that uses k captures it")
	}
}

func TestSortStopsWhenCancelled(t *testing.T) {
	in := New(Options{})
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	err := in.Guard(ctx, func() error {
		cancel()
		in.watch.steps = 0 // as it would be a moment later
		_, err := in.NewSet([]Value{3, 1, 2})
		return err
	})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled sort ended with %v", err)
	}
}
