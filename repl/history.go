package repl

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/rogpeppe/go-internal/lockedfile"
)

// The history file has a version line, then one quoted entry to a line.
const (
	historyHeader = "# chocorepl history, format 1\n"
	historyLength = 1000     // as many shells keep
	longestEntry  = 16 << 10 // a longer one is a paste that nobody will recall and edit
)

var errForeignHistory = errors.New("the file is not a history of this version")

// homeFile is the path that a variable gives, or else that of a file in the home folder, or "" for none.
func homeFile(variable, name string) string {
	if path, set := os.LookupEnv(variable); set {
		return path
	}
	home, err := os.UserHomeDir()
	if err != nil {
		return ""
	}
	return filepath.Join(home, name)
}

func readHistory(path string) ([]string, error) {
	data, err := lockedfile.Read(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	return parseHistory(data)
}

func parseHistory(data []byte) ([]string, error) {
	body, ours := strings.CutPrefix(string(data), historyHeader)
	if !ours && len(data) > 0 {
		return nil, errForeignHistory
	}
	var entries []string
	for line := range strings.Lines(body) {
		if entry, err := strconv.Unquote(strings.TrimSpace(line)); err == nil {
			entries = append(entries, entry)
		}
	}
	return entries, nil
}

// appendHistory adds an entry under a lock, so that prompts which share the file lose nothing.
// A write that fails is rolled back.
func appendHistory(path, entry string) error {
	file, err := os.OpenFile(path, os.O_CREATE|os.O_WRONLY, 0o600)
	if err != nil {
		return err
	}
	info, err := file.Stat()
	err = errors.Join(err, file.Close())
	if err != nil || !info.Mode().IsRegular() {
		return err
	}
	return lockedfile.Transform(path, func(data []byte) ([]byte, error) {
		entries, err := parseHistory(data)
		if err != nil {
			return nil, err
		}
		if info.Mode().Perm() != 0o600 {
			_ = os.Chmod(path, 0o600) // some file systems have no modes
		}
		entries = slices.Compact(append(entries, entry))
		data = []byte(historyHeader)
		for _, e := range entries[max(0, len(entries)-historyLength):] {
			data = append(strconv.AppendQuote(data, e), '\n')
		}
		return data, nil
	})
}
