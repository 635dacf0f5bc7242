package web

import "github.com/chocorepl/chocorepl/repl/toplevel"

// This file is what the page and the engine say to each other, as JSON. page/src/protocol.ts has the
// same types. Offsets count UTF-16 units, as JavaScript does.

// A request comes from the page. One with an ID gets a reply.
type request struct {
	ID int    `json:"id"`
	Op string `json:"op"`

	Text   string `json:"text"`
	Cursor int    `json:"cursor"`
	Source string `json:"source"` // the file that an entry is from; "" for the prompt
	Line   int    `json:"line"`
	Panel  string `json:"panel"`
	Node   int    `json:"node"`

	Files      map[string][]byte `json:"files"` // nil content removes a file
	Course     map[string][]byte `json:"course"`
	Checkpoint checkpoint        `json:"checkpoint"`
}

// A batch goes to the page.
type batch struct {
	Events []event `json:"events,omitempty"`
	ID     int     `json:"id,omitempty"` // of the request that Reply answers
	Reply  any     `json:"reply,omitempty"`
	Paused bool    `json:"paused,omitempty"` // work goes on at the request "resume"
}

// An event is a toplevel.Message, or of one of the kinds below.
type event struct {
	Kind   toplevel.Kind `json:"kind"`
	Text   string        `json:"text"`
	Number int           `json:"number,omitempty"`
	Prompt string        `json:"prompt,omitempty"`
	Tokens []token       `json:"tokens,omitempty"`
	At     *place        `json:"at,omitempty"`
}

const (
	entryEvent     toplevel.Kind = "entry"     // what the user submitted
	outputEvent    toplevel.Kind = "output"    // printed by a program
	warningEvent   toplevel.Kind = "warning"   // printed on its standard error
	displayEvent   toplevel.Kind = "display"   // the only one whose text is HTML
	statementEvent toplevel.Kind = "statement" // of an assignment, in Markdown
	progressEvent  toplevel.Kind = "progress"  // replaces the one before
	questionEvent  toplevel.Kind = "question"  // a program waits for a line
)

// A span is a stretch of a text.
type span struct {
	From int `json:"from"`
	To   int `json:"to"`
}

type token struct {
	span
	Kind string `json:"kind"`
}

// A place is a span whose offsets count from the start of a line.
type place struct {
	span
	Source string `json:"source"`
	Line   int    `json:"line"`
}

// A state is the reply to a request that may have changed the session.
type state struct {
	Prompt     string            `json:"prompt"`
	Commands   []command         `json:"commands"` // of the lesson or the replay that has the prompt
	Active     bool              `json:"active"`   // there is one
	Problem    string            `json:"problem"`  // a form that gives the active problem, or ""
	Files      map[string][]byte `json:"files"`    // those that programs wrote
	Checkpoint checkpoint        `json:"checkpoint"`
}

type command struct {
	Name string `json:"name"`
	Doc  string `json:"doc"`
}
