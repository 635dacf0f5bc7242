// Package local searches by repairing a complete assignment. It serves package solver.
//
// The method is min-conflicts (Minton et al., 1992): take a violated constraint, and give
// one of its variables the value that leaves the fewest conflicts. A tabu list keeps it
// from undoing its last moves, constraints that stay violated gain weight (Morris, The
// breakout method, 1993), and it restarts after a number of moves.
//
// It reads the model and needs no propagator. The model becomes a network of cells, which
// hold the values of variables and terms, and of checks, which know how far a part of a
// constraint is from holding. A move updates only the cells and checks that it touches.
package local
