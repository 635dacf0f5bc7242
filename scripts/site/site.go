package main

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

// A site is the content of each file.
type site map[string][]byte

const (
	indexFile  = "index.html"
	engineFile = "chocorepl.brotli" // not .br, which some servers would have the browser unpack
	courseFile = "course.json"
	// buildMark stands in the page and its scripts for the digest of the site, which they put in each address.
	buildMark = "__BUILD__"
)

func (s site) names() []string { return slices.Sorted(maps.Keys(s)) }

// stamp puts the digest in its place, so that no cache can mix the files of two builds.
func (s site) stamp() {
	hash := sha256.New()
	for _, name := range s.names() {
		hash.Write(s[name])
	}
	digest := fmt.Appendf(nil, "%x", hash.Sum(nil)[:6])
	for name, content := range s {
		if name == indexFile || filepath.Ext(name) == ".js" {
			s[name] = bytes.ReplaceAll(content, []byte(buildMark), digest)
		}
	}
}

// checkTarget refuses a folder that holds someone else's page.
func checkTarget(dir string) error {
	_, noIndex := os.Stat(filepath.Join(dir, indexFile))
	_, noEngine := os.Stat(filepath.Join(dir, engineFile))
	if dir != "" && noIndex == nil && noEngine != nil {
		return fmt.Errorf("%s has an %s of its own, which the site would replace; name another folder", dir, indexFile)
	}
	return nil
}

func (s site) write(dir string) error {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	if err := os.Remove(filepath.Join(dir, courseFile)); err != nil && !errors.Is(err, fs.ErrNotExist) { // of an earlier build
		return err
	}
	for _, name := range s.names() {
		if err := os.WriteFile(filepath.Join(dir, name), s[name], 0o666); err != nil {
			return err
		}
	}
	return nil
}

func (s site) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	name := cmp.Or(strings.TrimPrefix(r.URL.Path, "/"), indexFile)
	content, found := s[name]
	if !found {
		http.NotFound(w, r)
		return
	}
	http.ServeContent(w, r, name, time.Time{}, bytes.NewReader(content))
}
