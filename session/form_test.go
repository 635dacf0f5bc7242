package session

import (
	"strings"
	"testing"
)

func TestSplitKeepsCommentsAndLines(t *testing.T) {
	forms, err := New(Options{}).Split("f", 10, "// one\n\nf(1) ; first\ng(\n  2) h()\n// end\n")
	want := []Form{
		{Comments: "// one\n\n", Text: "f(1) ; first", Line: 12},
		{Text: "g(\n  2)", Line: 13},
		{Text: "h()", Line: 14},
		{Comments: "// end\n", Line: 16},
	}
	if err != nil || len(forms) != len(want) {
		t.Fatalf("got %d forms, %v", len(forms), err)
	}
	for i, f := range forms {
		if f.Comments != want[i].Comments || f.Text != want[i].Text || f.Line != want[i].Line {
			t.Errorf("form %d is %q %q at line %d", i, f.Comments, f.Text, f.Line)
		}
	}
}

func TestDescribePointsAtTheCharacter(t *testing.T) {
	err := New(Options{}).RunText(t.Context(), "é.choco", "1\n\t(\"é\x1b\", absent)")
	const want = "é.choco:2:9: error: absent is not defined\n  \t(\"é\ufffd\", absent)\n  \t       ^\n"
	if got := Describe(err); got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
	err = New(Options{}).RunText(t.Context(), "long", "("+strings.Repeat("1, ", 5000)+"absent"+strings.Repeat(", 1", 5000)+")")
	if got := Describe(err); len(got) > 400 || !strings.HasPrefix(got, "long:1:15002: ") {
		t.Errorf("a long line gives\n%s", got)
	}
}
