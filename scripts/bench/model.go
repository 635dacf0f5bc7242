package main

import (
	"embed"
	"fmt"
	"regexp"
	"strings"
)

//go:embed models/*.mzn
var modelFiles embed.FS

// model is a MiniZinc file that makes its own data. Its first line is "% PEER FLAGS...",
// and an optimisation names its objective "cost".
type model struct {
	name, text, peer string
	flags            []string
}

func readModels() []model {
	entries, _ := modelFiles.ReadDir("models") // embedded, so it cannot fail
	var models []model
	for _, entry := range entries {
		data, _ := modelFiles.ReadFile("models/" + entry.Name())
		first, _, _ := strings.Cut(string(data), "\n")
		words := strings.Fields(first)
		models = append(models, model{strings.TrimSuffix(entry.Name(), ".mzn"), string(data), words[1], words[2:]})
	}
	return models
}

var costLine = regexp.MustCompile(`(?m)^cost = (-?\d+);`)

// answerIn sums up a solver's output, in a way that does not depend on the order of search.
func answerIn(out string) string {
	costs, solutions := costLine.FindAllStringSubmatch(out, -1), strings.Count(out, "----------\n")
	switch finished := strings.Contains(out, "==========\n"); {
	case strings.Contains(out, "=====UNSATISFIABLE"):
		return "infeasible"
	case finished && len(costs) > 0:
		return "optimum " + costs[len(costs)-1][1]
	case finished:
		return fmt.Sprint(solutions, " solutions")
	case solutions > 0:
		return "feasible"
	default:
		return "no answer"
	}
}
