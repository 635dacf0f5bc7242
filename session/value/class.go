package value

import (
	"slices"

	"github.com/chocorepl/chocorepl/session/limit"
)

// The classes of the language. Like every class declared in Go, they are shared
// between sessions and never change.
var (
	AnyClass           = NewClass("any", nil)
	VoidClass          = NewClass("void", AnyClass)
	unknownClass       = NewClass("{unknown}", AnyClass)
	IntegerClass       = NewClass("integer", AnyClass)
	FloatClass         = NewClass("float", AnyClass)
	StringClass        = NewClass("string", AnyClass)
	CharClass          = NewClass("char", AnyClass)
	SymbolClass        = NewClass("symbol", AnyClass)
	BooleanClass       = NewClass("boolean", AnyClass)
	CollectionClass    = NewClass("collection", AnyClass)
	BagClass           = NewClass("bag", CollectionClass)
	ListClass          = NewClass("list", BagClass)
	ArrayClass         = NewClass("array", ListClass)
	ListArgsClass      = NewClass("listargs", ListClass)
	SetClass           = NewClass("set", BagClass)
	TupleClass         = NewClass("tuple", BagClass)
	IntervalClass      = NewClass("Interval", CollectionClass)
	TypeClass          = NewClass("type", CollectionClass)
	ClassClass         = NewClass("class", TypeClass)
	ObjectClass        = NewOpenClass("object", AnyClass)
	ThingClass         = NewOpenClass("thing", ObjectClass)
	EphemeralClass     = NewOpenClass("ephemeral_object", ObjectClass)
	TableClass         = NewClass("table", ThingClass)
	MethodClass        = NewClass("method", ObjectClass)
	PropertyClass      = NewClass("property", MethodClass)
	LambdaClass        = NewClass("lambda", MethodClass)
	PortClass          = NewClass("port", AnyClass)
	ExceptionClass     = NewOpenClass("exception", EphemeralClass)
	ErrorClass         = NewOpenClass("error", ExceptionClass)
	ContradictionClass = NewOpenClass("contradiction", ExceptionClass)
)

// Classes lists the classes above that programs can name.
func Classes() []*Class {
	return []*Class{
		AnyClass, VoidClass, IntegerClass, FloatClass, StringClass, CharClass, SymbolClass, BooleanClass,
		CollectionClass, BagClass, ListClass, ArrayClass, ListArgsClass, SetClass, TupleClass, IntervalClass, TypeClass,
		ClassClass, ObjectClass, ThingClass, EphemeralClass, TableClass, MethodClass, PropertyClass,
		LambdaClass, PortClass, ExceptionClass, ErrorClass, ContradictionClass,
	}
}

// A Class is a named type with one parent.
type Class struct {
	Name   string
	Parent *Class
	Open   bool // programs may subclass it
	User   bool // a program declared it
	// Instead tells what a program can do in place of a subclass; it may be "".
	Instead string

	// The rest is for user classes only.
	Slots      []*Slot  // inherited ones too; it only grows, so an index stays valid
	Params     []string // the slots that C(u, v) sets
	Instances  []Value  // of subclasses too, in order of creation
	Ephemeral  bool     // keeps no list of instances
	Abstract   bool     // has no instances of its own
	subclasses []*Class
	depth      int
	used       bool // it or a subclass has had an instance
}

// A Slot is a field of the objects of a class.
type Slot struct {
	Name    string
	Type    Type
	Default Value
	Owner   *Class
}

// NewClass declares a class whose values come from Go. Its parent is usually ObjectClass.
func NewClass(name string, parent *Class) *Class { return &Class{Name: name, Parent: parent} }

// NewOpenClass declares a class that programs may subclass. A value of it is
// then either a Host or an *Object.
func NewOpenClass(name string, parent *Class, slots ...*Slot) *Class {
	return &Class{Name: name, Parent: parent, Open: true, Slots: slots}
}

// NewUserClass makes the class of a program's `name <: parent`.
func NewUserClass(name string, parent *Class) (*Class, error) {
	if parent.depth >= limit.Nesting {
		return nil, limit.TooDeep()
	}
	c := &Class{Name: name, Open: true, User: true}
	c.attachTo(parent)
	return c, nil
}

func (c *Class) attachTo(parent *Class) {
	c.Parent, c.Params, c.Ephemeral = parent, nil, false
	if parent.User {
		parent.subclasses = append(parent.subclasses, c)
	}
	c.inherit()
}

// inherit gives a class with no instances, and those below it, what its parent has.
func (c *Class) inherit() {
	own := c.ownSlots()
	c.Slots = slices.Clone(c.Parent.Slots)
	for _, s := range own {
		if i := c.SlotIndex(s.Name); i >= 0 {
			c.Slots[i] = s
		} else {
			c.Slots = append(c.Slots, s)
		}
	}
	if c.Params == nil {
		c.Params = c.Parent.Params
	}
	c.depth = c.Parent.depth + 1
	c.Ephemeral = c.Ephemeral || c.Parent.Ephemeral || c.Inherits(EphemeralClass)
	for _, sub := range c.subclasses {
		sub.inherit()
	}
}

func (c *Class) ownSlots() []*Slot {
	return slices.DeleteFunc(slices.Clone(c.Slots), func(s *Slot) bool { return s.Owner != c })
}

// height counts the generations below a class.
func (c *Class) height() (n int) {
	for _, sub := range c.subclasses {
		n = max(n, sub.height()+1)
	}
	return n
}

// MoveBelow gives another parent to a class that was only declared forward: one with no slot
// of its own and no instance so far. It reports whether it could.
func (c *Class) MoveBelow(parent *Class) bool {
	if c.used || len(c.ownSlots()) > 0 || parent.Inherits(c) || parent.depth+c.height() >= limit.Nesting {
		return false
	}
	if old := c.Parent; old.User {
		old.subclasses = slices.DeleteFunc(old.subclasses, func(sub *Class) bool { return sub == c })
	}
	c.attachTo(parent)
	return true
}

func (c *Class) String() string { return c.Name }

// Inherits reports whether c is ancestor or lies below it.
func (c *Class) Inherits(ancestor *Class) bool {
	for ; c != nil; c = c.Parent {
		if c == ancestor {
			return true
		}
	}
	return false
}

// Contains reports whether v is an instance of c.
func (c *Class) Contains(v Value) bool {
	switch c {
	case AnyClass, VoidClass:
		return true
	case TypeClass:
		_, ok := AsType(v)
		return ok
	}
	return ClassOf(v).Inherits(c)
}

// SlotIndex returns the place of a slot in the objects of c, or -1.
func (c *Class) SlotIndex(name string) int {
	return slices.IndexFunc(c.Slots, func(s *Slot) bool { return s.Name == name })
}

// AddSlot adds or replaces a slot of a user class, in its subclasses too.
func (c *Class) AddSlot(s *Slot) {
	switch i := c.SlotIndex(s.Name); {
	case i < 0:
		c.Slots = append(c.Slots, s)
	case s.Owner.Inherits(c.Slots[i].Owner) || c.Slots[i].Owner == nil:
		c.Slots[i] = s
	default:
		return // the subclass has its own
	}
	for _, sub := range c.subclasses {
		sub.AddSlot(s)
	}
}

// Initial returns what the slot holds in a new object.
func (s *Slot) Initial() Value {
	if s.Default == nil {
		return EmptyOf(s.Type)
	}
	return Copy(s.Default)
}

// An Object is an instance of a class that a program declared.
type Object struct {
	Class  *Class
	Name   string // of a thing, once bound with ::
	serial int
	fields []Value
}

// NewObject makes an instance with its default values. The serial number orders objects in sets.
func NewObject(c *Class, serial int) *Object {
	o := &Object{Class: c, serial: serial}
	o.grow()
	for above := c; above.User && !above.used; above = above.Parent {
		above.used = true
	}
	if !c.Ephemeral {
		for ; c.User; c = c.Parent {
			c.Instances = append(c.Instances, o)
		}
	}
	return o
}

// Forget takes the object out of the instances of its classes.
func (o *Object) Forget() {
	for c := o.Class; c.User; c = c.Parent {
		if i := slices.Index(c.Instances, Value(o)); i >= 0 {
			c.Instances = slices.Concat(c.Instances[:i], c.Instances[i+1:])
		}
	}
}

// grow adds the fields of the slots that the class gained since the object was made.
func (o *Object) grow() {
	o.fields = slices.Grow(o.fields, len(o.Class.Slots)-len(o.fields))
	for _, slot := range o.Class.Slots[len(o.fields):] {
		o.fields = append(o.fields, slot.Initial())
	}
}

// Field returns the value of the slot at an index given by SlotIndex.
func (o *Object) Field(i int) Value {
	if i >= len(o.fields) {
		o.grow()
	}
	return o.fields[i]
}

// SetField writes a slot without any check.
func (o *Object) SetField(i int, v Value) {
	if i >= len(o.fields) {
		o.grow()
	}
	o.fields[i] = v
}

// Get returns the value of the named slot, or nil if there is none.
func (o *Object) Get(slot string) Value {
	if i := o.Class.SlotIndex(slot); i >= 0 {
		return o.Field(i)
	}
	return nil
}
