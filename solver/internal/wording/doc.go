// Package wording says in English why a constraint rules some values out. It serves package solver.
//
// It reads the model alone, and knows nothing of the propagators. To explain that x is not 3,
// it supposes that x is 3, and looks for an argument that the constraint then has no solution.
// Then it forgets each fact that the argument can do without, so the words name only what
// played a part. Each global constraint brings its own arguments; those for comparisons
// and connectors are here.
package wording
