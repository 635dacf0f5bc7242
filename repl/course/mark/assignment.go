// Package mark runs the checks of an assignment on submissions, and reports the marks.
// It serves the chocorepl program and makes no promise to other importers.
//
// The marker holds the assignment, and a [Student] holds the submission. The student's side gets
// the form of each check and returns plain data, which the marker judges.
package mark

import (
	"context"
	"errors"
	"fmt"
	"path"
	"path/filepath"
	"strings"

	"github.com/chocorepl/chocorepl/builtins"
	"github.com/chocorepl/chocorepl/builtins/checks"
	"github.com/chocorepl/chocorepl/repl/course/compare"
	"github.com/chocorepl/chocorepl/session"
	"github.com/chocorepl/chocorepl/session/files"
	"github.com/chocorepl/chocorepl/solver"
)

// AssignmentFile is the script of an assignment that is a folder.
const AssignmentFile = "assignment.choco"

// An Assignment is the checks that a script has declared. Goroutines may share it.
type Assignment struct {
	Path    string // of the script
	Title   string
	Checks  []*checks.Check
	Origins []session.Form // for each check, the top-level form that declared it
}

// Load runs the script of an assignment, or the one in a folder, and makes sure that its checks can be judged.
func Load(ctx context.Context, system files.System, name string) (*Assignment, error) {
	if info, err := system.Stat(name); err == nil && info.IsDir() {
		name = filepath.Join(name, AssignmentFile)
	}
	s := builtins.NewSession(session.Options{Files: WithData(ReadOnly(system), DataBeside(system, name))})
	name, text, err := s.ReadScript(name)
	if err != nil {
		return nil, err
	}
	title, err := Heading("assignment", name, text)
	if err != nil {
		return nil, err
	}
	a, err := Declare(ctx, s, name, 1, text)
	if err == nil {
		a.Title = title
	}
	return a, err
}

// Declare runs a text that starts on a given line, and returns its checks. The session must run nothing else afterwards.
func Declare(ctx context.Context, s *session.Session, name string, line int, text string) (*Assignment, error) {
	a := &Assignment{Path: name}
	for f, err := range s.Forms(name, line, text) {
		if err == nil {
			err = s.Run(ctx, f)
		}
		if _, exits := errors.AsType[*session.ExitError](err); exits {
			err = fmt.Errorf("%s:%d: an assignment must not call exit", name, f.Line)
		}
		if err != nil {
			return nil, err
		}
		a.Checks = checks.Declared(s.Interp())
		for len(a.Origins) < len(a.Checks) {
			a.Origins = append(a.Origins, f)
		}
	}
	if len(a.Checks) == 0 {
		return nil, fmt.Errorf("%s declares no check; :help marking lists the checks", name)
	}
	for _, c := range a.Checks {
		if c.Model == nil {
			continue
		}
		status, err := compare.Status(ctx, c.Model)
		if status == solver.Infeasible && c.Kind == checks.Solution {
			err = errors.New("its model has no solution, so nobody could pass")
		}
		if err != nil {
			return nil, fmt.Errorf("%s: the check %q is faulty: %w", name, c.Title, err)
		}
	}
	return a, nil
}

// format is the version of assignments and lessons that this program reads.
const format = "1"

// Heading reads the start of an assignment or a lesson: an optional line that states its kind and
// format, then a comment with its title. Without that comment the title is the file's name.
func Heading(kind, name, text string) (title string, err error) {
	first, rest, _ := strings.Cut(text, "\n")
	if version, stated := strings.CutPrefix(first, "// chocorepl "+kind+", format "); stated {
		if strings.TrimSpace(version) != format {
			return "", fmt.Errorf("%s is written for a later version of chocorepl: it has format %s, and this one reads format %s", name, strings.TrimSpace(version), format)
		}
		first, _, _ = strings.Cut(rest, "\n")
	}
	title = strings.Trim(first, "/;. \t")
	if title == "" || !strings.HasPrefix(first, "//") {
		title = strings.TrimSuffix(path.Base(filepath.ToSlash(name)), filepath.Ext(name))
	}
	return title, nil
}

// Visible returns the assignment without its hidden checks.
func (a *Assignment) Visible() *Assignment {
	visible := &Assignment{Path: a.Path, Title: a.Title}
	for i, c := range a.Checks {
		if !c.Hidden {
			visible.Checks, visible.Origins = append(visible.Checks, c), append(visible.Origins, a.Origins[i])
		}
	}
	return visible
}

// Points is what all the checks are worth.
func (a *Assignment) Points() (total float64) {
	for _, c := range a.Checks {
		total += c.Points
	}
	return total
}
