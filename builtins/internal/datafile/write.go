package datafile

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/chocorepl/chocorepl/session/limit"
	"github.com/chocorepl/chocorepl/session/value"
)

// markedAsText puts an apostrophe before what a spreadsheet would take for a formula.
func markedAsText(cell string) string {
	if strings.IndexAny(strings.TrimLeft(cell, " '"), "=+-@\t\r\n＝＋－＠") == 0 {
		return "'" + cell
	}
	return cell
}

// A variable is one of the solver's, which is written as its value.
type (
	intVariable interface {
		Value() (int, bool)
		Labels() []string
		Label(v int) string
	}
	setVariable interface{ Value() ([]int, bool) }
)

// settled returns the value or the label of a variable, and anything else as it is.
func settled(v any) (any, error) {
	switch x := v.(type) {
	case intVariable:
		n, fixed := x.Value()
		if fixed && x.Labels() != nil {
			return x.Label(n), nil
		} else if fixed {
			return n, nil
		}
	case setVariable:
		if values, fixed := x.Value(); fixed {
			return value.NewSet(value.ListOf(values).Items), nil
		}
	case value.Char:
		return string(rune(x)), nil
	case value.Symbol:
		return string(x), nil
	default:
		return v, nil
	}
	return nil, fmt.Errorf("the variable %s has no value yet; solve its problem first", value.Brief(v))
}

// A Table is rows of values, under a header that may be nil.
type Table struct {
	Header []string
	Rows   [][]any
}

// TableOf takes rows that are all records or all lists. Without a header, records give their keys for one.
func TableOf(header []string, rows []any, poll func() error) (Table, error) {
	t := Table{Header: header}
	if header == nil {
		t.Header = keysOf(rows)
	}
	cells := 0
	for i, row := range rows {
		values, err := t.valuesOf(row)
		cells += len(values)
		if err != nil {
			return t, fmt.Errorf("row %d: %w", i+1, err)
		}
		if err := cmp.Or(poll(), limit.CheckElements(cells)); err != nil {
			return t, err
		}
		t.Rows = append(t.Rows, values)
	}
	return t, nil
}

// keysOf returns those of all the records, in the order in which they first appear.
func keysOf(rows []any) []string {
	var all *value.Keys
	var last *value.Record
	for _, row := range rows {
		record, ok := row.(*value.Record)
		if !ok || last != nil && record.SharesKeys(last) {
			continue
		}
		all, last = cmp.Or(all, value.NewKeys(record.Loose())), record
		for _, key := range record.Keys() {
			if all.Find(key) < 0 {
				all.Add(key)
			}
		}
	}
	if all == nil {
		return nil
	}
	return all.Names()
}

func (t Table) valuesOf(row any) ([]any, error) {
	if record, ok := row.(*value.Record); ok {
		values := make([]any, len(t.Header))
		for j, key := range t.Header {
			values[j], _ = record.Get(key)
		}
		return values, nil
	}
	values, err := value.Items(row)
	if err == nil && t.Header != nil && len(values) != len(t.Header) {
		err = fmt.Errorf("it has %d cells, but the header has %d", len(values), len(t.Header))
	}
	return values, err
}

// WriteCSV writes a table with commas between its cells.
func (t Table) WriteCSV(w io.Writer, poll func() error) error {
	rows := t.Rows
	if t.Header != nil {
		rows = slices.Insert(slices.Clip(rows), 0, value.ListOf(t.Header).Items)
	}
	for _, row := range rows {
		for range row {
			if err := poll(); err != nil {
				return err
			}
		}
		if err := WriteRow(w, row); err != nil {
			return err
		}
	}
	return nil
}

// WriteRow writes one line of a CSV file.
func WriteRow(w io.Writer, row []any) error {
	cells := make([]string, len(row))
	for j, v := range row {
		text, err := csvCell(v)
		if err != nil {
			return err
		}
		cells[j] = text
	}
	_, err := io.WriteString(w, strings.Join(cells, ",")+"\n")
	return err
}

// csvCell quotes text that holds any separator, which encoding/csv would not: a spreadsheet
// that splits at semicolons would find a formula in a;=1.
func csvCell(v any) (string, error) {
	v, err := settled(v)
	if err != nil || v == nil {
		return "", err
	}
	text, isText := v.(string)
	if !isText {
		text, err = value.Printer{}.Print(v)
	}
	if !isNumeric(v) {
		text = markedAsText(text)
	}
	if strings.ContainsAny(text, separators+"\"\n\r") {
		text = `"` + strings.ReplaceAll(text, `"`, `""`) + `"`
	}
	return text, err
}

// WriteJSON writes a value, with a line for each item of what holds further lists or records.
func WriteJSON(w io.Writer, v any, poll func() error) error {
	j := jsonWriter{poll: poll}
	if err := j.value(v, 0); err != nil {
		return err
	}
	_, err := io.WriteString(w, j.text.String()+"\n")
	return err
}

type jsonWriter struct {
	text strings.Builder
	poll func() error
}

func (j *jsonWriter) value(v any, depth int) error {
	limit.Descend(depth)
	if depth > limit.Nesting {
		return limit.TooDeep()
	}
	v, err := settled(v)
	if err := cmp.Or(err, j.poll(), limit.CheckText(j.text.Len())); err != nil {
		return err
	}
	switch v := v.(type) {
	case nil, bool, int, float64, string:
		return j.scalar(v)
	case *value.Record:
		return j.members("{}", v.Keys(), v.Values(), depth)
	case *value.List, *value.Set, *value.Tuple, value.Interval:
		items, err := value.Items(v)
		if err != nil {
			return err
		}
		return j.members("[]", nil, items, depth)
	}
	return fmt.Errorf("JSON has no form for %s; write numbers, strings, booleans, lists, records and fixed variables", value.Brief(v))
}

func (j *jsonWriter) scalar(v any) error {
	text, err := json.Marshal(v)
	if err != nil {
		return fmt.Errorf("JSON has no form for %s", value.Brief(v))
	}
	j.text.Write(text)
	return nil
}

func (j *jsonWriter) members(brackets string, keys []string, items []any, depth int) error {
	isNested := func(v any) bool { return value.RecordClass.Contains(v) || value.BagClass.Contains(v) }
	first, between, last := "", ", ", ""
	if slices.ContainsFunc(items, isNested) {
		last = "\n" + strings.Repeat("  ", depth)
		first, between = last+"  ", ","+last+"  "
	}
	j.text.WriteString(brackets[:1] + first)
	for i, item := range items {
		if i > 0 {
			j.text.WriteString(between)
		}
		if keys != nil {
			_ = j.scalar(keys[i]) // a string always has a form
			j.text.WriteString(": ")
		}
		if err := j.value(item, depth+1); err != nil {
			return err
		}
	}
	j.text.WriteString(last + brackets[1:])
	return nil
}
