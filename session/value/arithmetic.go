package value

import (
	"errors"
	"math"
	"unsafe"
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

// Ints makes Values of integers as Int does, and allocates the larger ones a batch at a time.
type Ints struct{ free []int }

// One live integer keeps its whole batch, so a batch is small: two cache lines.
const intsPerBatch = 16

// Value returns n as a Value.
func (b *Ints) Value(n int) Value {
	if uint(n-leastShared) < uint(len(sharedInts)) {
		return sharedInts[n-leastShared]
	}
	return b.large(n)
}

// large does what Go does to put an int in an interface, which is a type and a pointer to
// a copy of the number, except that the copy goes in the batch. A test pins this layout.
func (b *Ints) large(n int) Value {
	if len(b.free) == 0 {
		b.free = make([]int, intsPerBatch)
	}
	b.free[0] = n
	v := sharedInts[0]
	(*[2]unsafe.Pointer)(unsafe.Pointer(&v))[1] = unsafe.Pointer(&b.free[0])
	b.free = b.free[1:]
	return v
}
