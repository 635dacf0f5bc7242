package session

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/chocorepl/chocorepl/session/files"
	"github.com/chocorepl/chocorepl/session/syntax"
	"github.com/chocorepl/chocorepl/session/value"
)

// A Port is a stream that a program reads or writes.
type Port struct {
	name   string
	reader *bufio.Reader
	writer io.Writer
	file   io.Closer // if it is a file open for writing
	closed bool
}

// NewPort wraps a stream; r or w is nil.
func NewPort(name string, r io.Reader, w io.Writer) *Port {
	p := &Port{name: name, writer: w}
	if r != nil {
		p.reader = bufio.NewReader(r)
	}
	return p
}

// Class makes a Port a value.
func (*Port) Class() *value.Class { return value.PortClass }
func (p *Port) String() string    { return "<port " + p.name + ">" }

// Reader returns the stream to read from.
func (p *Port) Reader() (*bufio.Reader, error) {
	if p.reader == nil || p.closed {
		return nil, fmt.Errorf("%s is not open for reading", p.name)
	}
	return p.reader, nil
}

// Writer returns the stream to write to.
func (p *Port) Writer() (io.Writer, error) {
	if p.writer == nil || p.closed {
		return nil, fmt.Errorf("%s is not open for writing", p.name)
	}
	return p.writer, nil
}

// Flush writes out what is buffered.
func (p *Port) Flush() error {
	if buffered, ok := p.writer.(interface{ Flush() error }); ok {
		if err := buffered.Flush(); err != nil {
			return files.Error("write", p.name, err)
		}
	}
	return nil
}

// OpenPort is fopen. A file to read is looked for in the current folder, then beside the calling script.
func (s *Session) OpenPort(call syntax.Span, name, mode string) (*Port, error) {
	switch strings.TrimRight(mode, "bt") {
	case "r":
		places := s.placesFor(call.File, name)
		found, _ := find(slices.Concat(places[len(places)-1:], places), "")
		text, err := found.read()
		return NewPort(name, strings.NewReader(text), nil), err
	case "w":
		return s.create(name, false)
	case "a":
		return s.create(name, true)
	}
	return nil, fmt.Errorf(`the mode of a file is "r", "w" or "a", not %s`, value.Brief(mode))
}

func (s *Session) create(name string, appending bool) (*Port, error) {
	file, err := s.Files().Create(name, appending)
	if err != nil {
		return nil, files.Error("write", name, err)
	}
	p := &Port{name: name, writer: bufio.NewWriter(file), file: file}
	s.writing = append(s.writing, p)
	return p, nil
}

// ClosePort is fclose. If the output went to the port, it goes back to the session's.
func (s *Session) ClosePort(p *Port) error {
	if p.closed || p.writer != nil && p.file == nil {
		return nil
	}
	p.closed = true
	if p.file == nil {
		return nil
	}
	if s.interp.Output() == p.writer {
		s.interp.SetOutput(s.interp.Options.Out)
	}
	s.writing = slices.DeleteFunc(s.writing, func(open *Port) bool { return open == p })
	return errors.Join(p.Flush(), p.file.Close())
}

// flushPorts ends a form, so that a program that never closes a file loses
// nothing. It returns the form's error, or else that of a file, which it closes.
func (s *Session) flushPorts(formErr error) error {
	for _, p := range slices.Clone(s.writing) {
		if p.Flush() == nil {
			continue
		}
		err := s.ClosePort(p)
		if _, exits := errors.AsType[*ExitError](formErr); formErr == nil || exits {
			formErr = err
		}
	}
	return formErr
}
