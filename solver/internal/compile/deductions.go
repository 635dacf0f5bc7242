package compile

import (
	"github.com/chocorepl/chocorepl/solver/internal/engine"
	"github.com/chocorepl/chocorepl/solver/internal/model"
)

// Leftovers returns the deductions, in the worlds up to a level, that the posts no longer stand
// behind: those of posts that are passive now and, if some have been loosened, those that they
// would not make again. A deduction whose cause was not recorded may be one, so it counts.
func (p *Program) Leftovers(level int, loosened bool) []model.Constraint {
	e := p.Engine
	end := e.TrailLength()
	if level < e.Level() {
		end = e.LevelStart(level + 1)
	}
	var facts []model.Constraint
	unsure := false // a constraint was wrongly found false; that cannot be given, so all that followed is
	for i := range end {
		who, a := e.CauseAt(i).Prop, e.AtomAt(i)
		theirs := who == engine.Unrecorded || who == engine.Hinted || p.PostOf(who) >= 0 && e.IsPassive(who)
		disowned := unsure || loosened && e.DisownedAt(i)
		if _, isTruth := p.Origin(a.Var()).(model.Constraint); disowned && isTruth {
			unsure = true
			continue
		}
		if !theirs && !disowned || !p.followsOrigin(a.Var()) {
			continue
		}
		if gone := e.RemovedAt(i); a.Relation() == engine.NotEqual && gone.Lo < gone.Hi {
			facts = append(facts, model.Or(p.Describe(engine.Le(a.Var(), gone.Lo-1)), p.Describe(engine.Ge(a.Var(), gone.Hi+1))))
		} else {
			facts = append(facts, p.Describe(a))
		}
	}
	return facts
}

// followsOrigin reports whether a variable equals what it stands for even while the post
// that it was made for is passive.
func (p *Program) followsOrigin(x engine.Var) bool {
	switch origin := p.Origin(x).(type) {
	case model.Constraint:
		return true
	case *model.Var:
		return p.Var(origin) == x
	case model.Term:
		known, found := p.terms.values[origin]
		return found && known.x == x && len(known.needs) == 0
	default:
		return false
	}
}
