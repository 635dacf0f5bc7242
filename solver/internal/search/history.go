package search

import (
	"slices"
	"time"
)

// History is how an optimiser's best solution and proved bound moved.
type History struct{ Solutions, Bounds []Milestone }

// Milestone is one such move.
type Milestone struct {
	Time  time.Duration
	Value int
	By    string // the strategy
}

// maxMilestones is more than a chart has room for.
const maxMilestones = 1000

// withMilestone adds one to a list. A full list first loses every other.
func withMilestone(list []Milestone, m Milestone) []Milestone {
	if len(list) == maxMilestones {
		for i := range maxMilestones / 2 {
			list[i] = list[2*i]
		}
		list = list[:maxMilestones/2]
	}
	return append(list, m)
}

func (h History) copy() History { return History{slices.Clone(h.Solutions), slices.Clone(h.Bounds)} }
