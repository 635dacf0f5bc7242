// Package propagator has the filtering algorithms of arithmetic and order, one constraint to
// a file. Each other family has a folder below. They serve package solver.
//
// Each implements [engine.Propagator]. Those with a guard enforce "guard implies
// constraint", and make the guard false when the constraint cannot hold; a full
// reification is two of them. less.go is the one to read first.
package propagator
