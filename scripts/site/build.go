package main

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/chocorepl/chocorepl/builtins/view"
	"github.com/chocorepl/chocorepl/repl/course"
	"github.com/chocorepl/chocorepl/scripts/site/internal/wasm"
)

// A builder runs the tools, which leave their files in a folder of its own.
type builder struct {
	ctx          context.Context //nolint:containedctx // it lasts for one build
	page, out    string          // folders
	goroot       string
	site         site
	courseFolder string
}

func build(ctx context.Context, courseFolder string) (site, error) {
	out, err := os.MkdirTemp("", "chocorepl-site")
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(out) }() // it is temporary
	b := &builder{ctx: ctx, out: out, courseFolder: courseFolder, site: site{"displays.css": []byte(view.Stylesheet)}}
	for _, step := range []func() error{b.locate, b.addCourse, b.installPackages, b.addStatic, b.addLicences, b.addEngine, b.addScripts} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	b.site.stamp()
	return b.site, nil
}

// run returns what a tool prints. It runs in the page's folder.
func (b *builder) run(environment []string, tool string, args ...string) (string, error) {
	command := exec.CommandContext(b.ctx, tool, args...)
	command.Dir, command.Stderr = b.page, os.Stderr
	command.Env = append(command.Environ(), environment...)
	printed, err := command.Output()
	if errors.Is(err, exec.ErrNotFound) {
		return "", fmt.Errorf("%s is not installed; building the site needs Go, and Node.js 20 or later with npm", tool)
	} else if err != nil {
		return "", fmt.Errorf("%s %s: %w", tool, args[0], err)
	}
	return strings.TrimSpace(string(printed)), nil
}

func (b *builder) locate() error {
	printed, err := b.run(nil, "go", "env", "GOMOD", "GOROOT")
	if err != nil {
		return err
	}
	goMod, goroot, _ := strings.Cut(printed, "\n")
	b.page, b.goroot = filepath.Join(filepath.Dir(goMod), "repl", "web", "page"), goroot
	if _, err := os.Stat(b.page); err != nil {
		return errors.New("run this in a clone of chocorepl")
	}
	return nil
}

func (b *builder) addCourse() error {
	if b.courseFolder == "" {
		return nil
	}
	published, err := course.Publish(b.ctx, os.DirFS(b.courseFolder))
	if err != nil {
		return fmt.Errorf("in the course %s: %w", b.courseFolder, err)
	}
	b.site[courseFile], err = json.Marshal(published)
	return err
}

// installPackages runs npm, unless it has installed this very lock file.
func (b *builder) installPackages() error {
	lock, err := os.ReadFile(filepath.Join(b.page, "package-lock.json"))
	if err != nil {
		return err
	}
	receipt := filepath.Join(b.page, "node_modules", ".installed")
	if installed, _ := os.ReadFile(receipt); bytes.Equal(installed, lock) { // if it cannot be read, install
		return nil
	}
	if _, err := b.run(nil, "npm", "ci", "--include=dev", "--no-audit", "--no-fund"); err != nil {
		return err
	}
	return os.WriteFile(receipt, lock, 0o666)
}

func (b *builder) addStatic() error { return b.addFolder(filepath.Join(b.page, "static")) }

func (b *builder) addFolder(dir string) error {
	entries, err := os.ReadDir(dir)
	for i := 0; i < len(entries) && err == nil; i++ {
		err = b.addFile(entries[i].Name(), filepath.Join(dir, entries[i].Name()))
	}
	return err
}

func (b *builder) addFile(name, path string) (err error) {
	b.site[name], err = os.ReadFile(path)
	return err
}

// addLicences gathers the notices of Go and of the libraries that the site holds.
func (b *builder) addLicences() error {
	packages, npmErr := b.run(nil, "npm", "ls", "--omit=dev", "--all", "--parseable")
	modules, goErr := b.run(wasmTarget(), "go", "list", "-deps", "-f", "{{with .Module}}{{.Dir}}{{end}}", "../wasm")
	dirs := strings.Split(strings.ReplaceAll(packages+"\n"+modules+"\n"+b.goroot, "\r", ""), "\n")
	slices.Sort(dirs)
	var notices []byte
	for _, dir := range slices.Compact(dirs) {
		entries, _ := os.ReadDir(dir) // the standard library's packages give empty lines
		for _, entry := range entries {
			if strings.HasPrefix(strings.ToUpper(entry.Name()), "LICEN") {
				text, err := os.ReadFile(filepath.Join(dir, entry.Name()))
				notices, goErr = fmt.Appendf(notices, "== %s\n\n%s\n", filepath.Base(dir), text), errors.Join(goErr, err)
			}
		}
	}
	b.site["licences.txt"] = notices
	return errors.Join(npmErr, goErr)
}

func wasmTarget() []string { return []string{"GOOS=js", "GOARCH=wasm"} }

func (b *builder) addEngine() error {
	path := filepath.Join(b.out, "engine")
	if _, err := b.run(wasmTarget(), "go", "build", "-trimpath", "-buildvcs=false", "-ldflags=-s -w", "-o", path, "../wasm"); err != nil {
		return err
	}
	module, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	improved, err := wasm.Improve(module)
	if err != nil {
		return err
	}
	return b.pack(path, improved)
}

// brotli is a script for Node.js that packs a file in place. The two higher qualities take minutes.
const brotli = `const fs = require("fs"), zlib = require("zlib"), file = process.argv[1];
const params = { [zlib.constants.BROTLI_PARAM_QUALITY]: 9, [zlib.constants.BROTLI_PARAM_LGWIN]: 24 };
fs.writeFileSync(file, zlib.brotliCompressSync(fs.readFileSync(file), { params }));`

// pack adds the engine, by way of a file at path, and the decoder that the page needs for it.
func (b *builder) pack(path string, module []byte) error {
	if err := os.WriteFile(path, module, 0o666); err != nil {
		return err
	}
	if _, err := b.run(nil, "node", "--eval", brotli, path); err != nil {
		return err
	}
	decoder := filepath.Join(b.page, "node_modules", "brotli-dec-wasm", "pkg", "brotli_dec_wasm_bg.wasm")
	return errors.Join(b.addFile(engineFile, path), b.addFile("brotli.wasm", decoder))
}

func (b *builder) addScripts() error {
	needed := slices.DeleteFunc(b.site.names(), func(name string) bool { return name == indexFile })
	list, err := json.Marshal(append(needed, "page.js", "page.css", "worker.js"))
	if err != nil {
		return err
	}
	out := filepath.Join(b.out, "scripts")
	_, err = b.run(nil, "node", filepath.Join("node_modules", "esbuild", "bin", "esbuild"),
		"page=src/main.ts", "page=src/style/page.css", "worker=src/workers/worker.ts", "offline=src/workers/offline.ts",
		"--bundle", "--minify", "--target=es2023", "--log-level=warning", "--log-override:empty-import-meta=silent",
		"--loader:.choco=text", "--outdir="+out,
		"--alias:go-runtime="+filepath.Join(b.goroot, "lib", "wasm", "wasm_exec.js"),
		fmt.Sprintf("--define:BUILD=%q", buildMark),
		fmt.Sprintf("--define:SITE_FILES=%s", list),
		fmt.Sprintf("--define:OWN_COURSE=%t", b.site[courseFile] != nil))
	if err != nil {
		return err
	}
	return b.addFolder(out)
}
