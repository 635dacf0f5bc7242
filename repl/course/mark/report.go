package mark

import (
	"encoding/json"
	"fmt"
	"html"
	"slices"
	"strconv"
	"strings"

	"github.com/chocorepl/chocorepl/builtins/view"
	"github.com/chocorepl/chocorepl/session/value"
)

// A Class is the reports on one assignment.
type Class struct {
	Assignment *Assignment
	Reports    []Report
}

// points writes a mark without the noise of adding fractions.
func points(p float64) string {
	text := strings.TrimRight(strconv.FormatFloat(p, 'f', 6, 64), "0")
	return strings.TrimSuffix(text, ".")
}

func (r Result) title() string {
	if r.Check.Hidden {
		return r.Check.Title + " (hidden)"
	}
	return r.Check.Title
}

// Text gives the total, then a line for each check and each note.
func (r Report) Text() string {
	var scores []string
	most, widest := 0.0, 0
	for _, result := range r.Results {
		scores = append(scores, points(result.Score())+"/"+points(result.Check.Points))
		most, widest = most+result.Check.Points, max(widest, len(scores[len(scores)-1]))
	}
	var text strings.Builder
	fmt.Fprintf(&text, "%s: %s of %s\n", value.Visible(r.Submission), points(r.Total()), points(most))
	for i, result := range r.Results {
		line := strings.TrimSuffix(value.Visible(result.title())+": "+result.Feedback, ": ")
		fmt.Fprintf(&text, "  %s %*s  %s\n", outcome(result), widest, scores[i], line)
	}
	for _, note := range r.Notes {
		fmt.Fprintf(&text, "  note %*s  %s\n", widest, "", note)
	}
	return text.String()
}

func outcome(r Result) string {
	if r.Passed {
		return "pass"
	}
	return "FAIL"
}

func (c Class) header() []string {
	header := []string{"submission", "total"}
	for _, check := range c.Assignment.Checks {
		header = append(header, check.Title)
	}
	return header
}

func (r Report) row() []string {
	row := []string{r.Submission, points(r.Total())}
	for _, result := range r.Results {
		row = append(row, points(result.Score()))
	}
	return row
}

// rowsPerTable is less than a table shows before it cuts itself off.
const rowsPerTable = 100

// Table gives the feedback on each submission, then the marks of all.
func (c Class) Table(style view.Style) string {
	var text strings.Builder
	var rows [][]string
	for _, r := range c.Reports {
		text.WriteString(style.Prose(r.Text()) + "\n")
		rows = append(rows, r.row())
	}
	for chunk := range slices.Chunk(rows, rowsPerTable) {
		text.WriteString(style.Table(c.header(), chunk))
	}
	return text.String()
}

// CSV gives a row for each submission.
func (c Class) CSV() string {
	var text strings.Builder
	write := func(cells []string) {
		for i, cell := range cells {
			cells[i] = csvCell(cell)
		}
		text.WriteString(strings.Join(cells, ",") + "\n")
	}
	write(c.header())
	for _, r := range c.Reports {
		write(r.row())
	}
	return text.String()
}

// csvCell keeps a name from being read as a formula, even by a spreadsheet that splits at semicolons.
func csvCell(cell string) string {
	cell = value.Visible(cell)
	if strings.IndexAny(strings.TrimSpace(cell), "=+-@") == 0 {
		cell = "'" + cell
	}
	if strings.ContainsAny(cell, `,;"`) {
		return `"` + strings.ReplaceAll(cell, `"`, `""`) + `"`
	}
	return cell
}

// Gradescope gives the results.json of an autograder.
func (r Report) Gradescope() string {
	type test struct {
		Name       string      `json:"name"`
		Score      json.Number `json:"score"`
		MaxScore   json.Number `json:"max_score"`
		Status     string      `json:"status"`
		Output     string      `json:"output"`
		Format     string      `json:"output_format"`
		Visibility string      `json:"visibility"`
	}
	results := struct {
		Score  json.Number `json:"score"`
		Output string      `json:"output"`
		Format string      `json:"output_format"`
		Tests  []test      `json:"tests"`
	}{Score: json.Number(points(r.Total())), Output: strings.Join(r.Notes, "\n"), Format: "text"}
	for _, result := range r.Results {
		t := test{result.Check.Title, json.Number(points(result.Score())), json.Number(points(result.Check.Points)), "failed", result.Feedback, "text", "visible"}
		if result.Passed {
			t.Status = "passed"
		}
		if result.Check.Hidden {
			t.Visibility = "hidden"
		}
		results.Tests = append(results.Tests, t)
	}
	data, _ := json.MarshalIndent(results, "", "  ") // it has only strings and numbers
	return string(data) + "\n"
}

const pageStart = `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>%s</title>
<style>
body { font: 15px/1.5 system-ui, sans-serif; max-width: 62rem; margin: 2rem auto; padding: 0 1rem; }
table { border-collapse: collapse; margin: .5rem 0 1.5rem; }
th, td { border-bottom: 1px solid #8885; padding: .25rem .75rem; text-align: left; vertical-align: top; overflow-wrap: break-word; }
.marks td, .marks thead th + th { text-align: right; }
.feedback { width: 100%%; table-layout: fixed; }
.feedback th { width: 12rem; }
.feedback td:nth-child(2) { width: 7rem; }
tbody th { font-weight: normal; }
.failed { background: #d332; }
h1 { font-size: 1.4rem; }
h2 { font-size: 1.1rem; margin: 2rem 0 0; }
</style>
</head>
<body>
<main>
<h1>%[1]s</h1>
`

// A page collects HTML. Every string goes in through add, so none can be read as a tag.
type page struct{ strings.Builder }

func (p *page) add(format string, texts ...string) {
	escaped := make([]any, len(texts))
	for i, text := range texts {
		escaped[i] = html.EscapeString(value.Visible(text))
	}
	fmt.Fprintf(p, format, escaped...)
}

// HTML gives one page with the marks of the class, and the feedback on each submission.
func (c Class) HTML() string {
	var p page
	p.add(pageStart, c.Assignment.Title)
	c.addMarks(&p)
	for i, r := range c.Reports {
		p.add("<h2 id=\"s%s\">%s: %s of %s</h2>\n<table class=\"feedback\">\n", strconv.Itoa(i+1), r.Submission, points(r.Total()), points(c.Assignment.Points()))
		for _, result := range r.Results {
			p.add("<tr class=\"%s\"><th scope=\"row\">%s</th><td>%s, %s of %s</td><td>%s</td></tr>\n",
				class(result), result.title(), class(result), points(result.Score()), points(result.Check.Points), result.Feedback)
		}
		for _, note := range r.Notes {
			p.add("<tr><th scope=\"row\">Note</th><td></td><td>%s</td></tr>\n", note)
		}
		p.add("</table>\n")
	}
	p.add("</main>\n</body>\n</html>\n")
	return p.String()
}

func class(r Result) string {
	if r.Passed {
		return "passed"
	}
	return "failed"
}

func (c Class) addMarks(p *page) {
	p.add("<table class=\"marks\">\n<thead><tr>")
	for _, title := range c.header() {
		p.add(`<th scope="col">%s</th>`, title)
	}
	p.add("</tr></thead>\n<tbody>\n")
	sum, passes := 0.0, make([]int, len(c.Assignment.Checks))
	for i, r := range c.Reports {
		sum += r.Total()
		p.add(`<tr><th scope="row"><a href="#s%s">%s</a></th><td>%s</td>`, strconv.Itoa(i+1), r.Submission, points(r.Total()))
		for k, result := range r.Results {
			p.add(`<td class="%s">%s</td>`, class(result), points(result.Score()))
			if result.Passed {
				passes[k]++
			}
		}
		p.add("</tr>\n")
	}
	p.add(`</tbody><tfoot><tr><th scope="row">the class</th><td>mean %s</td>`, fmt.Sprintf("%.1f", sum/float64(len(c.Reports))))
	for _, n := range passes {
		p.add("<td>%s of %s passed</td>", strconv.Itoa(n), strconv.Itoa(len(c.Reports)))
	}
	p.add("</tr></tfoot>\n</table>\n")
}
