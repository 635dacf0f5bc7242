// Package course teaches lessons and sets assignments, for any front end. It serves the program
// and makes no promise to other importers. docs/course.md describes the files.
package course

import (
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"

	"github.com/chocorepl/chocorepl/repl/course/mark"
	"github.com/chocorepl/chocorepl/scripts"
	"github.com/chocorepl/chocorepl/session/files"
)

// The names of a course's files.
const (
	lessonsFolder     = "lessons"
	assignmentsFolder = "assignments"
	lessonExtension   = ".lesson"
	statementFile     = "statement.md"
	answerFile        = "answer.choco"
	wrongFolder       = "wrong"
)

// A Course is lessons and assignments, each in the order of their files' names.
type Course struct {
	Lessons     []Lesson
	Assignments []Assignment
	system      files.System
}

// An Assignment is a folder with a script of checks. Package mark runs that.
type Assignment struct {
	Name      string
	Title     string
	Folder    string
	Statement string // in Markdown; may be ""
}

// Script is the path of its checks.
func (a Assignment) Script() string { return filepath.Join(a.Folder, mark.AssignmentFile) }

// BuiltIn returns the course that comes with the program.
func BuiltIn() (*Course, error) { return OpenFS(scripts.Files) }

// OpenFS reads the course at the root of a file system.
func OpenFS(fsys fs.FS) (*Course, error) { return Open(files.ReadOnly(fsys), ".") }

// Open reads a course's folder, a folder of lessons or of assignments, or a single one of these.
func Open(system files.System, path string) (*Course, error) {
	c := &Course{system: system}
	info, err := system.Stat(path)
	switch {
	case err != nil:
		return nil, files.Error("read", path, err)
	case !info.IsDir() && filepath.Base(path) == mark.AssignmentFile:
		err = c.addAssignment(filepath.Dir(path))
	case !info.IsDir():
		err = c.addLesson(path)
	case c.has(filepath.Join(path, mark.AssignmentFile)):
		err = c.addAssignment(path)
	default:
		err = errors.Join(c.addAll(path), c.addAll(filepath.Join(path, lessonsFolder)), c.addAll(filepath.Join(path, assignmentsFolder)))
	}
	if err == nil && len(c.Lessons)+len(c.Assignments) == 0 {
		err = fmt.Errorf("%s holds no lesson (NAME%s) and no assignment (NAME/%s)", path, lessonExtension, mark.AssignmentFile)
	}
	return c, err
}

func (c *Course) has(path string) bool {
	_, err := c.system.Stat(path)
	return err == nil
}

// addAll adds the lessons and the assignments in a folder, which need not exist.
func (c *Course) addAll(folder string) (err error) {
	for _, name := range c.namesIn(folder) {
		switch path := filepath.Join(folder, name); {
		case filepath.Ext(name) == lessonExtension:
			err = errors.Join(err, c.addLesson(path))
		case c.has(filepath.Join(path, mark.AssignmentFile)):
			err = errors.Join(err, c.addAssignment(path))
		}
	}
	return err
}

// namesIn lists a folder without its hidden files, with 2-sets before 10-tours.
func (c *Course) namesIn(folder string) (names []string) {
	entries, _ := c.system.ReadDir(folder) // a missing folder is an empty one
	for _, e := range entries {
		if e.Name()[0] != '.' {
			names = append(names, e.Name())
		}
	}
	slices.SortStableFunc(names, func(a, b string) int { return leadingNumber(a) - leadingNumber(b) })
	return names
}

func leadingNumber(name string) (n int) {
	_, _ = fmt.Sscanf(name, "%9d", &n) // without one it is 0
	return n
}

func (c *Course) addLesson(path string) error {
	text, err := files.Read(c.system, path)
	if err != nil {
		return err
	}
	l, err := parseLesson(path, text)
	if err == nil {
		l.system = c.system
		c.Lessons = append(c.Lessons, l)
	}
	return err
}

func (c *Course) addAssignment(folder string) error {
	a := Assignment{Name: filepath.Base(folder), Folder: folder}
	text, err := files.Read(c.system, a.Script())
	if err != nil {
		return err
	}
	a.Title, err = mark.Heading("assignment", a.Script(), text)
	if err != nil {
		return err
	}
	if statement := filepath.Join(folder, statementFile); c.has(statement) {
		a.Statement, err = files.Read(c.system, statement)
	}
	c.Assignments = append(c.Assignments, a)
	return err
}

// Data returns the files that the students of an assignment can read.
func (c *Course) Data(a Assignment) files.System { return mark.DataBeside(c.system, a.Script()) }

// scriptsIn lists the paths of the scripts in a folder.
func (c *Course) scriptsIn(folder string) (paths []string) {
	for _, name := range c.namesIn(folder) {
		if filepath.Ext(name) == ".choco" {
			paths = append(paths, filepath.Join(folder, name))
		}
	}
	return paths
}
