package value

import (
	"fmt"
	"strings"
	"unicode"
)

// Quote writes a string as a literal that reads back the same.
func Quote(s string) string { return `"` + escape(s, `"`) + `"` }

func escape(s, quote string) string {
	if strings.ContainsAny(s, `\`+quote) {
		s = strings.NewReplacer(`\`, `\\`, quote, `\`+quote).Replace(s)
	}
	return Visible(s)
}

// Visible writes the control characters of a name as escapes, so that it cannot drive a terminal or break a line.
func Visible(name string) string { return escapeControls(name, "") }

// VisibleText is Visible for a text that may have lines and tabs of its own.
func VisibleText(text string) string { return escapeControls(text, "\n\t") }

func escapeControls(text, spared string) string {
	escaped := func(r rune) bool { return unicode.IsControl(r) && !strings.ContainsRune(spared, r) }
	if !strings.ContainsFunc(text, escaped) {
		return text
	}
	var out strings.Builder
	for _, r := range text {
		switch short := strings.IndexRune("\n\t\r", r); {
		case !escaped(r):
			out.WriteRune(r)
		case short >= 0:
			out.WriteString(`\` + "ntr"[short:short+1])
		default:
			fmt.Fprintf(&out, `\u{%x}`, r)
		}
	}
	return out.String()
}
