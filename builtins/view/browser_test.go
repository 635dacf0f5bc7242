//go:build browser

package view

import (
	"bytes"
	"context"
	"html"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"testing"
	"time"
)

// clicks uses the page as a reader would, and writes down what it shows after each click.
// A click goes to whatever lies at the middle of its target, so a covered button fails.
const clicks = `<pre id="seen" hidden></pre><script>
function see(id) {
  const box = byId(id).getBoundingClientRect();
  document.elementFromPoint(box.x + box.width / 2, box.y + box.height / 2).dispatchEvent(new MouseEvent("click", { bubbles: true }));
  const texts = selector => [...document.querySelectorAll(selector)].map(e => e.textContent).join(";");
  byId("seen").append([id, document.querySelectorAll(".node").length, texts("#label"), texts("#verdict"), texts(".changed")].join("|") + "\n");
}
["n2", "f1", "f1", "n3", "fold", "unfold", "n4"].forEach(see);
byId("seen").append("markup: " + byId("bold") + "\n");
</script></body>`

func TestPageInChromium(t *testing.T) {
	dir := t.TempDir()
	file := filepath.Join(dir, "tree.html")
	page := bytes.Replace(fileOf(t, file), []byte("</body>"), []byte(clicks), 1)
	if err := os.WriteFile(file, page, 0o600); err != nil {
		t.Fatal(err)
	}
	args := []string{
		"--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
		"--disable-component-update", "--disable-sync", "--window-size=1200,800",
		"--user-data-dir=" + filepath.Join(dir, "profile"), "--dump-dom",
	}
	if os.Geteuid() == 0 {
		args = append(args, "--no-sandbox") // Chromium does not start as root otherwise
	}
	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
	defer cancel()
	dom, err := exec.CommandContext(ctx, "chromium", append(args, "file://"+file)...).Output()
	if err != nil {
		t.Fatal(err)
	}
	seen := regexp.MustCompile(`(?s)<pre id="seen" hidden="">(.*?)</pre>`).FindSubmatch(dom)
	if seen == nil {
		t.Fatalf("no record in\n%s", dom)
	}
	expect(t, html.UnescapeString(string(seen[1])), `
n2|5|y == 1|failed: x !== y|y: 1
f1|3|y == 1|failed: x !== y|y: 1
f1|5|y == 1|failed: x !== y|y: 1
n3|5|y == 2|solution|y: 2
fold|3|y == 2|solution|y: 2
unfold|5|y == 2|solution|y: 2
n4|5|`+hostile+`|cut off|`+hostile+`
markup: null
`)
}
