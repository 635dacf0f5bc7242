// Package propagator has the filtering algorithms, one constraint to a file. It serves package solver.
//
// Each implements [engine.Propagator]. Those with a guard enforce "guard implies
// constraint", and make the guard false when the constraint cannot hold; a full
// reification is two of them. less.go is the one to read first.
package propagator
