package search

// pace tells whether a figure that rises with work is on its way to a target.
type pace struct {
	old, recent, now sample // the first two are taken each time that the work doubles
}

type sample struct {
	work  int64
	value float64
}

func (p *pace) note(work int64, value float64) {
	p.now = sample{work, value}
	if work >= 2*p.recent.work {
		p.old, p.recent = p.recent, p.now
	}
}

// reaches reports whether, at its recent rate, the figure would get there within some times
// the work done so far. The first turn is left out, since it makes the easy gains.
func (p *pace) reaches(target, times float64) bool {
	if p.old.work == 0 {
		return false
	}
	rate := (p.now.value - p.old.value) / float64(p.now.work-p.old.work)
	return p.now.value+rate*times*float64(p.now.work) > target
}
