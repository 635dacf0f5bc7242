package search

import "math/rand/v2"

// This file has the measures by which strategies judge how they are doing.

// arm is one of several things to try, with how it has fared.
type arm struct {
	tries   int
	success float64 // recent averages, for one try
	work    float64
}

// These are first guesses, which trials gave no reason to change.
const (
	memory = 0.9  // of the averages
	hope   = 0.02 // the success that any arm is credited with
)

func newArms(n int) []arm {
	arms := make([]arm, n)
	for i := range arms {
		arms[i] = arm{success: 1, work: 1}
	}
	return arms
}

// draw returns the index of an arm, so that each gets a part of the work that follows its success.
func draw(arms []arm, random *rand.Rand) (chosen int) {
	total := 0.0
	for i, a := range arms {
		weight := (a.success + hope) / a.work
		total += weight
		if random.Float64()*total <= weight {
			chosen = i
		}
	}
	return chosen
}

// note takes in one try. Its success is from 0 to 1.
func (a *arm) note(success float64, work int64) {
	a.tries++
	a.success += (success - a.success) * (1 - memory)
	a.work += (float64(work) - a.work) * max(1-memory, 1/float64(a.tries))
}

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
