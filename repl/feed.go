package repl

import (
	"bytes"
	"context"
	"errors"
	"io"
	"slices"

	"github.com/chocorepl/chocorepl/session/limit"
)

// maxLine keeps input that never ends a line from filling the memory.
const maxLine = limit.TextBytes

// A feed reads a stream on demand, in a way that can be interrupted without losing a byte.
type feed struct {
	stream  io.Reader
	waiting []byte     // read, and not used yet
	reading chan chunk // not nil while a read is under way
}

type chunk struct {
	data []byte
	err  error
}

// fill waits for more bytes.
func (f *feed) fill(ctx context.Context) error {
	if f.reading == nil {
		f.reading = make(chan chunk, 1)
		go func(result chan<- chunk) {
			data := make([]byte, 64<<10)
			n, err := io.ReadAtLeast(f.stream, data, 1)
			result <- chunk{data[:n], err}
		}(f.reading)
	}
	select {
	case c := <-f.reading:
		f.reading, f.waiting = nil, append(f.waiting, c.data...)
		return c.err
	case <-ctx.Done():
		return ctx.Err()
	}
}

func (f *feed) take(n int) []byte {
	taken := slices.Clip(f.waiting[:n])
	f.waiting = f.waiting[n:]
	return taken
}

// line returns the next line with its newline, which the last one may lack.
func (f *feed) line(ctx context.Context) ([]byte, error) {
	for searched := 0; searched <= maxLine; {
		if i := bytes.IndexByte(f.waiting[searched:], '\n'); i >= 0 {
			return f.take(searched + i + 1), nil
		}
		searched = len(f.waiting)
		err := f.fill(ctx)
		if errors.Is(err, io.EOF) && searched > 0 {
			return f.take(searched), nil
		} else if err != nil {
			return nil, err
		}
	}
	return nil, &limit.Error{What: "length of a line", Max: maxLine >> 20, Unit: "MB"}
}
