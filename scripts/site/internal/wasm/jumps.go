package wasm

import (
	"bytes"
	"slices"
)

// WebAssembly has no goto, and a goroutine must be able to resume after any call. So Go cuts a
// function into stretches, and sends every jump through a table at its top:
//
//	block                                   left when the goroutine is put aside
//	  loop
//	    block block block
//	      local.get PC  br_table … end
//	      stretch 0 end
//	      stretch 1 end                     a jump is: i32.const N  local.set PC  br loop
//	      stretch 2
//	  end unreachable
//	end i32.const 1
//
// But a jump forward can simply leave the block before its stretch. Then the table need only lead
// to where a goroutine may resume or a loop goes round, and the browser's compiler sees the true
// paths between the rest.

const pcLocal = 0

type function struct {
	head, tail []byte // up to the loop, and from its end
	table      []int  // for each PC, its stretch
	stretches  []stretch
}

type stretch struct {
	steps   []step
	entered bool // through the table
	reached bool // by a jump forward
}

// A step is an instruction, or a jump in place of several.
type step struct {
	instruction
	kind  stepKind
	depth int // of blocks within the stretch
	pc    int // where a jump goes
}

type stepKind int

const (
	plain  stepKind = iota
	jump            // its op is br or br_if
	unwind          // leaves the outermost block
)

func parseFunction(body []byte) (f function, known bool) {
	r := &reader{rest: body}
	for n := r.number(); n > 0 && r.more(); n-- { // the locals
		r.number()
		r.byte()
	}
	opened := 0
	for r.more() && r.rest[0] != opLoop && opened <= 1 {
		if op := r.instruction().op; op == opBlock || op == opIf {
			opened++
		}
	}
	f.head = body[:len(body)-len(r.rest)]
	if !r.instruction().is(opLoop, noResult) || !f.parseTable(r) {
		return f, false
	}
	for i := range f.stretches {
		f.parseStretch(r, i)
	}
	f.tail = r.rest
	f.markEntries()
	return f, r.more() && f.tail[0] == opUnreachable
}

func (f *function) parseTable(r *reader) (known bool) {
	next := r.instruction()
	for ; next.is(opBlock, noResult); next = r.instruction() {
		f.stretches = append(f.stretches, stretch{})
	}
	if !next.is(opLocalGet, pcLocal) || r.byte() != opBrTable {
		return false
	}
	for n := r.number(); n >= 0 && r.more(); n-- {
		f.table = append(f.table, r.number())
	}
	return r.byte() == opEnd && f.table != nil && slices.Max(f.table) < len(f.stretches)
}

func (f *function) parseStretch(r *reader, index int) {
	var steps []step
	toLoop := len(f.stretches) - 1 - index
	for depth := 0; r.more(); {
		s := step{instruction: r.instruction(), depth: depth}
		switch outward := s.operand - depth; {
		case s.op == opEnd && depth == 0:
			f.stretches[index].steps = steps
			return
		case s.op == opEnd:
			depth--
			steps, s = foldCondition(steps, s)
		case s.op == opBlock || s.op == opLoop || s.op == opIf:
			depth++
		case s.op == opBr && outward == toLoop && endsInSettingPC(steps, len(f.table)):
			s.kind, s.pc, steps = jump, steps[len(steps)-2].operand, steps[:len(steps)-2]
		case s.op == opBrIf && outward == toLoop+1:
			s.kind = unwind
		case s.op == opBrTable, (s.op == opBr || s.op == opBrIf) && outward >= 0:
			r.fail()
		}
		steps = append(steps, s)
	}
}

func endsInSettingPC(steps []step, pcs int) bool {
	n := len(steps)
	return n >= 2 && steps[n-2].op == opI32Const && steps[n-2].operand < pcs && steps[n-1].is(opLocalSet, pcLocal)
}

// foldCondition makes one step of "if jump end".
func foldCondition(steps []step, end step) ([]step, step) {
	n := len(steps)
	if n < 2 || !steps[n-2].is(opIf, noResult) || steps[n-1].kind != jump || steps[n-1].op != opBr {
		return steps, end
	}
	folded := steps[n-1]
	folded.op, folded.depth = opBrIf, folded.depth-1
	return steps[:n-2], folded
}

// markEntries finds how each stretch can be reached. The runtime resumes after a call; at the start,
// once the stack has grown; and after a recover at the call of deferreturn, which has no arguments.
func (f *function) markEntries() {
	f.stretches[0].entered = true
	for i := range f.stretches {
		steps := f.stretches[i].steps
		if startsWithCall(steps) {
			f.stretches[i].entered = true
		}
		for k, s := range steps {
			switch {
			case s.kind == unwind && k == len(steps)-1 && i+1 < len(f.stretches):
				f.stretches[i+1].entered = true
			case s.kind == jump && f.table[s.pc] > i:
				f.stretches[f.table[s.pc]].reached = true
			case s.kind == jump:
				f.stretches[f.table[s.pc]].entered = true
			}
		}
	}
}

// startsWithCall recognises the room that a call makes for its return address: SP - 8.
func startsWithCall(steps []step) bool {
	const spLocal, opI32Sub = 1, 0x6b
	for len(steps) > 0 && steps[0].op == opNop {
		steps = steps[1:]
	}
	return len(steps) > 2 && steps[0].is(opLocalGet, spLocal) && steps[1].is(opI32Const, 8) && steps[2].op == opI32Sub
}

func (f *function) encode() []byte {
	// A stretch that nothing leads to needs no block, and joins the one before it.
	blockOf, blocks := make([]int, len(f.stretches)), 0
	for i, s := range f.stretches {
		if s.entered || s.reached {
			blocks++
		}
		blockOf[i] = blocks - 1
	}
	out := append(slices.Clone(f.head), opBlock, noResult, opLoop, noResult) // the block leads to the tail's unreachable
	out = append(out, bytes.Repeat([]byte{opBlock, noResult}, blocks)...)
	out = appendNumber(append(out, opLocalGet, pcLocal, opBrTable), len(f.table)-1)
	for _, target := range f.table {
		if f.stretches[target].entered {
			out = appendNumber(out, blockOf[target])
		} else {
			out = appendNumber(out, blocks+1)
		}
	}
	for i, s := range f.stretches {
		if s.entered || s.reached {
			out = append(out, opEnd)
		}
		for _, step := range s.steps {
			toLoop := step.depth + blocks - 1 - blockOf[i]
			switch {
			case step.kind == plain:
				out = append(out, step.raw...)
			case step.kind == unwind:
				out = append(out, opIf, noResult, opI32Const, 1, opReturn, opEnd) // the same after every call, so it packs well
			case f.table[step.pc] > i:
				out = appendNumber(append(out, step.op), step.depth+blockOf[f.table[step.pc]]-blockOf[i]-1)
			default:
				out = appendNumber(append(appendConst(out, step.pc), opLocalSet, pcLocal, step.op), toLoop)
			}
		}
	}
	return append(append(out, opEnd, opEnd), f.tail...)
}
