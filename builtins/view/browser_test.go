//go:build browser

package view

import (
	"bytes"
	"context"
	"image"
	imagecolor "image/color"
	"image/png"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"
)

// The colours that the style sheet and the browser give to what the tests look for.
var (
	solutionMark  = imagecolor.RGBA{0x2e, 0xa3, 0x5a, 0xff}
	failureMark   = imagecolor.RGBA{0xdd, 0x5c, 0x50, 0xff}
	solutionBadge = imagecolor.RGBA{0x7f, 0xd1, 0x9a, 0xff}
	changedDomain = imagecolor.RGBA{0xff, 0xff, 0x00, 0xff}
)

func screenshot(t *testing.T, page string) image.Image {
	t.Helper()
	dir := t.TempDir()
	file, shot := filepath.Join(dir, "tree.html"), filepath.Join(dir, "tree.png")
	if err := os.WriteFile(file, []byte(page), 0o600); err != nil {
		t.Fatal(err)
	}
	args := []string{
		"--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
		"--disable-component-update", "--disable-sync", "--window-size=1280,800", "--force-color-profile=srgb",
		"--user-data-dir=" + filepath.Join(dir, "profile"), "--screenshot=" + shot,
	}
	if os.Geteuid() == 0 {
		args = append(args, "--no-sandbox") // Chromium does not start as root otherwise
	}
	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
	defer cancel()
	if out, err := exec.CommandContext(ctx, "chromium", append(args, "file://"+file)...).CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	data, err := os.ReadFile(shot)
	if err != nil {
		t.Fatal(err)
	}
	seen, err := png.Decode(bytes.NewReader(data))
	if err != nil {
		t.Fatal(err)
	}
	return seen
}

// shows looks below the header, whose key has every mark.
func shows(screen image.Image, c imagecolor.RGBA) bool {
	const headerHeight = 95
	for y := headerHeight; y < screen.Bounds().Max.Y; y++ {
		for x := range screen.Bounds().Max.X {
			if imagecolor.RGBAModel.Convert(screen.At(x, y)) == c {
				return true
			}
		}
	}
	return false
}

// choosing returns the page as it is after a click on some radio buttons.
func choosing(tree Tree, zoom, show string) string {
	page := strings.ReplaceAll(tree.page(), " checked>", ">")
	for _, option := range []string{zoom, show} {
		page = strings.Replace(page, `value="`+option+`">`, `value="`+option+`" checked>`, 1)
	}
	return page
}

func TestPageInChromium(t *testing.T) {
	folded := bushyTree(3)
	folded.Depth = 1
	for name, c := range map[string]struct {
		page         string
		seen, unseen []imagecolor.RGBA
	}{
		"a folded subtree tells of its solution": {folded.page(), []imagecolor.RGBA{solutionBadge}, []imagecolor.RGBA{solutionMark, changedDomain}},
		"a wide tree runs off the screen":        {choosing(bushyTree(7), "100%", "all nodes"), []imagecolor.RGBA{failureMark}, []imagecolor.RGBA{solutionMark}},
		"a wide tree fits":                       {choosing(bushyTree(7), "fit", "all nodes"), []imagecolor.RGBA{failureMark, solutionMark}, nil},
		"a deep tree fits":                       {choosing(chain(355), "fit", "as folded"), []imagecolor.RGBA{solutionMark}, nil},
		"only the ways to solutions":             {choosing(bushyTree(7), "75%", "ways to solutions"), []imagecolor.RGBA{solutionMark}, []imagecolor.RGBA{failureMark}},
		"an open node marks what changed": {
			strings.Replace(sampleTree().page(), `><summary title="y == 2`, ` open><summary title="y == 2`, 1), []imagecolor.RGBA{changedDomain}, nil,
		},
	} {
		screen := screenshot(t, c.page)
		for _, colour := range slices.Concat(c.seen, c.unseen) {
			if want := slices.Contains(c.seen, colour); shows(screen, colour) != want {
				t.Errorf("%s: the colour %v should be seen: %v", name, colour, want)
			}
		}
	}
}
