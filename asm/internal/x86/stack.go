package x86

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/resample/resample/internal/row"
)

const cacheLine = row.CacheLine

// A frame is the stack's room for vectors. Go aligns a stack to 8 bytes, and a load that crosses a cache
// line counts twice. So vectors go down from an aligned top, while AllocLocal's scalars go up from the bottom.
type frame struct {
	top  scalar // its register is free after the last use
	used int
}

func newFrame() frame {
	top := address(Mem{Symbol: Symbol{Name: "top"}, Base: reg.StackPointer}) // with a name, SP is the end of the locals
	ANDQ(I8(-cacheLine), top)
	return frame{top: top}
}

// aligned returns room for size bytes, which are whole vectors.
func (f *frame) aligned(size int) Mem {
	f.used += size
	return at(f.top).Offset(-f.used)
}

// closeFrame makes the stack large enough for all of that.
func (f *frame) closeFrame() {
	if f.used > 0 {
		AllocLocal(f.used + cacheLine)
	}
}

// spill moves r to the stack, to free its register.
func spill(r scalar) Mem {
	m := AllocLocal(8)
	MOVQ(r, m)
	return m
}

func unspill(m Mem) scalar { return clone(m) }

func (g *gen) onStack(v vector) Op {
	m := g.aligned(g.size)
	VMOVUPS(v, m)
	return m
}

// stash keeps a constant on the stack, where AVX2 has too few registers.
func (g *gen) stash(v vector) Op {
	if g.avx512 {
		return v
	}
	return g.onStack(v)
}

// unstash returns that in a register. An operand that several instructions take is better loaded once.
func (g *gen) unstash(stashed Op) vector {
	if v, ok := stashed.(vector); ok {
		return v
	}
	return g.load(stashed)
}

// table is g.pattern, stashed.
func (g *gen) table(step int, from ...byte) Op { return g.stash(g.pattern(step, from...)) }
