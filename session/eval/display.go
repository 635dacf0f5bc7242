package eval

import (
	"github.com/chocorepl/chocorepl/session/value"
)

// Screen tells what the current output is like: its columns, or 0 if they are not known, and whether it takes colour.
func (in *Interp) Screen() (width int, colour bool) {
	if in.Output() != in.Options.Out { // a file or a string
		return 0, false
	}
	if in.Options.Width != nil {
		width = in.Options.Width()
	}
	return width, in.Options.Colour
}

// A Display is a table, a board, a chart, a tree or a proof. The front end chooses how it is drawn,
// and in each form the user's text stays text.
type Display interface {
	// Text returns whole lines for a terminal of so many columns, where 0 is a pipe.
	Text(width int, colour bool) string
	// HTML returns one element. It holds no script and no style, only classes.
	HTML() string
	// SVG returns a picture that can stand alone.
	SVG() string
}

// Show hands a display to the front end. It prints the text instead if the front end takes no
// displays, or if the program has sent its output to a file or a string.
func (in *Interp) Show(d Display) error {
	if in.Options.OnDisplay != nil && in.Output() == in.Options.Out {
		return in.Options.OnDisplay(d)
	}
	return in.Print(d.Text(in.Screen()))
}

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
