package value

import (
	"errors"
	"math"
)

// The errors of integer arithmetic.
var (
	ErrOverflow = errors.New("integer overflow: the result does not fit in 64 bits")
	ErrDivision = errors.New("division by zero")
)

// Add returns a + b, or ErrOverflow.
func Add(a, b int) (int, error) {
	sum := a + b
	if (sum > a) != (b > 0) {
		return 0, ErrOverflow
	}
	return sum, nil
}

// Subtract returns a - b, or ErrOverflow.
func Subtract(a, b int) (int, error) {
	difference := a - b
	if (difference < a) != (b > 0) {
		return 0, ErrOverflow
	}
	return difference, nil
}

// Multiply returns a * b, or ErrOverflow.
func Multiply(a, b int) (int, error) {
	product := a * b
	small := a == int(int16(a)) && b == int(int16(b))
	if !small && a != 0 && (product/a != b || a == -1 && b == math.MinInt) {
		return 0, ErrOverflow
	}
	return product, nil
}

// Divide returns a / b, truncated toward zero.
func Divide(a, b int) (int, error) {
	switch b {
	case 0:
		return 0, ErrDivision
	case -1:
		return Subtract(0, a)
	}
	return a / b, nil
}

// Remainder returns what Divide leaves; it has the sign of a.
func Remainder(a, b int) (int, error) {
	if b == 0 {
		return 0, ErrDivision
	}
	return a % b, nil
}

// Power returns base ^ exponent, by repeated squaring.
func Power(base, exponent int) (result int, err error) {
	if exponent < 0 {
		return 0, errors.New("an integer has no negative power; use a float")
	}
	for result = 1; exponent > 0 && err == nil; exponent /= 2 {
		if exponent%2 == 1 {
			result, err = Multiply(result, base)
		}
		if exponent > 1 && err == nil {
			base, err = Multiply(base, base)
		}
	}
	return result, err
}

// An int above 255 is allocated each time that it becomes a Value, so the commonest are made once.
const leastShared, mostShared = -256, 4096

var sharedInts = func() (ints [mostShared - leastShared + 1]Value) {
	for i := range ints {
		ints[i] = leastShared + i
	}
	return ints
}()

// Int returns n as a Value. It is for inner loops, where it saves most allocations.
func Int(n int) Value {
	if leastShared <= n && n <= mostShared {
		return sharedInts[n-leastShared]
	}
	return n
}
