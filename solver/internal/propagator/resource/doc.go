// Package resource has the propagators of constraints on things that share time or room:
// disjunctive, cumulative, diffn and binPacking. It serves package solver.
package resource
