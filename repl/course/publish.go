package course

import (
	"context"
	"fmt"
	"io/fs"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/chocorepl/chocorepl/repl/course/mark"
	"github.com/chocorepl/chocorepl/session"
	"github.com/chocorepl/chocorepl/session/files"
)

// Publish returns the files of the course in fsys that students may see, by path: all but hidden files,
// the assignments' answers, the wrong answers and the hidden checks. A lesson keeps its answer, which its checks need.
func Publish(ctx context.Context, fsys fs.FS) (map[string][]byte, error) {
	c, err := OpenFS(fsys)
	if err != nil {
		return nil, err
	}
	published, err := c.publicFiles(fsys)
	if err != nil {
		return nil, err
	}
	for _, l := range c.Lessons {
		published[filepath.ToSlash(l.Path)], err = l.published(ctx)
		if err != nil {
			return nil, err
		}
	}
	for _, a := range c.Assignments {
		loaded, err := mark.Load(ctx, c.system, a.Script())
		if err != nil {
			return nil, err
		}
		name := filepath.ToSlash(a.Script())
		text, err := withoutHidden(session.Decode(published[name]), 1, loaded)
		if err != nil {
			return nil, err
		}
		published[name] = []byte(text)
		if err := checkPublished(ctx, published, name, len(loaded.Visible().Checks)); err != nil {
			return nil, err
		}
	}
	return published, nil
}

func (c *Course) publicFiles(fsys fs.FS) (map[string][]byte, error) {
	private := map[string]bool{}
	for _, a := range c.Assignments {
		private[path.Join(filepath.ToSlash(a.Folder), answerFile)], private[path.Join(filepath.ToSlash(a.Folder), wrongFolder)] = true, true
	}
	published := map[string][]byte{}
	err := fs.WalkDir(fsys, ".", func(name string, e fs.DirEntry, err error) error {
		switch hidden := private[name] || name != "." && strings.HasPrefix(path.Base(name), "."); {
		case err != nil:
		case hidden && e.IsDir():
			err = fs.SkipDir
		case !hidden && e.Type().IsRegular():
			published[name], err = files.ReadBytes(c.system, name)
		}
		return err
	})
	return published, err
}

func (l Lesson) published(ctx context.Context) ([]byte, error) {
	text := "// chocorepl lesson, format 1\n// " + l.Title + "\n" + l.Body.Text
	if !l.HasExercise() {
		return []byte(text), nil
	}
	check := l.Check.Text
	if strings.Contains(check, "hideCheck") { // or else running the lesson can be spared
		e, err := l.prepare(ctx, session.Options{})
		if err == nil {
			check, err = withoutHidden(check, l.Check.Line, e.Assignment)
		}
		if err != nil {
			return nil, err
		}
	}
	for _, part := range [][2]string{{"exercise", l.Exercise.Text}, {"answer", l.Answer.Text}, {"check", check}} {
		text = strings.TrimSuffix(text, "\n") + "\n" + partMark + " " + part[0] + "\n" + part[1]
	}
	return []byte(text), nil
}

// withoutHidden drops the forms that declare hidden checks, with the comments above them, from a text that starts on a line.
func withoutHidden(text string, firstLine int, a *mark.Assignment) (string, error) {
	for i, f := range slices.Backward(a.Origins) {
		if i > 0 && a.Origins[i-1].Line == f.Line && a.Origins[i-1].Text == f.Text {
			if a.Checks[i-1].Hidden != a.Checks[i].Hidden {
				return "", fmt.Errorf("%s:%d: to be published, a form must not declare both hidden and visible checks", a.Path, f.Line)
			}
			continue
		}
		if !a.Checks[i].Hidden {
			continue
		}
		start := len(strings.Join(slices.Collect(strings.Lines(text))[:f.Line-firstLine], ""))
		start += strings.Index(text[start:], f.Text)
		before := text[:start]
		if comments := f.Comments[strings.LastIndex(f.Comments, "\n\n")+1:]; len(comments) < len(before) { // the heading stays
			before = strings.TrimSuffix(before, comments)
		}
		text = before + strings.TrimPrefix(text[start+len(f.Text):], "\n")
	}
	return text, nil
}

// checkPublished makes sure that an assignment needs nothing that was left out.
func checkPublished(ctx context.Context, published map[string][]byte, script string, visible int) error {
	if visible == 0 {
		return nil
	}
	memory := files.NewMemory()
	for name, data := range published {
		if err := memory.Put(name, data); err != nil {
			return err
		}
	}
	a, err := mark.Load(ctx, memory, script)
	if err == nil && len(a.Checks) != visible {
		err = fmt.Errorf("it declares %d checks, not %d", len(a.Checks), visible)
	}
	if err != nil {
		return fmt.Errorf("%s does not work without its answer and its hidden checks: %w", script, err)
	}
	return nil
}
