package flatzinc

import (
	"embed"
	"encoding/json"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
)

// library tells MiniZinc which global constraints to pass on whole.
//
//go:embed mznlib
var library embed.FS

const libraryFolder = "chocorepl-mznlib"

// configuration is MiniZinc's description of a solver.
type configuration struct {
	ID          string     `json:"id"`
	Name        string     `json:"name"`
	Description string     `json:"description"`
	Version     string     `json:"version"`
	Executable  []string   `json:"executable"`
	Library     string     `json:"mznlib"`
	Tags        []string   `json:"tags"`
	StdFlags    []string   `json:"stdFlags"`
	ExtraFlags  [][]string `json:"extraFlags"`
}

// install writes the library and the configuration to a folder, or to the one that MiniZinc reads.
func install(folder, version string, stdout io.Writer) error {
	executable, err := os.Executable()
	if err != nil {
		return err
	}
	hint := fmt.Sprintf("With %s on MZN_SOLVER_PATH, run", folder)
	if folder == "" {
		folder, err = userFolder()
		if err != nil {
			return err
		}
		hint = "Run"
	}
	if err := writeLibrary(filepath.Join(folder, libraryFolder)); err != nil {
		return err
	}
	text, err := json.MarshalIndent(configuration{
		ID: "com.github.chocorepl", Name: "chocorepl", Description: "The constraint solver of chocorepl", Version: version,
		Executable: []string{executable, "fzn"}, Library: "./" + libraryFolder, Tags: []string{"cp", "lcg", "int", "set", "restart"},
		StdFlags:   []string{"-a", "-n", "-i", "-f", "-p", "-r", "-s", "-t", "-v"},
		ExtraFlags: [][]string{{"--part", "Search only part I/N of the tree", "string", "1/1"}},
	}, "", "  ")
	if err != nil {
		return err
	}
	path := filepath.Join(folder, "chocorepl.msc")
	if err := os.WriteFile(path, append(text, '\n'), 0o666); err != nil {
		return err
	}
	_, err = fmt.Fprintf(stdout, "Wrote %s\n%s: minizinc --solver chocorepl model.mzn data.dzn\n", path, hint)
	return err
}

// userFolder is where MiniZinc looks for the user's solvers.
func userFolder() (string, error) {
	if runtime.GOOS == "windows" {
		appData, err := os.UserConfigDir()
		return filepath.Join(appData, "MiniZinc", "solvers"), err
	}
	home, err := os.UserHomeDir()
	return filepath.Join(home, ".minizinc", "solvers"), err
}

// writeLibrary replaces the whole folder, since a file left by another version would still be read.
func writeLibrary(folder string) error {
	files, err := fs.Sub(library, "mznlib")
	if err != nil {
		return err
	}
	if err := os.RemoveAll(folder); err != nil {
		return err
	}
	return os.CopyFS(folder, files)
}
