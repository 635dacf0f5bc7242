package syntax

// A Node is an expression, a statement or a definition.
type Node interface{ At() Span }

// A Literal holds an int, float64, string, rune or bool, or nil for unknown.
type Literal struct {
	Span
	Value any
}

// A Name is a variable, a class or a method, without its module prefix.
type Name struct {
	Span
	Name string
}

// A Call is f(a, b), a op b or -a.
type Call struct {
	Span
	Name   string
	NameAt Span
	Args   []Node
	Infix  bool
	// BeforeComparison marks `a and b = c` and `a or b < c`, with no parentheses around the comparison.
	BeforeComparison bool
}

// Setting takes apart `name = value`, as found in C(slot = value).
func Setting(n Node) (name *Name, value Node, ok bool) {
	call, ok := n.(*Call)
	if !ok || !call.Infix || call.Name != "=" {
		return nil, nil, false
	}
	name, ok = call.Args[0].(*Name)
	return name, call.Args[1], ok
}

// Logic is a & b & …, or a | b | ….
type Logic struct {
	Span
	And      bool
	Operands []Node
}

// A Dot is x.slot.
type Dot struct {
	Span
	X    Node
	Slot *Name
}

// An Index is x[i, j], which is also how list[T] reads.
type Index struct {
	Span
	X       Node
	Indices []Node
}

// A Restriction is f @ T, or the call f@T(a, b) if Called.
type Restriction struct {
	Span
	Name   string
	Type   Node
	Called bool
	Args   []Node
}

// A Generic is the type list<T> or set<T>.
type Generic struct {
	Span
	Kind string
	Of   Node
}

// A Collection is [a, b], {a, b} or list<T>(a, b).
type Collection struct {
	Span
	Kind  string // "list" or "set"
	Of    Node   // may be nil
	Items []Node
}

// A Comprehension is {Image | Clauses} or {Clauses | Test}.
type Comprehension struct {
	Span
	Kind        string   // "list", "set", "some", "exists" or "forall"
	Of          Node     // may be nil
	Clauses     []Clause // the first is a generator
	Image, Test Node     // one is nil
}

// A Clause is the generator `v in c`, or else a test on the variables of those before it.
type Clause struct {
	Each Binding
	Test Node // nil for a generator
}

// A Quote is `Form.
type Quote struct {
	Span
	Form Node
}

// A Variable is a name with an optional type, as a parameter, a local or a slot.
type Variable struct {
	Span
	Name    string
	Type    Node
	Default Node // of a slot
}

// A Binding gives a value to a variable, or its parts to a tuple of variables.
type Binding struct {
	Variables []Variable
	Tuple     bool
	Value     Node
}

// A Sequence is (a, b, c).
type Sequence struct {
	Span
	Items []Node
}

// Let is let a := 1, b := 2 in Body.
type Let struct {
	Span
	Bindings []Binding
	Body     Node
}

// When is when v := e in Then else Else.
type When struct {
	Span
	Binding    Binding
	Then, Else Node
}

// If is if Test Then else Else; Else may be nil.
type If struct {
	Span
	Test, Then, Else Node
}

// Case is case X (type result, …).
type Case struct {
	Span
	X              Node
	Types, Results []Node
}

// For is for v in c Body.
type For struct {
	Span
	Each Binding
	Body Node
}

// While is while Test Body, or until Test Body.
type While struct {
	Span
	Until      bool
	Test, Body Node
}

// Try is try Body catch Class Handler.
type Try struct {
	Span
	Body, Class, Handler Node
}

// Assign is Target := Value, or Target :Op Value.
type Assign struct {
	Span
	Target, Value Node
	Op            string
}

// Leave is break(Value) or return(Value); Value may be nil.
type Leave struct {
	Span
	Return bool
	Value  Node
}

// A Lambda is lambda[(parameters) Body].
type Lambda struct {
	Span
	Params []Variable
	Body   Node
}

// A MethodDef is [Name(Params) : Result -> Body].
type MethodDef struct {
	Span
	Name         string
	Params       []Variable
	Result, Body Node
}

// A ClassDef is Name[Params] <: Parent(Slots).
type ClassDef struct {
	Span
	Name   string
	Params []Variable
	Parent *Name
	Slots  []Variable
}

// A GlobalDef is the constant Name :: Value, or the variable Name:Type := Value.
type GlobalDef struct {
	Span
	Name        string
	Constant    bool
	Type, Value Node
}

// A TableDef is Name[Params] : Range := Default.
type TableDef struct {
	Span
	Name           string
	Params         []Variable
	Range, Default Node
}

// A RuleDef is Name(Params) :: rule(Event & Tests => Action).
type RuleDef struct {
	Span
	Name   string
	Params []Variable // they may give types to the event's variables
	Event  Event
	Tests  []Node
	Action Node
}

// An Event is what makes a rule run.
type Event struct {
	Kind      EventKind
	On        *Name      // the slot, the table or the property
	Table     bool       // it is written with square brackets
	Variables []Variable // x, y, and z if the old value is wanted
}

// An EventKind tells what happens in an Event.
type EventKind uint8

// The kinds of event.
const (
	Written EventKind = iota // x.s := y, or x.s := (y <- z)
	Added                    // x.s :add y
	Called                   // p(x, y)
)
