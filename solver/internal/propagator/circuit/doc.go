// Package circuit has the propagators of circuit and subcircuit. It serves package solver.
package circuit
