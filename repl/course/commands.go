package course

import (
	"context"
	"fmt"
	"io/fs"
	"slices"
	"strconv"
	"strings"

	"github.com/chocorepl/chocorepl/repl/course/mark"
	"github.com/chocorepl/chocorepl/repl/toplevel"
	"github.com/chocorepl/chocorepl/scripts"
	"github.com/chocorepl/chocorepl/session/files"
)

// Options connect the course to its front end.
type Options struct {
	// Course is the one that the commands offer by name; nil for the built-in one.
	Course fs.FS
	// Progress holds, at ProgressPath, the lessons that were passed; nil to forget them with the run.
	Progress     files.System
	ProgressPath string
}

// Commands returns the commands that the course adds to one toplevel.
func Commands(options Options) []toplevel.Command {
	if options.Course == nil {
		options.Course = scripts.Files
	}
	s := &school{offered: options.Course, progress: progress{options.Progress, options.ProgressPath, map[string]bool{}}, left: map[string]string{}}
	return []toplevel.Command{{
		Name: "tutorial", Argument: "[LESSON]", Doc: "take the lessons, or a teacher's own from a path; :tutorial list names them",
		Choices: s.lessonChoices, Run: s.tutorial,
	}, {
		Name: "assignments", Argument: "[NAME]", Doc: "list the assignments, or read one and get its data",
		Choices: s.assignmentChoices, Run: s.assignments,
	}, {
		Name: "check", Argument: "ASSIGNMENT", Doc: "try the checks of an assignment, a file or a name, on this session",
		Choices: s.assignmentChoices, Run: s.check,
	}}
}

// A school is what outlasts one command.
type school struct {
	offered  fs.FS
	progress progress
	left     map[string]string // by the path of a course, the lesson at which the student left it
}

func (s *school) lessonChoices(*toplevel.Toplevel) []string {
	c, _ := OpenFS(s.offered) // the command reports what is wrong with it
	return append(lessonNames(c), "list")
}

func (s *school) assignmentChoices(*toplevel.Toplevel) []string {
	c, _ := OpenFS(s.offered) // as above
	return assignmentNames(c)
}

func lessonNames(c *Course) (names []string) {
	for i := 0; c != nil && i < len(c.Lessons); i++ {
		names = append(names, c.Lessons[i].Name)
	}
	return names
}

func assignmentNames(c *Course) (names []string) {
	for i := 0; c != nil && i < len(c.Assignments); i++ {
		names = append(names, c.Assignments[i].Name)
	}
	return names
}

// tutorial takes a lesson of the offered course, or a path that a lesson may follow.
func (s *school) tutorial(top *toplevel.Toplevel, ctx context.Context, argument string) error {
	c, err := OpenFS(s.offered)
	if err != nil {
		return err
	}
	path, choice := "", argument
	if argument != "" && argument != "list" && findLesson(c, argument) < 0 {
		path, choice = splitPath(top.Files(), argument)
	}
	if path != "" {
		c, err = Open(top.Files(), path)
	}
	switch {
	case err != nil:
		return err
	case len(c.Lessons) == 0:
		return fmt.Errorf("the course has no lesson; a lesson is a file NAME%s", lessonExtension)
	}
	_ = s.progress.read() // passing a lesson reports it
	if choice == "list" {
		s.listLessons(top, c)
		return nil
	}
	first := findLesson(c, choice)
	if choice == "" {
		first = s.nextLesson(c, path)
	}
	if first < 0 {
		return toplevel.Unknown("lesson", choice, lessonNames(c), strings.Join(strings.Fields(":tutorial "+path+" list names them"), " "))
	}
	return s.begin(ctx, top, c, path, first)
}

// splitPath reads "PATH" or "PATH LESSON". What is neither, and does not look like a path, is all a lesson's name.
func splitPath(system files.System, argument string) (path, choice string) {
	if _, err := system.Stat(argument); err == nil {
		return argument, ""
	}
	if i := strings.LastIndexByte(argument, ' '); i > 0 {
		path := strings.Trim(argument[:i], `"' `)
		if _, err := system.Stat(path); err == nil {
			return path, argument[i+1:]
		}
	}
	if strings.ContainsAny(argument, `./\`) {
		return argument, ""
	}
	return "", argument
}

// findLesson takes a name, a number or a word of a title, and gives -1 for none.
func findLesson(c *Course, choice string) int {
	if n, err := strconv.Atoi(choice); err == nil && n >= 1 && n <= len(c.Lessons) {
		return n - 1
	}
	if i := slices.Index(lessonNames(c), choice); i >= 0 {
		return i
	}
	return slices.IndexFunc(c.Lessons, func(l Lesson) bool { return slices.Contains(strings.Fields(l.Title), choice) })
}

// nextLesson is the one that the student left in this run, or else the first that they have not passed.
func (s *school) nextLesson(c *Course, path string) int {
	if i := slices.IndexFunc(c.Lessons, func(l Lesson) bool { return l.Path == s.left[path] }); i >= 0 {
		return i
	}
	return max(0, slices.IndexFunc(c.Lessons, func(l Lesson) bool { return !s.progress.passed[l.key()] }))
}

func (s *school) listLessons(top *toplevel.Toplevel, c *Course) {
	var rows [][]string
	for i, l := range c.Lessons {
		rows = append(rows, []string{strconv.Itoa(i + 1), l.Name, l.Title, ""})
		if s.progress.passed[l.key()] {
			rows[i][3] = "yes"
		}
	}
	top.List([]string{"lesson", "name", "subject", "passed"}, rows)
}

func (s *school) assignments(top *toplevel.Toplevel, _ context.Context, name string) error {
	c, err := OpenFS(s.offered)
	if err != nil {
		return err
	}
	if name == "" {
		var rows [][]string
		for _, a := range c.Assignments {
			rows = append(rows, []string{a.Name, a.Title})
		}
		top.List([]string{"assignment", "subject"}, rows)
		top.Notef(":assignments NAME states one.")
		return nil
	}
	i := slices.Index(assignmentNames(c), name)
	if i < 0 {
		return toplevel.Unknown("assignment", name, assignmentNames(c), ":assignments names them")
	}
	top.Show(toplevel.Message{Kind: toplevel.Help, Text: c.Assignments[i].Statement})
	top.UseFiles(mark.WithData(top.Files(), c.Data(c.Assignments[i])))
	top.Notef("\nIts data files can now be read here. :check %s tries your answer.", name)
	return nil
}

// check marks a copy of the session, by the visible checks of an assignment.
func (s *school) check(top *toplevel.Toplevel, ctx context.Context, name string) error {
	system, path, err := s.findAssignment(top, name)
	if err != nil {
		return err
	}
	frontEnd := top.Session().Interp().Options
	whole, err := mark.Load(top.Session().Interp().Polled(ctx), system, path)
	if err != nil {
		return err
	}
	a, own := whole.Visible(), mark.WithData(frontEnd.Files, mark.DataBeside(system, whole.Path))
	marker := mark.Marker{Assignment: a, Start: mark.InProcess(own, frontEnd), Timeout: mark.DefaultTimeout, Poll: frontEnd.Poll}
	report, err := marker.Mark(ctx, mark.Journal(top.Journal()))
	if err != nil {
		return err
	}
	report.Submission = whole.Title
	if report.Passed() {
		report.Notes = nil // on a replay that could not write files, for instance
	}
	top.Show(toplevel.Message{Kind: toplevel.Help, Text: report.Text()})
	if hidden := len(whole.Checks) - len(a.Checks); hidden > 0 {
		top.Notef("Hidden checks, which were not run: %d.", hidden)
	}
	return nil
}

// findAssignment takes a file or a folder, or else the name of an assignment of the offered course.
func (s *school) findAssignment(top *toplevel.Toplevel, name string) (system files.System, path string, err error) {
	if name == "" {
		return nil, "", fmt.Errorf(":check needs an assignment, as in :check %s; :assignments lists the built-in ones", mark.AssignmentFile)
	}
	c, _ := OpenFS(s.offered) // a file needs none of it
	i := slices.Index(assignmentNames(c), name)
	if own, err := Open(top.Files(), name); i < 0 || err == nil && len(own.Assignments) == 1 {
		return top.Files(), name, nil
	}
	return c.system, c.Assignments[i].Script(), nil
}
