package kernel

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/chocorepl/chocorepl/builtins"
	"github.com/chocorepl/chocorepl/repl/course"
	"github.com/chocorepl/chocorepl/session"
)

// courseFolder, beside the notebooks, has what their checks need of a teacher's course.
const courseFolder = "course"

// export writes a notebook for each lesson of the course in a folder, or of the built-in one for "".
func export(ctx context.Context, dir, from string) (done string, err error) {
	c, err := course.BuiltIn()
	if from != "" {
		c, err = course.OpenFS(os.DirFS(from))
	}
	if err != nil {
		return "", fmt.Errorf("in %s: %w", from, err)
	}
	notebooks := map[string]object{}
	for i, l := range c.Lessons {
		source := l.Name
		if from != "" {
			source = path.Join(courseFolder, filepath.ToSlash(l.Path))
		}
		file := filepath.Join(dir, fmt.Sprintf("%02d-%s.ipynb", i+1, l.Name))
		if _, err := os.Lstat(file); !errors.Is(err, fs.ErrNotExist) {
			return "", fmt.Errorf("%s is in the way, and may hold someone's answers; name another folder", file)
		}
		notebooks[file], err = notebookOf(l, source)
		if err != nil {
			return "", err
		}
	}
	if from != "" {
		err = publish(ctx, from, filepath.Join(dir, courseFolder))
	}
	for file, notebook := range notebooks {
		if err == nil {
			err = writeJSON(file, notebook)
		}
	}
	return fmt.Sprintf("Wrote a notebook for each lesson, %d in all, in %s.\n", len(notebooks), dir), err
}

func publish(ctx context.Context, from, to string) error {
	published, err := course.Publish(ctx, os.DirFS(from))
	if err != nil {
		return err
	}
	if _, err := os.Lstat(to); err == nil {
		return fmt.Errorf("%s is in the way; name another folder", to)
	}
	for name, data := range published {
		if err := writeFile(filepath.Join(to, name), data); err != nil {
			return err
		}
	}
	return nil
}

// notebookOf takes the argument by which :lesson finds the lesson.
func notebookOf(l course.Lesson, source string) (object, error) {
	var n notebook
	n.addProse("# " + escaped(l.Title))
	n.addCode(":lesson " + source)
	err := n.addPart(l.Path, l.Body)
	if l.HasExercise() {
		n.addProse("## Exercise")
		err = errors.Join(err, n.addPart(l.Path, l.Exercise))
		n.addCode("// Your answer\n", "answer")
		n.addProse("The next cell checks your answer. To start again, run all the cells; `:answer` shows one.")
		n.addCode(":exercise")
	}
	return object{
		"nbformat": 4, "nbformat_minor": 5, "cells": n.cells,
		"metadata": object{"kernelspec": object{"name": name, "display_name": name, "language": language}, "language_info": languageInfo()},
	}, err
}

type notebook struct{ cells []object }

func (n *notebook) add(cell object) {
	cell["id"] = fmt.Sprintf("cell-%d", len(n.cells)+1)
	n.cells = append(n.cells, cell)
}

func (n *notebook) addProse(markdown string) {
	n.add(object{"cell_type": "markdown", "source": markdown, "metadata": object{}})
}

func (n *notebook) addCode(source string, tags ...string) {
	n.add(object{
		"cell_type": "code", "source": source, "metadata": object{"tags": append([]string{}, tags...)},
		"execution_count": nil, "outputs": []object{},
	})
}

// preparation matches a form whose value nobody needs to see, so that the next may share its cell.
var preparation = regexp.MustCompile(`^(post\(|[^\s(]+ :[:=] )`)

// addPart makes prose of the comments, and cells of the forms.
func (n *notebook) addPart(file string, part course.Part) error {
	var forms []string
	endCell := func(tags ...string) {
		if forms != nil {
			n.addCode(strings.Join(forms, "\n"), tags...)
		}
		forms = nil
	}
	defer endCell()
	for f, err := range builtins.NewSession(session.Options{}).Forms(file, part.Line, part.Text) {
		if err != nil {
			return err
		}
		if prose := markdownOf(f.Comments); prose != "" {
			endCell()
			n.addProse(prose)
		}
		if !f.Empty() {
			forms = append(forms, f.Text)
		}
		if f.MeantToFail() {
			endCell("raises-exception") // Jupyter goes on after it
		} else if !preparation.MatchString(f.Text) {
			endCell()
		}
	}
	return nil
}

var (
	commentMark = regexp.MustCompile(`(?m)^[ \t]*// ?`)
	blankLines  = regexp.MustCompile(`\n\s*\n`)
	laidOut     = regexp.MustCompile(`(?m)^ |\S {3}`)
	markup      = regexp.MustCompile("[\\\\`*_\\[\\]<>#|~$&]")
)

// markdownOf keeps the lines of a paragraph that is laid out with blanks.
func markdownOf(comments string) string {
	var paragraphs []string
	for _, text := range blankLines.Split(commentMark.ReplaceAllString(comments, ""), -1) {
		switch text = strings.Trim(text, "\n"); {
		case strings.TrimSpace(text) == "":
		case laidOut.MatchString(text):
			paragraphs = append(paragraphs, "    "+strings.ReplaceAll(text, "\n", "\n    "))
		default:
			paragraphs = append(paragraphs, escaped(text))
		}
	}
	return strings.Join(paragraphs, "\n\n")
}

// escaped is a text that neither Markdown nor HTML takes for markup.
func escaped(text string) string {
	return markup.ReplaceAllStringFunc(text, func(sign string) string { return fmt.Sprintf("&#%d;", sign[0]) })
}
