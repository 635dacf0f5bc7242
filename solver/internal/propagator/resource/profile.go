package resource

import (
	"math"
	"slices"
)

// profileStep is a time at which compulsory parts begin or end.
type profileStep struct {
	time   int
	change int // of the height
	parts  int // how many begin or end here
	height int // from this time to the next step's
}

// resourceProfile is the use of a resource over time. Its first and last steps stand
// before and after any task. The same parts cover the whole of a step.
type resourceProfile struct {
	steps []profileStep
	peak  int  // the index of the highest step
	stale bool // the heights and the peak wait for sumUp
}

func newResourceProfile() resourceProfile {
	return resourceProfile{steps: []profileStep{{time: math.MinInt64 / 2}, {time: math.MaxInt64 / 2}}}
}

// stepAt returns the index of the step that covers a time.
func (p *resourceProfile) stepAt(time int) int {
	steps, i := p.steps, 0
	for n := len(steps); n > 1; n -= n / 2 {
		// The shift gives a mask, and so spares a branch that cannot be predicted.
		i += n / 2 & ((steps[i+n/2].time - time - 1) >> 63)
	}
	return i
}

// shift counts one more part (count 1) or one less (count -1) that changes the height at a time.
func (p *resourceProfile) shift(time, change, count int) {
	i := p.stepAt(time)
	if p.steps[i].time != time {
		i++
		p.steps = append(p.steps, profileStep{})
		copy(p.steps[i+1:], p.steps[i:])
		p.steps[i] = profileStep{time: time}
	}
	step := &p.steps[i]
	step.change += count * change
	step.parts += count
	if step.parts == 0 {
		p.steps = slices.Delete(p.steps, i, i+1)
	}
}

// profilePart is a use of the resource from one time up to, but without, another.
// The zero value is no use.
type profilePart struct{ from, to, height int }

// replace changes one part into another.
func (p *resourceProfile) replace(old, part profilePart) {
	p.stale = true
	p.moveEdge(old.from, old.height, part.from, part.height)
	p.moveEdge(old.to, -old.height, part.to, -part.height)
}

func (p *resourceProfile) moveEdge(oldTime, oldChange, time, change int) {
	if oldTime == time && oldChange == change {
		return
	}
	if oldChange != 0 {
		p.shift(oldTime, oldChange, -1)
	}
	if change != 0 {
		p.shift(time, change, 1)
	}
}

func (p *resourceProfile) sumUp() {
	height, highest, peak := 0, 0, 0
	for i := range p.steps {
		step := &p.steps[i]
		height += step.change
		step.height = height
		if height > highest {
			highest, peak = height, i
		}
	}
	p.peak, p.stale = peak, false
}
