package datafile

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/chocorepl/chocorepl/session/syntax"
)

// A decimalMark is one of the two ways to write numbers. The other sign may then group thousands.
type decimalMark int

const (
	point decimalMark = iota // 1,234.5
	comma                    // 1.234,5
)

// A numeral is what a cell means as a number, under each decimal mark.
type numeral struct {
	valid   [2]bool
	values  [2]float64
	integer int // if plain
	plain   bool
	// accounted says that it is negative as in (5) or 5-, which could be text.
	accounted bool
	// code says that it is digits that a number would not keep: 007, or too many.
	code bool
}

func (n numeral) isNumber() bool { return n.valid[point] || n.valid[comma] }
func (n numeral) ambiguous() bool {
	return n.valid[point] && n.valid[comma] && n.values[point] != n.values[comma]
}

// only reports whether it can be read under one mark and not under the other.
func (n numeral) only(mark decimalMark) bool { return n.valid[mark] && !n.valid[1-mark] }

func (n numeral) value(mark decimalMark) any {
	if n.plain {
		return n.integer
	}
	return whole(n.values[mark])
}

func isNumber(cell string) bool { return readNumeral(cell).isNumber() }

var numeralForms = [...]*regexp.Regexp{
	point: regexp.MustCompile(`^[-+]?(([1-9]\d{0,2}([,' ]\d{3})+|\d+)(\.\d+)?|\.\d+)([eE][-+]?\d+)?$`),
	comma: regexp.MustCompile(`^[-+]?([1-9]\d{0,2}([.' ]\d{3})+|\d+)(,\d+)?([eE][-+]?\d+)?$`),
}

func readNumeral(cell string) (n numeral) {
	if cell == "" || unicode.IsLetter(rune(cell[0])) && cell[0] < utf8.RuneSelf {
		return n
	}
	text := strings.Map(plainDigit, cell)
	if digits := strings.TrimPrefix(strings.TrimPrefix(text, "-"), "+"); allDigits(digits) {
		i, err := strconv.Atoi(text)
		if err != nil || len(digits) > 2 && digits[0] == '0' {
			return numeral{code: true}
		}
		return numeral{valid: [2]bool{true, true}, values: [2]float64{float64(i), float64(i)}, integer: i, plain: true}
	}
	const group = 3 // digits, after which a point may be no decimal mark
	if units, fraction, _ := strings.Cut(strings.TrimPrefix(text, "-"), "."); allDigits(units) && allDigits(fraction) && len(fraction) != group {
		x, err := strconv.ParseFloat(text, 64) // the usual decimal, without the cost of the patterns
		n.valid[point], n.values[point] = err == nil, x
		return n
	}
	if text[0] == '(' && strings.HasSuffix(text, ")") || strings.HasSuffix(text, "-") {
		text, n.accounted = "-"+strings.TrimPrefix(text[:len(text)-1], "("), true
	}
	for mark, form := range numeralForms {
		if form.MatchString(text) {
			x, err := strconv.ParseFloat(strings.Map(decimalMark(mark).toGo, text), 64)
			if err == nil {
				n.valid[mark], n.values[mark] = true, x
			}
		}
	}
	return n
}

func allDigits(text string) bool {
	return text != "" && !strings.ContainsFunc(text, func(r rune) bool { return r < '0' || r > '9' })
}

// toGo drops the signs between thousands, and makes the decimal mark a point.
func (mark decimalMark) toGo(r rune) rune {
	switch {
	case r == rune(".,"[mark]):
		return '.'
	case strings.ContainsRune(".,' ", r):
		return -1
	}
	return r
}

// plainDigit maps full-width and typographic signs to ASCII.
func plainDigit(r rune) rune {
	if '！' <= r && r <= '～' {
		return r - '！' + '!'
	}
	return syntax.PlainSign(r)
}

// isMissing reports whether a cell in a column of numbers stands for no value.
func isMissing(cell string) bool {
	if cell == "" || !strings.Contains("nN#", cell[:1]) {
		return cell == ""
	}
	return slices.Contains([]string{"na", "n/a", "#n/a", "nan", "null"}, strings.ToLower(cell))
}
