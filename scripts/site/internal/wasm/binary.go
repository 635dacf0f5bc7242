package wasm

import (
	"encoding/binary"
	"errors"
)

// This file reads and writes the pieces of WebAssembly's binary format.

// The opcodes that this package looks at.
const (
	opUnreachable = 0x00
	opNop         = 0x01
	opBlock       = 0x02
	opLoop        = 0x03
	opIf          = 0x04
	opEnd         = 0x0b
	opBr          = 0x0c
	opBrIf        = 0x0d
	opBrTable     = 0x0e
	opReturn      = 0x0f
	opLocalGet    = 0x20
	opLocalSet    = 0x21
	opI32Const    = 0x41
	noResult      = 0x40 // the type of a block
)

var errUnknown = errors.New("the module is not as Go's linker writes them")

// A reader that has met a fault gives zeros from then on.
type reader struct {
	rest []byte
	err  error
}

func (r *reader) more() bool { return len(r.rest) > 0 }

func (r *reader) fail() { r.rest, r.err = nil, errUnknown }

func (r *reader) bytes(n int) (taken []byte) {
	if n < 0 || n > len(r.rest) {
		r.fail()
		return nil
	}
	taken, r.rest = r.rest[:n], r.rest[n:]
	return taken
}

func (r *reader) byte() byte {
	if taken := r.bytes(1); taken != nil {
		return taken[0]
	}
	return 0
}

// number reads LEB128. It passes over a negative number, but does not give its value.
func (r *reader) number() (n int) {
	for shift := 0; ; shift += 7 {
		b := r.byte()
		n |= int(b&0x7f) << shift
		if b < 0x80 {
			return n
		}
	}
}

// sized reads bytes that follow their count.
func (r *reader) sized() []byte { return r.bytes(r.number()) }

func appendNumber(out []byte, n int) []byte { return binary.AppendUvarint(out, uint64(n)) }

func appendSized(out, content []byte) []byte {
	return append(appendNumber(out, len(content)), content...)
}

// appendConst writes i32.const with a number that is not negative.
func appendConst(out []byte, n int) []byte {
	out = appendNumber(append(out, opI32Const), n)
	if last := len(out) - 1; out[last]&0x40 != 0 { // it would be read as the sign
		out[last] |= 0x80
		out = append(out, 0)
	}
	return out
}

type instruction struct {
	op      byte
	operand int // the first, if it is a number
	raw     []byte
}

func (i instruction) is(op byte, operand int) bool { return i.op == op && i.operand == operand }

func (r *reader) instruction() instruction {
	start := r.rest
	i := instruction{op: r.byte()}
	switch op := i.op; {
	case op == opBrTable:
		for n := r.number(); n >= 0 && r.more(); n-- {
			r.number()
		}
	case op == 0x11, 0x28 <= op && op <= 0x3e: // call_indirect, loads and stores
		r.number()
		r.number()
	case opBlock <= op && op <= opIf, op == opBr, op == opBrIf, op == 0x10, opLocalGet <= op && op <= 0x24, 0x3f <= op && op <= 0x42:
		i.operand = r.number() // and call, variables, the memory's size, integer constants
	case op == 0x43: // f32.const
		r.bytes(4)
	case op == 0x44: // f64.const
		r.bytes(8)
	case op == 0xfc:
		r.extendedOperands()
	case op <= opNop, op == 0x05, op == opEnd, op == opReturn, op == 0x1a, op == 0x1b, 0x45 <= op && op <= 0xc4: // these have none
	default:
		r.fail()
	}
	i.raw = start[:len(start)-len(r.rest)]
	return i
}

func (r *reader) extendedOperands() {
	switch op := r.number(); {
	case op == 10: // memory.copy
		r.bytes(2)
	case op == 11: // memory.fill
		r.bytes(1)
	case op > 7: // below are the conversions of floats
		r.fail()
	}
}
