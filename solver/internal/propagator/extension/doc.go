// Package extension has the propagators of constraints that are given by what they accept: tables,
// automata, binary relations and tests. It serves package solver.
package extension
