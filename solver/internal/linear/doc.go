// Package linear reasons on the linear constraints of a problem together. It serves the free search.
//
// [Costs] reads the objective as a sum. [Relaxation] is a propagator that solves the linear
// relaxation: the problem where variables may take fractional values, and only its linear
// constraints hold. Floating point only proposes there. The simplex method suggests a
// multiplier for each constraint, their sum is worked out in exact integers, and it is that
// sum, true whatever the multipliers, which prunes and gives the reasons.
//
// Cuts are rows that it adds at the root, since they hold for integers and not for its fractions.
// They too are worked out in exact integers: from what propagation shows (implied.go), by
// rounding sums of rows (rounding.go), or from a constraint's own knowledge (separate.go, distinct.go).
package linear
