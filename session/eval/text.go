package eval

// decodedText is the last string that was indexed, with its characters.
type decodedText struct {
	text  string
	chars []rune
}

// Chars returns the characters of a string, which the caller must not change. It
// remembers the last long one, so that a loop over its positions stays linear.
func (in *Interp) Chars(text string) []rune {
	const short = 64
	if len(text) <= short {
		return []rune(text)
	}
	if text != in.decoded.text {
		in.decoded = decodedText{text, []rune(text)}
	}
	return in.decoded.chars
}
