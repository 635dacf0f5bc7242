package web

import (
	"github.com/chocorepl/chocorepl/repl/course"
	"github.com/chocorepl/chocorepl/scripts"
)

// A catalogue is what the page's menus offer.
type catalogue struct {
	Lessons     []offer `json:"lessons"`
	Examples    []offer `json:"examples"`
	Assignments []offer `json:"assignments"`
}

type offer struct {
	Name   string `json:"name"`
	Title  string `json:"title"`
	Form   string `json:"form"`             // what a click on it types
	Script string `json:"script,omitempty"` // what it opens in the editor
}

func (e *engine) catalogue() (c catalogue) {
	builtIn, _ := course.BuiltIn() // a test reads it
	for _, l := range builtIn.Lessons {
		c.Lessons = append(c.Lessons, offer{Name: l.Name, Title: l.Title, Form: ":tutorial " + l.Name})
	}
	for _, s := range scripts.Examples() {
		c.Examples = append(c.Examples, offer{s.Name, s.Title, ":examples " + s.Name, s.Text})
	}
	return c
}
