package main

import (
	"io"
	"net/http/httptest"
	"os"
	"path/filepath"
	"testing"
)

func TestAFolderIsNeededUnlessServing(t *testing.T) {
	for _, c := range []struct {
		args []string
		ok   bool
	}{{nil, false}, {[]string{"a", "b"}, false}, {[]string{"a", "--course", "c"}, true}, {[]string{"--serve"}, true}} {
		if _, err := parseFlags(c.args, io.Discard); (err == nil) != c.ok {
			t.Errorf("%v: %v", c.args, err)
		}
	}
}

func TestOnlyAnEarlierSiteIsReplaced(t *testing.T) {
	dir := t.TempDir()
	if err := (site{indexFile: nil, courseFile: nil}).write(dir); err != nil || checkTarget(dir) == nil {
		t.Errorf("someone else's page was not refused; %v", err)
	}
	if err := (site{engineFile: nil}).write(dir); err != nil || checkTarget(dir) != nil {
		t.Errorf("an earlier site was refused; %v", err)
	}
	if _, err := os.Stat(filepath.Join(dir, courseFile)); err == nil {
		t.Error("the earlier course is still published")
	}
}

func TestAnyChangeGivesNewAddresses(t *testing.T) {
	served := func(engine string) string {
		s := site{indexFile: []byte("page.js?" + buildMark), engineFile: []byte(engine)}
		s.stamp()
		response := httptest.NewRecorder()
		s.ServeHTTP(response, httptest.NewRequest("GET", "/", nil))
		return response.Body.String()
	}
	if a, again, b := served("a"), served("a"), served("b"); a != again || a == b {
		t.Errorf("got %s, %s and %s", a, again, b)
	}
}
