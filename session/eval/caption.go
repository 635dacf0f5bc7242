package eval

import "github.com/chocorepl/chocorepl/session/value"

// A Caption is what the prompt shows of a builtin's result, if that turns out to be the value of a form.
type Caption struct {
	Of      *value.List
	Display func() Display
	Summary string // stands for the value, if its text would be long
}

// SetCaption offers a caption, in place of any earlier one.
func (in *Interp) SetCaption(c Caption) { *State[Caption](in) = c }

// TakeCaption forgets the caption on offer, and returns it if it is that of v.
func (in *Interp) TakeCaption(v Value) (c Caption, found bool) {
	c = *State[Caption](in)
	in.SetCaption(Caption{})
	list, isList := v.(*value.List)
	return c, isList && list == c.Of
}
