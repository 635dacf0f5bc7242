//go:build jupyter

package kernel

import (
	"cmp"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

// runLessons answers each exercise as :answer does, and has Jupyter validate and run the notebook.
const runLessons = `
import glob, nbclient, nbformat

def run(notebook):
    nbclient.execute(notebook, timeout=300)
    nbformat.validate(notebook)
    return "".join(output.get("text", "") for output in notebook.cells[-1].outputs)

paths = sorted(glob.glob("*.ipynb"))
assert paths
for path in paths:
    notebook = nbformat.read(path, 4)
    run(notebook)
notebook = nbformat.read(paths[0], 4)
assert run(notebook).startswith("Not yet."), notebook.cells[-1]
assert any("<table" in output.get("data", {}).get("text/html", "") for cell in notebook.cells for output in cell.get("outputs", []))
answer = next(cell for cell in notebook.cells if "answer" in cell.metadata.get("tags", []))
notebook.cells.append(nbformat.v4.new_code_cell(":answer"))
answer.source = run(notebook)
notebook.cells.pop()
assert run(notebook) == "Correct.\n", notebook.cells[-1]
`

// TestNbclient needs a Python with nbclient: python3, or the one that PYTHON names.
func TestNbclient(t *testing.T) {
	dir := t.TempDir()
	program := filepath.Join(dir, "chocorepl")
	t.Setenv("JUPYTER_DATA_DIR", filepath.Join(dir, "jupyter"))
	python := exec.Command(cmp.Or(os.Getenv("PYTHON"), "python3"), "-c", runLessons)
	python.Dir = dir
	for _, command := range []*exec.Cmd{
		exec.Command("go", "build", "-o", program, "../.."),
		exec.Command(program, "kernel", "install"),
		exec.Command(program, "kernel", "export", dir),
		python,
	} {
		if printed, err := command.CombinedOutput(); err != nil {
			t.Fatalf("%s: %v\n%s", command.Args[:2], err, printed)
		}
	}
}
