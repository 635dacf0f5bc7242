// Package counting has the propagators of constraints on how often values are taken:
// allDifferent, count, globalCardinality, nValues and inverse. It serves package solver.
package counting
