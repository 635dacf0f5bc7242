package kernel

import (
	"cmp"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
)

const (
	name     = "chocorepl"
	language = "claire"
)

// install registers this program with Jupyter, and says where.
func install(dataDir string) (string, error) {
	program, err := os.Executable()
	if err != nil {
		return "", err
	}
	dataDir = cmp.Or(dataDir, os.Getenv("JUPYTER_DATA_DIR"))
	if dataDir == "" {
		dataDir, err = usersDataDir()
	}
	if err != nil {
		return "", fmt.Errorf("%w; name Jupyter's data folder, as in chocorepl kernel install DIR", err)
	}
	folder := filepath.Join(dataDir, "kernels", name)
	done := fmt.Sprintf("Installed the kernel %s in %s.\n", name, folder)
	return done, writeJSON(filepath.Join(folder, "kernel.json"), object{
		"argv":           []string{program, "kernel", "run", "{connection_file}"},
		"display_name":   name,
		"language":       language,
		"interrupt_mode": "message", // Windows has no signal for it
	})
}

// usersDataDir is what `jupyter --data-dir` prints by default.
func usersDataDir() (string, error) {
	home, err := os.UserHomeDir()
	switch {
	case runtime.GOOS == "windows" && os.Getenv("APPDATA") != "":
		return filepath.Join(os.Getenv("APPDATA"), "jupyter"), nil
	case runtime.GOOS == "windows":
		return filepath.Join(home, ".jupyter", "data"), err
	case runtime.GOOS == "darwin":
		return filepath.Join(home, "Library", "Jupyter"), err
	case os.Getenv("XDG_DATA_HOME") != "":
		return filepath.Join(os.Getenv("XDG_DATA_HOME"), "jupyter"), nil
	}
	return filepath.Join(home, ".local", "share", "jupyter"), err
}

func writeJSON(path string, content object) error {
	data, err := json.MarshalIndent(content, "", " ")
	if err != nil {
		return err
	}
	return writeFile(path, append(data, '\n'))
}

func writeFile(path string, data []byte) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	return os.WriteFile(path, data, 0o666)
}
