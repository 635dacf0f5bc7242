package datafile

import (
	"cmp"
	"encoding/csv"
	"errors"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/chocorepl/chocorepl/session/value"
)

// CSVOptions say what a file cannot tell of itself.
type CSVOptions struct {
	NoHeader bool   // each row is then a list
	Decimal  string // the decimal mark, "." or ","; "" to tell it from the file
}

// A row is a line of cells, without the blanks around them.
type row struct {
	line  int
	cells []string
}

// extent is the number of cells up to the last that is not empty.
func (r row) extent() int {
	n := len(r.cells)
	for n > 0 && r.cells[n-1] == "" {
		n--
	}
	return n
}

// CSV returns a list with a record for each row.
func (f *File) CSV(options CSVOptions) (*value.List, error) {
	separator, err := f.separator()
	if err != nil {
		return nil, err
	}
	rows, err := f.rows(separator)
	if err != nil {
		return nil, err
	}
	if !slices.ContainsFunc(rows, func(r row) bool { return r.extent() > 0 }) {
		return nil, f.errEmpty()
	}
	t := &table{File: f, rows: rows, separator: separator, decimal: options.Decimal}
	if options.NoHeader {
		return t.lists()
	}
	return t.records()
}

// separators are in the order of preference: text holds a comma more often than it does the others.
const separators = "\t;,|"

var separatorLine = pattern(`(?i)^\s*"?sep=(.)"?[,;\t ]*(\n|$)`)

// separator obeys a first line such as sep=; and otherwise takes the sign that gives most rows the same width.
func (f *File) separator() (rune, error) {
	if match := separatorLine().FindStringSubmatch(f.text); match != nil {
		f.text = strings.Repeat("\n", strings.Count(match[0], "\n")) + f.text[len(match[0]):]
		separator, _ := utf8.DecodeRuneInString(match[1])
		if separator == '"' || separator == utf8.RuneError {
			return 0, f.errorOn(1, "%s cannot separate cells", value.Brief(match[1]))
		}
		return separator, nil
	}
	sample := f.text
	if len(sample) > sampleBytes {
		rest, _, _ := strings.Cut(sample[sampleBytes:], "\n")
		sample = sample[:sampleBytes+min(len(rest), sampleBytes)]
	}
	best, most := ',', 0
	for _, separator := range separators {
		if n := evenRows(sample, separator); n > most {
			best, most = separator, n
		}
	}
	if most == 0 && blankSeparated().MatchString(sample) {
		return ' ', nil
	}
	return best, nil
}

// blankSeparated matches rows of numbers alone, under one line that may be a header.
var blankSeparated = pattern(`^\s*(.*\n)?(\s*[-+.\d]+( +[-+.\d]+)+ *(\n|$))+\s*[-+.\d]*$`)

// evenRows counts the rows that have the usual width, if that is more than one cell.
func evenRows(sample string, separator rune) int {
	reader := newReader(sample, separator)
	reader.LazyQuotes = true
	widths, first, last := map[int]int{}, 0, 0
	for {
		cells, err := reader.Read()
		if err != nil {
			break
		}
		if len(cells) > 1 || strings.TrimSpace(cells[0]) != "" {
			first, last = cmp.Or(first, len(cells)), len(cells)
			widths[last]++
		}
	}
	single := widths[1]
	delete(widths, 1)
	if n := widths[commonest(widths)]; n >= single || first > 1 || last > 1 && n > 1 {
		return n
	}
	return 0
}

// commonest returns the key with the greatest count, and of several the greatest.
func commonest(counts map[int]int) (best int) {
	for key, n := range counts {
		if n > counts[best] || n == counts[best] && key > best {
			best = key
		}
	}
	return best
}

func newReader(text string, separator rune) *csv.Reader {
	reader := csv.NewReader(strings.NewReader(text))
	reader.Comma, reader.FieldsPerRecord, reader.TrimLeadingSpace = separator, -1, separator != '\t'
	return reader
}

// rows forgives a quote inside a plain cell, as in 5" nail, and blanks after a closing quote.
func (f *File) rows(separator rune) ([]row, error) {
	text := f.text
	rows, err := f.readRows(newReader(text, separator))
	if errors.Is(err, csv.ErrQuote) {
		text = withoutBlanksAfterQuotes(text, separator)
		rows, err = f.readRows(newReader(text, separator))
	}
	if errors.Is(err, csv.ErrBareQuote) {
		reader := newReader(text, separator)
		reader.LazyQuotes = true
		rows, err = f.readRows(reader)
	}
	if fault, ok := errors.AsType[*csv.ParseError](err); ok {
		return nil, f.errorOn(fault.StartLine, `a quoted cell is never closed, or has text after it; a quote inside one is written ""`)
	}
	return rows, err
}

func withoutBlanksAfterQuotes(text string, separator rune) string {
	var b strings.Builder
	for part := range strings.SplitAfterSeq(text, `"`) {
		rest := strings.TrimLeft(part, " ")
		if rest == "" || rest[0] == '\n' || strings.HasPrefix(rest, string(separator)) {
			part = rest
		}
		b.WriteString(part)
	}
	return b.String()
}

func (f *File) readRows(reader *csv.Reader) (rows []row, err error) {
	f.values = 0
	for {
		cells, err := reader.Read()
		if errors.Is(err, io.EOF) {
			return rows, nil
		} else if err != nil {
			return nil, err
		}
		for i, cell := range cells {
			if err := f.count(); err != nil {
				return nil, err
			}
			cells[i] = strings.TrimSpace(strings.ReplaceAll(composed(cell), "\u00a0", " "))
		}
		line, _ := reader.FieldPos(0)
		r := row{line, cells}
		if reader.Comma == ' ' {
			r.cells = cells[:r.extent()]
		}
		if len(r.cells) > 1 || r.extent() > 0 {
			rows = append(rows, r)
		}
	}
}
