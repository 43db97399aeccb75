package neon

import (
	"fmt"
	"math"

	"github.com/resample/resample/asm/internal/a64"
	"github.com/resample/resample/internal/row"
)

type (
	reg  = a64.Reg
	vec  = a64.Vec
	imm  = a64.Imm
	size = a64.Size
)

// The sizes of lanes and of elements in memory.
const (
	b8  = a64.B
	b16 = a64.H
	b32 = a64.S
	b64 = a64.D
)

const (
	vecBytes = a64.VecBytes

	// A batch of floats or positions takes batchVecs vectors.
	batchVecs  = row.Batch / 4
	batchBytes = row.Batch * 4

	// none, in a TBL index, gives a zero byte.
	none = 0xff
)

// A gen writes one routine. Helpers that return a register take a new one.
type gen struct{ *a64.Func }

// splat returns a vector filled with r.
func (g gen) splat(lane size, r reg) vec {
	v := g.Vec(lane)
	g.DUP(v, r)
	return v
}

func (g gen) splatParam(lane size, name string) vec {
	v := g.Vec(lane)
	g.Scope(func() { g.DUP(v, g.Param(name)) })
	return v
}

func (g gen) constant(lane size, bits int64) vec {
	v := g.Vec(lane)
	g.Scope(func() { g.DUP(v, g.copyOf(imm(bits))) })
	return v
}

func (g gen) float32(x float32) vec { return g.constant(b32, int64(math.Float32bits(x))) }
func (g gen) float64(x float64) vec { return g.constant(b64, int64(math.Float64bits(x))) }

// pattern returns the vector whose byte i is at(i).
func (g gen) pattern(at func(i int) int) vec {
	v := g.Vec(b8)
	g.SetBytes(v, at)
	return v
}

// patternFor is a pattern that depends on a bool parameter, so that a loop need not branch on it.
func (g gen) patternFor(flag string, at func(i int, set bool) int) vec {
	v := g.pattern(func(i int) int { return at(i, false) })
	g.Scope(func() {
		g.If(flag, g.Param(flag), func() { g.SetBytes(v, func(i int) int { return at(i, true) }) })
	})
	return v
}

// shuffleIf is the given pattern if a bool parameter is set, and otherwise one that changes nothing.
func (g gen) shuffleIf(flag string, at func(i int) int) vec {
	return g.patternFor(flag, func(i int, set bool) int {
		if set {
			return at(i)
		}
		return i
	})
}

// patternBy is a pattern that depends on r, which is one of values.
func (g gen) patternBy(r reg, values []int, at func(value, i int) int) vec {
	v := g.Vec(b8)
	g.cases("pattern", r, values, func(value int) { g.SetBytes(v, func(i int) int { return at(value, i) }) })
	return v
}

// cases runs body for the one of values that r equals. Its label is the name and the value.
func (g gen) cases(name string, r reg, values []int, body func(value int)) {
	var others []a64.Case
	for _, v := range values[1:] {
		others = append(others, a64.Case{Name: fmt.Sprint(name, v), Value: imm(v), Body: func() { body(v) }})
	}
	g.Switch(r, func() { body(values[0]) }, others...)
}

// either runs one of two bodies, by a bool parameter. The second has the label not_flag.
func (g gen) either(flag string, set, unset func()) {
	g.Scope(func() { g.Switch(g.Param(flag), set, a64.Case{Name: "not_" + flag, Body: unset}) })
}

func (g gen) copyOf(x a64.Operand) reg {
	r := g.Reg()
	g.MOV(r, x)
	return r
}

// sum returns a+b.
func (g gen) sum(a reg, b a64.Operand) reg {
	r := g.Reg()
	g.ADD(r, a, b)
	return r
}

// bytesParam returns a parameter that counts elements, in bytes.
func (g gen) bytesParam(name string, element size) reg {
	r := g.Param(name)
	if element != b8 {
		g.LSL(r, r, imm(element))
	}
	return r
}

// load returns n vectors from memory.
func (g gen) load(n int, lane size, m a64.Mem) []vec {
	vs := g.Vecs(n, lane)
	g.Load(m, vs...)
	return vs
}

// loadPlus returns the vector at base+offset.
func (g gen) loadPlus(lane size, base, offset reg) vec {
	v := g.Vec(lane)
	g.LoadIndexed(base, offset, v)
	return v
}

// loadAt returns n vectors from element i of base on.
func (g gen) loadAt(n int, lane size, base, i reg) []vec {
	return g.load(n, lane, g.sum(base, i.Times(lane)).At(0))
}

// storeAt stores vectors from element i of base on.
func (g gen) storeAt(base, i reg, element size, vs []vec) {
	g.Store(g.sum(base, i.Times(element)).At(0), vs...)
}

// overlapping runs body at i = 0, step, … for n ≥ step elements. The last run
// moves back to end at n, so body must not read what it writes.
func (g gen) overlapping(n reg, step int, body func(i reg)) {
	i, last := g.copyOf(imm(0)), g.Reg()
	g.SUB(last, n, imm(step))
	g.Loop("vector", func() a64.Cond {
		g.CMP(i, last)
		g.CSEL(i, i, last, a64.LT)
		body(i)
		g.ADD(i, i, imm(step))
		g.CMP(i, n)
		return a64.LT
	})
}

// narrowed returns half as many vectors, rounded up, with lanes half as wide.
func (g gen) narrowed(vs []vec, lane size, narrow func(a64.Half, vec)) []vec {
	out := g.Vecs((len(vs)+1)/2, lane)
	for i, v := range vs {
		narrow(out[i/2].Half(i%2), v)
	}
	return out
}

// halved is narrowed for the low (0) or the high (1) half of each lane. Unlike
// the narrowing instructions, it runs on every vector pipe.
func (g gen) halved(vs []vec, lane size, part int) []vec {
	out := make([]vec, (len(vs)+1)/2)
	for i := range out {
		out[i] = vs[2*i].As(lane)
		g.UZP(part, out[i], vs[2*i], vs[min(2*i+1, len(vs)-1)])
	}
	return out
}

// A product is a widening multiplication, which may add to its destination.
type product func(d vec, a a64.Half, b a64.HalfFactor)

// signedProduct returns the instruction for term k of a sum: the first needs no zeroed vector.
func (g gen) signedProduct(k int) product {
	if k == 0 {
		return g.SMULL
	}
	return g.SMLAL
}

// unsignedProduct is signedProduct for unsigned lanes.
func (g gen) unsignedProduct(k int) product {
	if k == 0 {
		return g.UMULL
	}
	return g.UMLAL
}

// mulHigh sets d = a×b >> 16, in unsigned 16-bit lanes.
func (g gen) mulHigh(d, a, b vec) {
	g.Scope(func() {
		products := g.Vecs(2, b32)
		for i, p := range products {
			g.UMULL(p, a.Half(i), b.Half(i))
		}
		g.UZP(1, d, products[0], products[1])
	})
}

// alphaClamp returns what limits RGBA bytes to their alpha, if the parameter clampAlpha is set.
func (g gen) alphaClamp() func(pixels ...vec) {
	limits := g.shuffleIf("clampAlpha", func(i int) int { return i | 3 })
	return func(pixels ...vec) {
		g.Scope(func() {
			limit := g.Vec(b8)
			for _, v := range pixels {
				g.TBL(limit, v, limits)
				g.UMIN(v, v, limit)
			}
		})
	}
}

// ifDividing runs body if the parameter divideAlpha is set, and the lane that greatest returns is above most.
func (g gen) ifDividing(greatest func() a64.Lane, most vec, body func()) {
	g.Scope(func() {
		g.If("divide", g.Param("divideAlpha"), func() {
			done := g.NewLabel("no_rim")
			g.Scope(func() {
				alpha, limit := g.Reg(), g.Reg()
				g.UMOV(alpha, greatest())
				g.UMOV(limit, most.Lane(0))
				g.CMP(alpha, limit)
			})
			g.BCond(a64.LE, done)
			body()
			g.Place(done)
		})
	})
}

// greatest returns the lanewise maximum of signed vs, in a new vector.
func (g gen) greatest(vs []vec, lane size) vec {
	most := g.Vec(lane)
	g.SMAX(most, vs[0], vs[min(1, len(vs)-1)])
	for _, v := range vs[min(2, len(vs)):] {
		g.SMAX(most, most, v)
	}
	return most
}

// divideByAlpha is the twin of generic's, for sums that hold no half.
func (g gen) divideByAlpha(pixel, full vec) {
	g.Scope(func() {
		alpha, share := g.Vec(b32), g.Vec(b32)
		g.DUPLane(alpha, pixel.Lane(3))
		g.SMAX(alpha, alpha, full)
		g.VSUB(share, alpha, full)
		g.SCVTF(share, share)
		g.SCVTF(alpha, alpha)
		g.FDIV(share, share, alpha)
		g.SCVTF(alpha, pixel)
		g.FMUL(share, alpha, share)
		g.FCVTNS(share, share)
		g.VSUB(pixel, pixel, share)
	})
}

// dividePixels is divideByAlpha for each of sums, if the parameter divideAlpha is set.
// Opaque pixels only take the test, which a negative alpha may pass too. It first drops so many low bits.
func (g gen) dividePixels(sums []vec, full vec, dropped int) {
	g.ifDividing(func() a64.Lane { return g.greatest(sums, b32).Lane(3) }, full, func() {
		for _, v := range sums {
			if dropped > 0 {
				g.USHR(v, v, dropped)
				g.SHL(v, v, dropped)
			}
			g.divideByAlpha(v, full)
		}
	})
}

// laneOf returns lane i of vectors laid end to end.
func laneOf(vs []vec, lane size, i int) a64.Lane {
	return vs[i/lane.Lanes()].As(lane).Lane(i % lane.Lanes())
}

// joinFirsts sets d to the first lanes of vs, which fill it. It destroys vs.
// Loading lane by lane instead would make one long chain.
func (g gen) joinFirsts(d vec, lane size, vs []vec) {
	for ; len(vs) > 2; lane++ {
		var pairs []vec
		for ; len(vs) > 0; vs = vs[2:] {
			g.ZIP(0, vs[0].As(lane), vs[0], vs[1])
			pairs = append(pairs, vs[0])
		}
		vs = pairs
	}
	g.ZIP(0, d.As(lane), vs[0], vs[1])
}

// roundedBy returns a narrowing that shifts right and rounds half up.
func (g gen) roundedBy(bits int) func(a64.Half, vec) {
	return func(d a64.Half, v vec) { g.RSHRN(d, v, bits) }
}
