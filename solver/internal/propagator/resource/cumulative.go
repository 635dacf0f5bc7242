package resource

import (
	"math"

	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/propagator/internal/toolkit"
)

// cumulativeTask is a task as the last run saw it: at its least duration and height.
type cumulativeTask struct {
	start, duration, height engine.Var
	flexible                bool // its duration or height is not a constant
	unchecked               bool // it changed since it was last fitted to the profile
	earliest, latest        int  // the bounds of its start
	length, demand          int
	part                    profilePart // where it runs wherever it starts
}

// cumulative keeps the total height of the tasks that run at any time within a capacity.
//
// It works by time-tabling: the compulsory parts of the tasks add up to a profile, and no
// task may start or end where the profile leaves it no room. The profile is a function of
// the tasks as last seen, so each run mends it where they differ, after backtracking too.
type cumulative struct {
	tasks    []cumulativeTask
	capacity engine.Var
	limit    int // the maximum of capacity, as last seen
	profile  resourceProfile
	// The profile has risen between these times since all tasks were last fitted to it.
	risenFrom, risenTo int
	overload           overloadCheck
	notes              toolkit.Notebook[cumulativeNote]
	shares             []cumulativeShare
}

// NewCumulative returns the propagator of: at any time, the heights of the running tasks
// add up to at most capacity. Durations, heights and the capacity are at least 0.
func NewCumulative(e *engine.Engine, starts, durations, heights []engine.Var, capacity engine.Var) engine.Propagator {
	c := &cumulative{capacity: capacity, profile: newResourceProfile()}
	for i, start := range starts {
		minLength, maxLength := e.Declared(durations[i])
		minDemand, maxDemand := e.Declared(heights[i])
		if minLength >= 0 && minDemand >= 0 && (maxLength == 0 || maxDemand == 0) {
			continue
		}
		c.tasks = append(c.tasks, cumulativeTask{
			start: start, duration: durations[i], height: heights[i], earliest: math.MinInt,
			flexible: minLength != maxLength || minDemand != maxDemand || minLength < 0 || minDemand < 0,
		})
	}
	c.overload = newOverloadCheck(len(c.tasks))
	return c
}

func (c *cumulative) Subscribe(s *engine.Subscriber) {
	for i := range c.tasks {
		t := &c.tasks[i]
		s.On(t.start, engine.Bounds)
		s.On(t.duration, engine.MinRose)
		s.On(t.height, engine.MinRose)
	}
	s.On(c.capacity, engine.MaxFell)
	s.Cost(engine.Quadratic)
}

func (c *cumulative) Propagate(e *engine.Engine) bool {
	events := e.TrailLength()
	if !c.updateProfile(e) || !c.boundCapacity(e) || !c.fitTasks(e) {
		return false
	}
	// After a change this propagator runs again, so the dearer check can wait.
	return e.TrailLength() > events || c.checkOverload(e)
}

func (c *cumulative) updateProfile(e *engine.Engine) bool {
	if limit := e.Max(c.capacity); limit != c.limit {
		c.limit, c.risenFrom, c.risenTo = limit, math.MinInt, math.MaxInt
	}
	for i := range c.tasks {
		t := &c.tasks[i]
		earliest, latest := e.Min(t.start), e.Max(t.start)
		if earliest == t.earliest && latest == t.latest && !t.flexible {
			continue
		}
		t.earliest, t.latest, t.unchecked = earliest, latest, true
		t.length, t.demand = max(e.Min(t.duration), 0), max(e.Min(t.height), 0)
		var part profilePart
		if latest < earliest+t.length && t.demand > 0 {
			part = profilePart{latest, earliest + t.length, t.demand}
		}
		if part != t.part {
			c.profile.replace(t.part, part)
			t.part = part
			if part.height > 0 {
				c.risenFrom, c.risenTo = min(c.risenFrom, part.from), max(c.risenTo, part.to)
			}
			if !e.Spend(len(c.profile.steps) / 64) {
				return false
			}
		}
	}
	if c.profile.stale {
		c.profile.sumUp()
	}
	return e.Spend(len(c.tasks) / 8)
}

func (c *cumulative) boundCapacity(e *engine.Engine) bool {
	peak := c.profile.steps[c.profile.peak]
	if peak.height <= e.Min(c.capacity) {
		return true
	}
	if peak.height == 0 {
		return e.SetMin(c.capacity, 0, e.Because())
	}
	middle := peak.time + (c.profile.steps[c.profile.peak+1].time-peak.time)/2
	return e.SetMin(c.capacity, peak.height, c.note(e, raisedCapacity, -1, middle, middle+1))
}

func (c *cumulative) fitTasks(e *engine.Engine) bool {
	spare := c.limit - c.profile.steps[c.profile.peak].height
	from, to := c.risenFrom, c.risenTo
	for i := range c.tasks {
		t := &c.tasks[i]
		if t.flexible && !c.fitShape(e, i) {
			return false
		}
		if t.earliest == t.latest || t.demand <= spare || t.length == 0 {
			continue
		}
		if (t.unchecked || t.earliest < to && t.earliest+t.length > from) && !c.pushLater(e, i) {
			return false
		}
		if (t.unchecked || t.latest < to && t.latest+t.length > from) && !c.pushEarlier(e, i) {
			return false
		}
		// A task that moved may be back here after backtracking, before any run has seen it move.
		t.unchecked = e.Min(t.start) != t.earliest || e.Max(t.start) != t.latest
		if !e.Spend(len(c.profile.steps) / 64) {
			return false
		}
	}
	c.risenFrom, c.risenTo = math.MaxInt, math.MinInt
	return true
}

// owns reports whether the task's own compulsory part is counted in a step.
func (t *cumulativeTask) owns(step *profileStep) bool {
	return t.part.from <= step.time && step.time < t.part.to
}

// maxPointwiseSteps bounds how many moves, each with a single time for its reason, take a
// task over one step of the profile. A longer way is one move with a weaker reason.
const maxPointwiseSteps = 8

// pushLater moves the earliest start of a task past the steps that leave it no room.
func (c *cumulative) pushLater(e *engine.Engine, i int) bool {
	t, steps := &c.tasks[i], c.profile.steps
	start, room := t.earliest, c.limit-t.demand
	if room < 0 {
		return e.Fail(c.note(e, tooHigh, i, 0, 0))
	}
	for k := c.profile.stepAt(start); steps[k].time < start+t.length && start <= t.latest; k++ {
		if steps[k].height <= room || t.owns(&steps[k]) {
			continue
		}
		end := steps[k+1].time
		for e.Recording() && start < end {
			point := min(end, start+t.length) - 1
			if end-start <= maxPointwiseSteps*t.length {
				start = point + 1
			} else {
				start = end
			}
			if !e.SetMin(t.start, start, c.note(e, pushedLater, i, point, start)) {
				return false
			}
		}
		start = end
	}
	return e.SetMin(t.start, start, engine.Default) // with no reason to give, one move is enough
}

// pushEarlier is the mirror of pushLater.
func (c *cumulative) pushEarlier(e *engine.Engine, i int) bool {
	t, steps := &c.tasks[i], c.profile.steps
	end, room := t.latest+t.length, c.limit-t.demand
	if room < 0 {
		return e.Fail(c.note(e, tooHigh, i, 0, 0))
	}
	for k := c.profile.stepAt(end - 1); k > 0 && steps[k+1].time > end-t.length && end-t.length >= t.earliest; k-- {
		if steps[k].height <= room || t.owns(&steps[k]) {
			continue
		}
		begin := steps[k].time
		for e.Recording() && end > begin {
			point := max(begin, end-t.length)
			if end-begin <= maxPointwiseSteps*t.length {
				end = point
			} else {
				end = begin
			}
			if !e.SetMax(t.start, end-t.length, c.note(e, pushedEarlier, i, end, point+1)) {
				return false
			}
		}
		end = begin
	}
	return e.SetMax(t.start, end-t.length, engine.Default)
}

// fitShape bounds the duration and the height of a task.
func (c *cumulative) fitShape(e *engine.Engine, i int) bool {
	t := &c.tasks[i]
	for _, x := range [...]engine.Var{t.duration, t.height} {
		if e.Min(x) < 0 && !e.SetMin(x, 0, e.Because()) {
			return false
		}
	}
	if t.demand > c.limit {
		return e.Max(t.duration) == 0 || e.SetMax(t.duration, 0, c.note(e, tooHigh, i, 0, 0))
	}
	return (t.length == 0 || c.fitHeight(e, i)) && c.fitDuration(e, i)
}

// fitHeight keeps a task that is sure to run within the capacity, and within what the
// others leave of it along its compulsory part.
func (c *cumulative) fitHeight(e *engine.Engine, i int) bool {
	t, steps := &c.tasks[i], c.profile.steps
	runs := engine.Ge(t.duration, 1)
	if t.demand > e.Min(c.capacity) && !e.SetMin(c.capacity, t.demand, e.Because(runs, engine.Ge(t.height, t.demand))) {
		return false
	}
	if e.Max(t.height) > c.limit && !e.SetMax(t.height, c.limit, e.Because(runs, engine.Le(c.capacity, c.limit))) {
		return false
	}
	if e.Max(t.height) == t.demand {
		return true
	}
	end := t.earliest + t.length
	for k := c.profile.stepAt(t.latest); t.latest < end && steps[k].time < end; k++ {
		room, point := c.limit-steps[k].height+t.demand, max(steps[k].time, t.latest)
		if room < e.Max(t.height) && !e.SetMax(t.height, room, c.note(e, lowered, i, point, point+1)) {
			return false
		}
	}
	return true
}

// fitDuration ends a task before the first time, from its latest start on, that has no room for it.
func (c *cumulative) fitDuration(e *engine.Engine, i int) bool {
	t, steps := &c.tasks[i], c.profile.steps
	if e.Max(t.duration) == t.length {
		return true
	}
	end := t.earliest + e.Max(t.duration)
	for k := c.profile.stepAt(t.latest); t.latest < end && steps[k].time < end; k++ {
		if steps[k].height+t.demand > c.limit && !t.owns(&steps[k]) {
			point := max(steps[k].time, t.latest)
			return e.SetMax(t.duration, point-t.earliest, c.note(e, shortened, i, point, point+1))
		}
	}
	return true
}
