package inspect

import (
	"errors"
	"fmt"
	"io"

	"github.com/chocorepl/chocorepl/builtins/view"
	"github.com/chocorepl/chocorepl/session"
	"github.com/chocorepl/chocorepl/session/eval"
	"github.com/chocorepl/chocorepl/session/limit"
	"github.com/chocorepl/chocorepl/session/value"
)

func saveDisplay(c *call) (any, error) {
	name, err := c.Eval(0)
	if err != nil {
		return nil, err
	}
	file, isString := name.(string)
	if !isString {
		return nil, fmt.Errorf("the name of a file is a string, not %s", value.Brief(name))
	}
	shown, err := displaysOf(c, 1)
	if err != nil {
		return nil, err
	}
	if len(shown) == 0 {
		return nil, errors.New("this form shows no table and no picture; give one such as showVars(pb)")
	}
	return eval.Void(writeDisplay(c, file, shown.display()))
}

// displaysOf evaluates an argument, and keeps what it shows from the front end.
func displaysOf(c *call, i int) (shown report, err error) {
	outer := c.Options.OnDisplay
	defer func() { c.Options.OnDisplay = outer }()
	c.Options.OnDisplay = func(d eval.Display) error {
		shown.add(d.(view.Display))
		return limit.CheckElements(len(shown))
	}
	_, err = c.Eval(i)
	return shown, err
}

func writeDisplay(c *call, file string, d view.Display) error {
	text, err := view.File(d, file)
	if err != nil {
		return err
	}
	return session.Of(c.Interp).WriteFile(file, func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return err
	})
}
