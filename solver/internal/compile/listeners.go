package compile

import (
	"github.com/chocorepl/chocorepl/solver/internal/custom"
	"github.com/chocorepl/chocorepl/solver/internal/model"
)

// Of returns the program that a global constraint is being posted on.
func Of(b model.Builder) *Program { return b.(builder).Program }

// Agenda returns the calls that wait for the user's own propagators.
func (p *Program) Agenda() *custom.Agenda {
	if p.agenda == nil {
		p.agenda = custom.NewAgenda()
	}
	return p.agenda
}
