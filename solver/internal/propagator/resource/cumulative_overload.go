package resource

import (
	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/propagator/internal/toolkit"
)

// overloadCheck looks for a window of time whose tasks need more energy (height times
// duration) than the resource has there. It is the check of Wolf and Schrader (2005), and
// also counts the compulsory parts that reach into the window (Vilím, 2011).
type overloadCheck struct {
	toolkit.Allowance
	byStart, byEnd []toolkit.Ranked
	leaf           []int // by task
	free           []int // by step of the profile: see sumFreeEnergy
	tree           thetaTree
}

// Up to this capacity, no energy comes near 64 bits.
const overloadMaxCapacity = 1 << 27

func newOverloadCheck(n int) overloadCheck {
	return overloadCheck{byStart: toolkit.Unsorted(n), byEnd: toolkit.Unsorted(n), leaf: make([]int, n)}
}

func (c *cumulative) checkOverload(e *engine.Engine) bool {
	o := &c.overload
	if c.limit > overloadMaxCapacity || !o.Grant() {
		return true
	}
	from, to, found := c.findOverload()
	if !found {
		return e.Spend(len(c.tasks))
	}
	o.Reward()
	return e.Fail(c.note(e, overloaded, -1, from, to))
}

// findOverload measures time by the energy that the profile leaves free, which turns the
// tasks' other parts into jobs on one machine. They are added by latest end.
func (c *cumulative) findOverload() (from, to int, found bool) {
	o := &c.overload
	c.sortForOverload()
	c.sumFreeEnergy()
	o.tree.reset(len(c.tasks))
	for _, last := range o.byEnd {
		t := &c.tasks[last.Index]
		energy := t.demand * (t.length - (t.part.to - t.part.from))
		if energy == 0 {
			continue
		}
		o.tree.set(o.leaf[last.Index], thetaNode{energy, c.freeEnergyBefore(t.earliest) + energy})
		if o.tree.end() > c.freeEnergyBefore(last.Value) {
			return o.byStart[o.tree.firstCritical()].Value, last.Value, true
		}
	}
	return 0, 0, false
}

func (c *cumulative) sortForOverload() {
	o := &c.overload
	for k := range c.tasks {
		o.byStart[k].Value = c.tasks[o.byStart[k].Index].earliest
		t := &c.tasks[o.byEnd[k].Index]
		o.byEnd[k].Value = t.latest + t.length
	}
	toolkit.SortRanked(o.byStart)
	toolkit.SortRanked(o.byEnd)
	for k, t := range o.byStart {
		o.leaf[t.Index] = k
	}
}

// sumFreeEnergy counts so that the free energy before a time in step k is free[k] + time × the step's room.
func (c *cumulative) sumFreeEnergy() {
	o, steps := &c.overload, c.profile.steps
	o.free = append(o.free[:0], 0)
	for k := 1; k < len(steps)-1; k++ {
		o.free = append(o.free, o.free[k-1]+steps[k].time*steps[k].change)
	}
}

func (c *cumulative) freeEnergyBefore(time int) int {
	k := c.profile.stepAt(time)
	return c.overload.free[k] + time*(c.limit-c.profile.steps[k].height)
}
