package builtins

import (
	"flag"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/chocorepl/chocorepl/session"
	"github.com/chocorepl/chocorepl/session/eval"
	"github.com/chocorepl/chocorepl/session/files"
)

var update = flag.Bool("update", false, "rewrite the generated files")

func TestReferencePageIsCurrent(t *testing.T) {
	const path = "../docs/reference.md"
	want := referencePage(session.Chapters(topics()))
	if *update {
		if err := os.WriteFile(path, []byte(want), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	if got, err := files.Read(files.Disk{}, path); err != nil || got != want {
		t.Errorf("%s is out of date (%v); run: go test ./builtins -run Reference -update", path, err)
	}
}

func referencePage(chapters []eval.Topic) string {
	var page strings.Builder
	page.WriteString("# Reference\n\nEvery builtin, by topic. `help(\"name\")` prints the same at the prompt. " +
		"This page is generated from the declarations by `go test ./builtins -run Reference -update`.\n\n" +
		"| Topic | Contents |\n|---|---|\n")
	for _, topic := range chapters {
		fmt.Fprintf(&page, "| [%s](#%[1]s) | %s |\n", topic.Name, topic.Doc)
	}
	for _, topic := range chapters {
		fmt.Fprintf(&page, "\n## %s\n\n%s\n", topic.Name, topic.Doc)
		writeNamesTable(&page, topic)
		for _, b := range topic.Builtins {
			writeBuiltin(&page, b)
		}
	}
	return page.String()
}

func writeNamesTable(page *strings.Builder, topic eval.Topic) {
	if len(topic.Classes)+len(topic.Slots)+len(topic.Variables) == 0 {
		return
	}
	page.WriteString("\n| Name | Meaning |\n|---|---|\n")
	for _, class := range topic.Classes {
		fmt.Fprintf(page, "| `%s` | A class below `%s`. |\n", class.Name, class.Parent.Name)
	}
	for _, slot := range topic.Slots {
		fmt.Fprintf(page, "| `%s.%s : %s` | %s |\n", slot.Class.Name, slot.Name, slot.Type, markdown(slot.Doc))
	}
	for _, v := range topic.Variables {
		fmt.Fprintf(page, "| `%s` | %s |\n", v.Name, markdown(v.Doc))
	}
}

func writeBuiltin(page *strings.Builder, b eval.Builtin) {
	fmt.Fprintf(page, "\n### `%s`\n\n", b.Name)
	for _, signature := range b.Signatures {
		fmt.Fprintf(page, "- `%s%s`\n", b.Name, signature)
	}
	page.WriteString("\n" + markdown(b.Doc))
	if len(b.Aliases) > 0 {
		fmt.Fprintf(page, " Also spelt `%s`.", strings.Join(b.Aliases, "`, `"))
	}
	fmt.Fprintf(page, "\n\n```\n%s\n```\n", strings.TrimSpace(b.Example))
}

func markdown(text string) string {
	return strings.NewReplacer("|", `\|`, "*", `\*`, "<", `\<`, "~", `\~`).Replace(text)
}
