package builtins

import (
	"strings"
	"testing"

	"github.com/chocorepl/chocorepl/session"
)

func TestEveryExampleRuns(t *testing.T) {
	t.Chdir(t.TempDir()) // some examples write files
	for _, topic := range topics() {
		for _, b := range topic.Builtins {
			var warnings strings.Builder
			s := NewSession(session.Options{Err: &warnings})
			forms, err := s.Split("example", 1, b.Example)
			for i := 0; i < len(forms) && err == nil; i++ {
				_, err = s.Enter(t.Context(), forms[i])
			}
			if err != nil {
				t.Errorf("the example of %s fails:\n%s", b.Name, session.Describe(err))
			}
			if strings.Contains(warnings.String(), "warning:") {
				t.Errorf("the example of %s warns: %s", b.Name, &warnings)
			}
		}
	}
}

func TestDeclarationsAreComplete(t *testing.T) {
	s := NewSession(session.Options{})
	for _, topic := range topics() {
		for _, b := range topic.Builtins {
			if len(b.Signatures) == 0 || (b.Fn == nil) != b.Abstract || b.Doc == "" || strings.Contains(b.Doc, "\n") {
				t.Errorf("%s needs a signature, a function and one line of documentation", b.Name)
			}
			if !strings.Contains(b.Example, b.Name) {
				t.Errorf("the example of %s does not use it", b.Name)
			}
			for _, name := range b.Names() {
				// Help reads the signatures, and panics on a faulty one.
				if text, err := s.Help(name); err != nil || !strings.Contains(text, name+b.Signatures[0]) {
					t.Errorf("help on %s = %q, %v", name, text, err)
				}
			}
		}
	}
}
