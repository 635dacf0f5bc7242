// Package arith has the integer arithmetic that bounds reasoning needs: division that
// rounds a chosen way, and products that never wrap. It serves package solver.
package arith

import (
	"math"
	"math/bits"
)

// Huge is where results saturate. It is above the product of any two domain values,
// and two results can be added without wrapping.
const Huge = 1<<62 - 1

// Abs returns |a|.
func Abs(a int) int { return max(a, -a) }

// Add returns a + b, kept within ±Huge, for operands within ±Huge.
func Add(a, b int) int { return min(max(a+b, -Huge), Huge) }

// Mul returns a * b, kept within ±Huge.
func Mul(a, b int) int {
	high, low := bits.Mul64(uint64(Abs(a)), uint64(Abs(b)))
	if high != 0 || low > Huge {
		low = Huge
	}
	if (a < 0) != (b < 0) {
		return -int(low)
	}
	return int(low)
}

// Pow returns a to the power n, kept within ±Huge. A negative n divides, and truncates.
func Pow(a, n int) int {
	if n < 0 && Abs(a) != 1 {
		return 0
	}
	result := 1
	for n = Abs(n); n > 0; n >>= 1 {
		if n&1 != 0 {
			result = Mul(result, a)
		}
		a = Mul(a, a)
	}
	return result
}

// FloorRoot returns the largest r with rⁿ ≤ a. If n is even, a is not negative.
func FloorRoot(a, n int) int {
	r := int(math.Copysign(math.Pow(float64(Abs(a)), 1/float64(n)), float64(a))) + 2
	for Pow(r, n) > a {
		r--
	}
	return r
}

// FloorDiv returns a / b rounded down.
func FloorDiv(a, b int) int {
	q := a / b
	if a%b != 0 && (a < 0) != (b < 0) {
		q--
	}
	return q
}

// CeilDiv returns a / b rounded up.
func CeilDiv(a, b int) int { return -FloorDiv(-a, b) }

// GCD returns the greatest common divisor of |a| and |b|.
func GCD(a, b int) int {
	for b != 0 {
		a, b = b, a%b
	}
	return Abs(a)
}

// ProductBounds returns the bounds of x * y from those of x and y.
func ProductBounds(xLo, xHi, yLo, yHi int) (lo, hi int) {
	a, b, c, d := Mul(xLo, yLo), Mul(xLo, yHi), Mul(xHi, yLo), Mul(xHi, yHi)
	return min(a, b, c, d), max(a, b, c, d)
}
