// Package scripts holds the examples, lessons and assignments that are built into chocorepl. It serves
// the program and makes no promise to other importers.
//
// An example is a file NAME.choco whose first line is a comment that says what it does.
// docs/course.md describes lessons and assignments.
package scripts

import (
	"embed"
	"io/fs"
	"path"
	"strings"
)

// Files holds them all, laid out as a course.
//
//go:embed *.choco lessons assignments
var Files embed.FS

// A Script is one of the built-in files.
type Script struct {
	Name  string // what the user calls it
	Path  string // in Files
	Title string // its first line, without the comment mark
	Text  string
}

// Examples lists the examples by name.
func Examples() []Script {
	// The pattern is ours and the files are in memory, so neither call can fail.
	paths, _ := fs.Glob(Files, "*.choco")
	scripts := make([]Script, len(paths))
	for i, p := range paths {
		data, _ := Files.ReadFile(p)
		text := strings.ReplaceAll(string(data), "\r\n", "\n")
		title, _, _ := strings.Cut(text, "\n")
		scripts[i] = Script{
			Name:  strings.TrimSuffix(path.Base(p), path.Ext(p)),
			Path:  p,
			Title: strings.Trim(title, "/;. "),
			Text:  text,
		}
	}
	return scripts
}
