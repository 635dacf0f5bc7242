// Package wasm makes a module from Go's linker smaller and faster, and leaves what it does alone.
package wasm

import "slices"

const (
	headerSize  = 8
	codeSection = 10
	dataSection = 11
)

// Improve returns the better module.
func Improve(module []byte) ([]byte, error) {
	r := &reader{rest: module}
	out := append([]byte(nil), r.bytes(headerSize)...)
	for r.more() {
		id, section := r.byte(), &reader{rest: r.sized()}
		content := section.rest
		switch id {
		case codeSection:
			content = improveCode(section)
		case dataSection:
			content = joinData(section)
		}
		if section.err != nil {
			return nil, section.err
		}
		out = appendSized(append(out, id), content)
	}
	return out, r.err
}

// improveCode leaves a function as it is, unless it has the form that it knows.
func improveCode(r *reader) []byte {
	out := appendNumber(nil, r.number())
	for r.more() {
		body := r.sized()
		if f, known := parseFunction(body); known {
			body = f.encode()
		}
		out = appendSized(out, body)
	}
	return out
}

// A piece is some of the memory's first contents.
type piece struct {
	address int
	data    []byte
}

func readPieces(r *reader) (pieces []piece) {
	for n := r.number(); n > 0 && r.more(); n-- {
		memory, place, last := r.number(), r.instruction(), r.instruction()
		if memory != 0 || place.op != opI32Const || last.op != opEnd {
			r.fail()
		}
		pieces = append(pieces, piece{place.operand, r.sized()})
	}
	slices.SortFunc(pieces, func(a, b piece) int { return a.address - b.address })
	return pieces
}

// joinData undoes the linker's cuts at each few zeros: compressed, the zeros cost less than the addresses of the pieces.
func joinData(r *reader) []byte {
	const longestGap = 4096 // about where zeros cost more than an address even so
	var joined []piece
	end := 0
	for _, next := range readPieces(r) {
		gap := next.address - end
		if gap < 0 {
			r.fail()
			return nil
		}
		if gap > longestGap || joined == nil {
			joined, gap = append(joined, piece{address: next.address}), 0
		}
		p := &joined[len(joined)-1]
		p.data = append(append(p.data, make([]byte, gap)...), next.data...)
		end = next.address + len(next.data)
	}
	out := appendNumber(nil, len(joined))
	for _, p := range joined {
		out = appendSized(append(appendConst(append(out, 0), p.address), opEnd), p.data)
	}
	return out
}
