package engine

// EventsAt returns the kinds of change at a position of the trail: none if it only records an atom.
func (e *Engine) EventsAt(position int) Events { return e.trail[position].events }

// StartsFixing reports whether the event at a position is the first half of one change that
// fixed its variable, as when x = v moves both bounds.
func (e *Engine) StartsFixing(position int) bool {
	if position+1 >= len(e.trail) {
		return false
	}
	first, second := &e.trail[position], &e.trail[position+1]
	if second.events&Fixed == 0 || second.atom.Var() != first.atom.Var() {
		return false
	}
	cause := e.CauseAt(position + 1).Prop
	return cause == Domain || cause == Unrecorded && first.events&MinRose != 0 && second.events&MaxFell != 0
}
