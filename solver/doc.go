// Package solver is a finite-domain constraint solver.
//
// Make a [Problem], declare its variables, post constraints built from them, and run a
// [Search]. Terms and constraints are immutable values. A mistake in building one, such as
// mixing the variables of two problems, stays with it: Err returns it, and so does
// [Problem.Post].
//
// Lists are indexed from 1 wherever a variable is an index. A problem and everything
// made from it belong to one goroutine at a time; separate problems are independent.
package solver
