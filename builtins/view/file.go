package view

import (
	_ "embed"
	"fmt"
	"path/filepath"
	"strings"
)

// Stylesheet gives the HTML and the SVG of every display their look. Each rule is under the class
// "choco". It takes the colour of the text around it, so that it suits light pages and dark ones.
//
//go:embed display.css
var Stylesheet string

// File draws a display in the format that a file's name asks for: .svg, .html, .txt,
// or for a tree or a graph .dot.
func File(d Display, name string) (string, error) {
	graph, isGraph := d.(interface{ dot() []byte })
	switch extension := strings.ToLower(filepath.Ext(name)); {
	case extension == ".svg":
		return d.SVG(), nil
	case extension == ".html" || extension == ".htm":
		return page(d, filepath.Base(name)), nil
	case extension == ".txt":
		return d.Text(0, false), nil
	case isGraph && (extension == ".dot" || extension == ".gv"):
		return string(graph.dot()), nil
	case isGraph:
		return "", fmt.Errorf("cannot tell the format of %q: end the name with .txt, .svg, .dot or .html", name)
	}
	return "", fmt.Errorf("cannot tell the format of %q: end the name with .txt, .svg or .html", name)
}

func page(d Display, title string) string {
	if t, isTree := d.(Tree); isTree {
		return t.page()
	}
	return pageOf(title, "", trusted("<main>"+d.HTML()+"</main>\n"))
}

// pageOf makes a page that loads nothing and can run no script.
func pageOf(title, style string, body trusted) string {
	var m markup
	m.add(`<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>%s</title>
<style>
body { font: 15px/1.4 system-ui, sans-serif; }
%s</style>
</head>
<body>
%s</body>
</html>
`, title, trusted(Stylesheet+style), body)
	return m.String()
}

// dotEscaper is for a label, in which Graphviz gives a meaning to entities and backslashes.
func dotEscaper() func(string) string {
	return strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;", "\n", `\n`).Replace
}
