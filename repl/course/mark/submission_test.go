package mark

import (
	"archive/zip"
	"bytes"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io/fs"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/chocorepl/chocorepl/session/files"
)

func folderOf(namesAndTexts ...string) fstest.MapFS {
	folder := fstest.MapFS{}
	for i := 0; i < len(namesAndTexts); i += 2 {
		folder[namesAndTexts[i]] = &fstest.MapFile{Data: []byte(namesAndTexts[i+1])}
	}
	return folder
}

func zipped(t *testing.T, folder fs.FS) string {
	var data bytes.Buffer
	archive := zip.NewWriter(&data)
	if err := archive.AddFS(folder); err != nil || archive.Close() != nil {
		t.Fatal(err)
	}
	return data.String()
}

func TestSubmissionsAsPlatformsExportThem(t *testing.T) {
	const right, wrong, utf16 = "a := 1", "a := 2", "\xff\xfea\x00:\x00=\x001\x00"
	exports := folderOf(
		"flat/ann_1_a.choco", right, "flat/bob_2_a.cl", wrong, "flat/grades.csv", "",
		"nested/Ann_1_file_/deep/a.CHOCO", utf16, "nested/Ann_1_file_/._a.choco", wrong, "nested/Bob_2_file_/a.pdf", "", "nested/Cy/a.txt", right,
		"one/main.choco", `n := 0 load("lib/part")`, "one/lib/part.choco", "a := (n :+ 1)", "one/assignment.choco", "n :: 5", "one/__MACOSX/z.choco", wrong,
		"all.zip", zipped(t, folderOf("export/ann/a.choco", right, "export/bob.zip", zipped(t, folderOf("a.choco", wrong)))),
		"broken.zip", "PK", "x/a.choco", right, "y/a.choco", wrong,
	)
	m := inProcess(t, `checkValue("c", 1, "a", 1)`)
	for paths, want := range map[string]string{
		"flat":                "ann_1_a.choco 1;bob_2_a.cl 0;",
		"nested":              "Ann_1_file_ 1;Bob_2_file_ 0;Cy 1;",
		"one":                 "one 1;",
		"all.zip":             "ann 1;bob.zip 0;",
		"one/ broken.zip x":   "one 1;broken.zip 0;x 1;",
		"x/a.choco y/a.choco": "x/a.choco 1;y/a.choco 0;",
	} {
		submissions, err := Gather(files.ReadOnly(exports), strings.Fields(paths), true)
		if err != nil {
			t.Fatal(err)
		}
		reports, err := m.MarkAll(t.Context(), submissions, func(int) {})
		got := ""
		for _, r := range reports {
			got += fmt.Sprintf("%s %v;", strings.ReplaceAll(r.Submission, `\`, "/"), r.Total())
		}
		if got != want || err != nil {
			t.Errorf("%s: got %s, %v", paths, got, err)
		}
	}
}

func TestTheStudentsTextStaysText(t *testing.T) {
	m := inProcess(t, `checkValue("+c", 0.1, "a", 1) hideCheck(checkValue("d", 0.2, "b", 1))`)
	r := m.report(t, `a :: 1 b :: 1 error("<script>")`)
	r.Submission = "=1,\"<img>\x1b"
	class := Class{m.Assignment, []Report{r}}
	rows, err := csv.NewReader(strings.NewReader(class.CSV())).ReadAll()
	if want := `[[submission total '+c d] ['=1,"<img>\u{1b} 0.3 0.1 0.2]]`; err != nil || fmt.Sprint(rows) != want {
		t.Errorf("got %v, %v", rows, err)
	}
	if page := class.HTML(); strings.Contains(page, "<img") || strings.Contains(page, "<script") || !strings.Contains(page, "&lt;script&gt;") {
		t.Errorf("got %s", page)
	}
	var results struct {
		Score float64
		Tests []struct{ Status, Visibility string }
	}
	if err := json.Unmarshal([]byte(r.Gradescope()), &results); err != nil || fmt.Sprint(results) != "{0.3 [{passed visible} {passed hidden}]}" {
		t.Errorf("got %v, %v", results, err)
	}
}
