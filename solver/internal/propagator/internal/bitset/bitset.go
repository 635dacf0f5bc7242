// Package bitset has the arithmetic of sets kept as words of bits. It serves the propagators.
package bitset

import (
	"iter"
	"math"
	"math/bits"
	"slices"
)

// WordBits is the number of members that one word of a bit set has room for.
const WordBits = 64

// WordsFor returns the number of words in a set of 0 to members-1.
func WordsFor(members int) int { return (members + WordBits - 1) / WordBits }

// Bit returns the bit that stands for a member in its word.
func Bit(member int) uint64 { return 1 << (uint(member) % WordBits) }

// Full returns the set of 0 to n-1.
func Full(n int) []uint64 {
	set := slices.Repeat([]uint64{math.MaxUint64}, WordsFor(n))
	if n%WordBits != 0 {
		set[len(set)-1] = Bit(n) - 1
	}
	return set
}

// Members visits the members of a word in increasing order.
func Members(word uint64) iter.Seq[int] {
	return func(yield func(int) bool) {
		for ; word != 0 && yield(bits.TrailingZeros64(word)); word &= word - 1 {
		}
	}
}
