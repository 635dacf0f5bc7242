package builtins

import (
	"github.com/chocorepl/chocorepl/session"
	"github.com/chocorepl/chocorepl/session/eval"
)

type call = eval.Call

// NewSession starts a session that knows every builtin.
func NewSession(opts session.Options) *session.Session { return session.New(opts, topics()...) }

// topics lists the library in the order of the reference page. Where two
// signatures fit equally, as on an empty list, the earlier one wins.
func topics() []eval.Topic {
	return []eval.Topic{
		NumbersTopic,
		LogicTopic,
		ListsTopic,
		CollectionsTopic,
		StringsTopic,
		ObjectsTopic,
		PrintingTopic,
		FilesTopic,
		WorldsTopic,
		SystemTopic,
		ProblemsTopic,
		IntVarsTopic,
		SetVarsTopic,
		TermsTopic,
		ConstraintsTopic,
		GlobalConstraintsTopic,
		RelationsTopic,
		PropagationTopic,
		SearchTopic,
		ResultsTopic,
		BranchingsTopic,
		HeuristicsTopic,
		LocalSearchTopic,
		TracingTopic,
		SteppingTopic,
		AskingTopic,
		UndoTopic,
		SavingTopic,
		ShowTopic,
		MiniZincTopic,
	}
}
