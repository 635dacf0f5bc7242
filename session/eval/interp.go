// Package eval runs the language. Expressions are lowered to programs of the
// expr library and run on its VM, with the plainer statements around them; the
// other statements and method dispatch are closures. The package serves the chocorepl program and is not
// a stable API.
package eval

import (
	"context"
	"io"
	"math/rand/v2"

	"github.com/chocorepl/chocorepl/session/syntax"
	"github.com/chocorepl/chocorepl/session/value"
)

// Value is any value of the language.
type Value = value.Value

// An Interp holds the definitions of a session and runs its code, on one goroutine at a time.
type Interp struct {
	Options    Options
	Vocabulary *syntax.Vocabulary
	Verbosity  int        // system.verbose
	Rand       *rand.Rand // the source of every random choice
	// ActiveWorlds are those of the active problem, or nil. A search sets them
	// while it runs, so that its choice points restore stored values.
	ActiveWorlds Worlds
	// Synonym, if set, returns the builtin that other solvers know by a word, or "".
	Synonym func(word string) string
	// KeepStacks makes each error keep the calls that were in progress, with their locals.
	KeepStacks bool

	shielding bool // a teacher's form is being compiled

	library library
	namespace
	states    []any
	ownWorlds plainWorlds
	output    io.Writer
	serial    int   // numbers objects and definitions
	caught    Value // the last exception
	decoded   decodedText
	ints      value.Ints
	relations map[*value.Table]*relation
	worldID   worldID
	vacuous   vacuous
	observer  Observer

	bridge
	callState
	watch watch
}

// A callState is the part of the state that follows the calls in progress.
type callState struct {
	calls    []*Call // kept for reuse
	args     []Value // the arguments of the calls in progress
	heaviest int     // the most weight that the stack can bear
	left     Value   // the value of the break under way
	registers
}

// Registers are what must be put back when a panic cuts the calls short.
type registers struct {
	frame   []Value  // the local variables of the running body
	depth   int      // calls in progress
	machine *machine // the one that is running
	weight  int      // estimates the Go stack in use
}

// New returns an interpreter that knows the given builtins.
func New(opts Options, topics ...Topic) *Interp {
	opts.fillDefaults()
	in := &Interp{
		Options:    opts,
		Vocabulary: syntax.NewVocabulary(),
		namespace:  newNamespace(),
		relations:  map[*value.Table]*relation{},
		bridge:     newBridge(),
		output:     opts.Out,
	}
	in.machine = &machine{}
	in.watch.ctx = context.Background()
	in.heaviest = int(min(uint64(opts.Limits.Calls)*weightPerCall, opts.Limits.MemoryBytes/bytesPerWeight))
	in.Seed(opts.Seed)
	in.install(topics)
	return in
}

// Seed restarts the random numbers.
func (in *Interp) Seed(seed int64) { in.Rand = rand.New(rand.NewPCG(uint64(seed), 1)) }

// State returns the session's one value of type T, which starts as the zero T.
// Builtins keep their state there.
func State[T any](in *Interp) *T {
	for _, state := range in.states {
		if state, ok := state.(*T); ok {
			return state
		}
	}
	state := new(T)
	in.states = append(in.states, state)
	return state
}

// Eval runs a top-level form and returns its value.
func (in *Interp) Eval(ctx context.Context, form syntax.Form) (Value, error) {
	return in.topLevel(ctx, form, (*compiler).shown)
}

// Run is Eval for a form whose value the user will not see, and warns if that makes it pointless.
func (in *Interp) Run(ctx context.Context, form syntax.Form) (Value, error) {
	return in.topLevel(ctx, form, (*compiler).dropped)
}

func (in *Interp) topLevel(ctx context.Context, form syntax.Form, compile func(*compiler, syntax.Node) stmt) (v Value, err error) {
	err = in.Guard(ctx, func() error {
		c := newCompiler(in)
		run := compile(c, form.Node)
		in.frame = make([]Value, c.slots)
		in.weight += c.weight
		v, err = in.loopResult(run())
		return err
	})
	return v, in.locate(err, form.Span)
}

// Guard runs work, which may call back into the language, under a context. It
// turns a panic into an error and leaves the interpreter usable.
func (in *Interp) Guard(ctx context.Context, work func() error) (err error) {
	saved, args := in.registers, len(in.args)
	defer in.watch.start(in.Polled(ctx))()
	defer func() {
		if r := recover(); r != nil {
			err = panicError(r)
		}
		in.registers, in.args = saved, in.args[:args]
	}()
	if err := in.interrupted(); err != nil {
		return err
	}
	return work()
}

// Context is that of the form being run. Long work calls its Err every so many steps, or else calls Poll.
func (in *Interp) Context() context.Context { return in.watch.ctx }
