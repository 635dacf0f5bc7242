package builtins

import (
	"github.com/chocorepl/chocorepl/builtins/checks"
	"github.com/chocorepl/chocorepl/builtins/inspect"
	"github.com/chocorepl/chocorepl/builtins/library"
	"github.com/chocorepl/chocorepl/builtins/modelling"
	"github.com/chocorepl/chocorepl/builtins/saving"
	"github.com/chocorepl/chocorepl/builtins/solving"
	"github.com/chocorepl/chocorepl/session"
	"github.com/chocorepl/chocorepl/session/eval"
)

// NewSession starts a session that knows every builtin.
func NewSession(opts session.Options) *session.Session { return session.New(opts, topics()...) }

// topics lists the library in the order of the reference page. Where two
// signatures fit equally, as on an empty list, the earlier one wins.
func topics() []eval.Topic {
	return []eval.Topic{
		library.NumbersTopic,
		library.LogicTopic,
		library.ListsTopic,
		library.CollectionsTopic,
		library.StringsTopic,
		library.ReshapingTopic,
		library.ObjectsTopic,
		library.PrintingTopic,
		library.FilesTopic,
		library.DataTopic,
		library.WorldsTopic,
		library.SystemTopic,
		library.ToplevelTopic,
		modelling.ProblemsTopic,
		modelling.IntVarsTopic,
		modelling.SetVarsTopic,
		modelling.TermsTopic,
		modelling.ConstraintsTopic,
		modelling.GlobalConstraintsTopic,
		modelling.RelationsTopic,
		modelling.LabelsTopic,
		modelling.PropagationTopic,
		modelling.SubclassingTopic,
		modelling.OwnChangesTopic,
		modelling.QuestionsTopic,
		modelling.MatricesTopic,
		solving.SearchTopic,
		solving.ResultsTopic,
		solving.BranchingsTopic,
		solving.HeuristicsTopic,
		solving.LocalSearchTopic,
		solving.TracingTopic,
		inspect.SteppingTopic,
		inspect.AskingTopic,
		inspect.ExplainingTopic,
		modelling.UndoTopic,
		saving.SavingTopic,
		inspect.ShowTopic,
		solving.MiniZincTopic,
		checks.Topic,
	}
}
