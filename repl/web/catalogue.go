package web

import (
	"context"
	"io/fs"
	"strings"
	"testing/fstest"

	"github.com/chocorepl/chocorepl/repl/course"
	"github.com/chocorepl/chocorepl/repl/toplevel"
	"github.com/chocorepl/chocorepl/scripts"
	"github.com/chocorepl/chocorepl/session"
)

// This file connects the course to the page.

const (
	progressFile      = "progress"
	assignmentCommand = "assignments"
)

// courseOf returns a teacher's files, or the built-in course if there are none.
func courseOf(contents map[string][]byte) fs.FS {
	if contents == nil {
		return scripts.Files
	}
	folder := fstest.MapFS{}
	for name, data := range contents {
		folder[name] = &fstest.MapFile{Data: data}
	}
	return folder
}

func (e *engine) courseCommands() []toplevel.Command {
	commands := course.Commands(course.Options{Course: e.course, Progress: e.progressFiles, ProgressPath: progressFile})
	for i, c := range commands {
		if c.Name == assignmentCommand {
			commands[i].Run = func(top *toplevel.Toplevel, ctx context.Context, name string) error {
				e.stating = true
				defer func() { e.stating = false }()
				err := c.Run(top, ctx, name)
				if err == nil && name != "" && top.Activity() == nil {
					e.saved.noteAssignment(top, name)
				}
				return err
			}
		}
	}
	return commands
}

// A catalogue is what the page's menus offer.
type catalogue struct {
	Lessons     []offer `json:"lessons"`
	Examples    []offer `json:"examples"`
	Assignments []offer `json:"assignments"`
}

type offer struct {
	Name   string `json:"name"`
	Title  string `json:"title"`
	Form   string `json:"form,omitempty"`   // what a click on it types
	Script string `json:"script,omitempty"` // what it opens in the editor
}

func (e *engine) catalogue() (c catalogue) {
	c.Examples = e.examples()
	offered, err := course.OpenFS(e.course)
	if err != nil { // the site's build has read it, and the commands would report it
		return c
	}
	for _, l := range offered.Lessons {
		c.Lessons = append(c.Lessons, offer{Name: l.Name, Title: l.Title, Form: ":tutorial " + l.Name})
	}
	for _, a := range offered.Assignments {
		c.Assignments = append(c.Assignments, offer{a.Name, a.Title, ":" + assignmentCommand + " " + a.Name, "// " + a.Title + "\n\n"})
	}
	return c
}

// examples offers the scripts at the root of the course, or else the built-in ones.
func (e *engine) examples() (offers []offer) {
	folder := e.course
	paths, _ := fs.Glob(folder, "*.choco") // the pattern is right
	if len(paths) == 0 {
		folder = scripts.Files
		paths, _ = fs.Glob(folder, "*.choco")
	}
	for _, path := range paths {
		data, _ := fs.ReadFile(folder, path) // it is in memory
		o := offer{Name: strings.TrimSuffix(path, ".choco"), Script: session.Decode(data)}
		first, _, _ := strings.Cut(o.Script, "\n")
		if title, isComment := strings.CutPrefix(first, "//"); isComment {
			o.Title = strings.Trim(title, ". ")
		}
		offers = append(offers, o)
	}
	return offers
}
