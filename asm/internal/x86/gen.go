package x86

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

type (
	vector = reg.VecVirtual
	scalar = reg.GPVirtual
)

// A gen writes one routine at one width.
type gen struct {
	size      int // bytes in a vector
	avx512    bool
	constants pool
	labels    int
	frame
}

// lanes returns the 32-bit elements in a vector.
func (g *gen) lanes() int { return g.size / 4 }

// label returns a new label whose name starts with name.
func (g *gen) label(name string) LabelRef {
	g.labels++
	return LabelRef(fmt.Sprintf("%s%d", name, g.labels))
}

// here places a new label.
func (g *gen) here(name string) LabelRef {
	l := g.label(name)
	place(l)
	return l
}

func place(l LabelRef) { Label(string(l)) }

// arg returns where a scalar argument is.
func arg(name string) Mem {
	b, err := Param(name).Resolve()
	if err != nil {
		panic(err)
	}
	return b.Addr
}

func integer(name string) scalar {
	r := GP64()
	Load(Param(name), r)
	return r
}

// scaled loads an integer argument times 1<<shift.
func scaled(name string, shift int) scalar {
	r := integer(name)
	if shift > 0 {
		SHLQ(U8(shift), r)
	}
	return r
}

func base(slice string) scalar {
	r := GP64()
	Load(Param(slice).Base(), r)
	return r
}

func length(slice string) scalar {
	r := GP64()
	Load(Param(slice).Len(), r)
	return r
}

// end returns the address past a slice whose elements take size bytes.
func end(slice string, size uint8) scalar {
	r := length(slice)
	LEAQ(index(base(slice), r, size), r)
	return r
}

// later returns the bytes to prefetch: those of a slice, moved on by an argument.
func later(slice, ahead string) scalar {
	r := base(slice)
	ADDQ(arg(ahead), r)
	return r
}

func clone(from Op) scalar {
	c := GP64()
	MOVQ(from, c)
	return c
}

func address(m Mem) scalar {
	r := GP64()
	LEAQ(m, r)
	return r
}

func number(n int) scalar {
	r := GP64()
	MOVQ(I32(n), r)
	return r
}

func zeroed() scalar {
	r := GP64()
	XORL(r.As32(), r.As32())
	return r
}

func at(p scalar) Mem { return Mem{Base: p} }

func index(p, i scalar, size uint8) Mem { return Mem{Base: p, Index: i, Scale: size} }

func advance(p scalar, bytes int) { ADDQ(I32(bytes), p) }

// A stride reaches four rows from the first.
type stride struct{ one, three scalar }

func strideOf(one scalar) stride { return stride{one, address(index(one, one, 2))} }

func (s stride) row(p scalar, r int) Mem {
	return [...]Mem{at(p), index(p, s.one, 1), index(p, s.one, 2), index(p, s.three, 1)}[r]
}

// repeat runs body once, and again while i is below limit. body moves i.
func (g *gen) repeat(name string, i scalar, limit Op, body func()) {
	top := g.here(name)
	body()
	CMPQ(i, limit)
	JB(top)
}

// countDown runs body n ≥ 1 times, and uses n up.
func (g *gen) countDown(name string, n Op, body func()) {
	top := g.here(name)
	body()
	DECQ(n)
	JNZ(top)
}

// either runs one of two bodies, by a bool argument.
func (g *gen) either(flag string, set, unset func()) {
	otherwise, done := g.label("not_"+flag), g.label("done")
	CMPB(arg(flag), U8(0))
	JEQ(otherwise)
	set()
	JMP(done)
	place(otherwise)
	unset()
	place(done)
}

// cases runs body for the one of values that r equals, or else otherwise. Nil means that one of them is sure to.
func (g *gen) cases(r Op, values []int, body func(value int), otherwise func()) {
	if otherwise == nil {
		last := values[len(values)-1]
		values, otherwise = values[:len(values)-1], func() { body(last) }
	}
	done := g.label("done")
	for _, v := range values {
		other := g.label("other")
		CMPQ(r, I32(v))
		JNE(other)
		body(v)
		JMP(done)
		place(other)
	}
	otherwise()
	place(done)
}

// sweep covers [0, n) in steps, for n ≥ step. body does count steps from i;
// count is unroll where there is room, and otherwise 1. If n is no multiple of
// step, the last step overlaps the one before.
func (g *gen) sweep(n scalar, step, unroll int, body func(i scalar, count int)) {
	g.sweepWith(n, step, unroll, false, body)
}

// sweepSums is sweep for a body whose every run waits on a chain of sums. So it overlaps an unrolled run too, in place of several steps.
func (g *gen) sweepSums(n scalar, step, unroll int, body func(i scalar, count int)) {
	g.sweepWith(n, step, unroll, true, body)
}

func (g *gen) sweepWith(n scalar, step, unroll int, overlapUnrolled bool, body func(i scalar, count int)) {
	i, done := zeroed(), g.label("swept")
	if unroll > 1 {
		rest := g.label("rest")
		last := address(at(n).Offset(-step * unroll))
		TESTQ(last, last)
		JS(rest)
		top := g.here("unrolled")
		body(i, unroll)
		advance(i, step*unroll)
		CMPQ(i, last)
		JLE(top)
		CMPQ(i, n)
		JEQ(done)
		if overlapUnrolled {
			CMPQ(address(at(i).Offset(step)), n)
			JGE(rest)
			MOVQ(last, i)
			JMP(top)
		}
		place(rest)
	}
	last, moveBack := address(at(n).Offset(-step)), g.label("move_back")
	CMPQ(i, last)
	JGT(moveBack)
	top := g.here("step")
	body(i, 1)
	advance(i, step)
	CMPQ(i, last)
	JLE(top)
	CMPQ(i, n)
	JEQ(done)
	place(moveBack)
	MOVQ(last, i)
	JMP(top)
	place(done)
}

// each is sweep with no unrolling.
func (g *gen) each(n scalar, step int, body func(i scalar)) {
	g.sweep(n, step, 1, func(i scalar, _ int) { body(i) })
}
