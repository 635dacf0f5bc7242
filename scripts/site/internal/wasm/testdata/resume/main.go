// Resume enters functions in each way that the runtime has.
package main

import (
	"fmt"
	"iter"
	"runtime"
)

// grow outgrows its stack several times, and is put aside on the way.
func grow(n int) (sum int) {
	for i := range n % 4 {
		sum += i
	}
	if n%100 == 0 {
		runtime.Gosched()
	}
	if n > 0 {
		sum += grow(n - 1)
	}
	return sum
}

// rescue defers in a loop, so that a recover resumes it at deferreturn.
func rescue(list []int, p *int) (text string) {
	for i := range 2 {
		defer func() { text += fmt.Sprintln(i, recover()) }()
	}
	if len(list) > 0 {
		return fmt.Sprint(list[3])
	}
	return fmt.Sprint(*p)
}

// rescueInLine has a defer that the compiler writes out, with a call of deferreturn for a recover alone.
func rescueInLine(divisor int) (quotient int) {
	defer func() {
		if recover() != nil {
			quotient = -1
		}
	}()
	return 12 / max(divisor, grow(0))
}

func squares(yield func(int) bool) {
	for i := 0; yield(i * i); i++ {
		if i%3 == 0 {
			runtime.GC()
		}
	}
}

func main() {
	sums := make(chan int)
	for range 3 {
		go func() { sums <- grow(1000) }()
	}
	fmt.Println(<-sums + <-sums + <-sums)
	fmt.Print(rescue([]int{1}, nil), rescue(nil, nil), rescue(nil, new(int)))
	var n int
	_, err := fmt.Sscanf("none", "%d", &n) // it panics and recovers inside
	fmt.Println(rescueInLine(0), rescueInLine(4), err)
	next, stop := iter.Pull(squares)
	defer stop()
	for n, _ := next(); n < 50; n, _ = next() {
		fmt.Print(n, " ")
	}
}
