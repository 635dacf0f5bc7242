package eval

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
