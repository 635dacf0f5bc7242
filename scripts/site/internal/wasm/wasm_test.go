package wasm

import (
	"bytes"
	"slices"
	"testing"
)

func goTo(pc, depth byte) []byte { return []byte{opI32Const, pc, opLocalSet, pcLocal, opBr, depth} }

func TestOnlyJumpsBackUseTheTable(t *testing.T) {
	condition := []byte{opLocalGet, 2}
	body := slices.Concat(
		[]byte{0, opLoop, noResult}, bytes.Repeat([]byte{opBlock, noResult}, 4),
		[]byte{opLocalGet, pcLocal, opBrTable, 3, 0, 1, 2, 3, opEnd},
		[]byte{opNop, opEnd},
		condition, []byte{opIf, noResult}, goTo(3, 3), []byte{opEnd, opEnd},
		goTo(1, 1), []byte{opEnd},
		[]byte{opNop, opEnd, opUnreachable, opEnd})
	want := slices.Concat(
		[]byte{0, opBlock, noResult, opLoop, noResult}, bytes.Repeat([]byte{opBlock, noResult}, 3),
		[]byte{opLocalGet, pcLocal, opBrTable, 3, 0, 1, 4, 4, opEnd},
		[]byte{opNop, opEnd},
		condition, []byte{opBrIf, 0}, goTo(1, 1), []byte{opEnd},
		[]byte{opNop, opEnd, opEnd, opUnreachable, opEnd})
	if f, known := parseFunction(body); !known || !bytes.Equal(f.encode(), want) {
		t.Errorf("got %x\nwant %x", f.encode(), want)
	}
	for n := range len(body) - 1 {
		if _, known := parseFunction(body[:n]); known {
			t.Errorf("the first %d bytes were taken for a function", n)
		}
	}
}

func TestDataIsJoinedOverShortGaps(t *testing.T) {
	module := func(pieces ...piece) []byte {
		section := appendNumber(nil, len(pieces))
		for _, p := range pieces {
			section = appendSized(append(appendConst(append(section, 0), p.address), opEnd), p.data)
		}
		return appendSized(append(make([]byte, headerSize), dataSection), section)
	}
	far := piece{1 << 20, []byte("z")}
	got, err := Improve(module(piece{68, []byte("c")}, far, piece{64, []byte("ab")}))
	if want := module(piece{64, []byte("ab\x00\x00c")}, far); err != nil || !bytes.Equal(got, want) {
		t.Errorf("got %x, %v\nwant %x", got, err, want)
	}
	if _, err := Improve(got[:len(got)-1]); err == nil {
		t.Error("a module that is cut short gave no error")
	}
}
