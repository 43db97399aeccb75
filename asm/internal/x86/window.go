package x86

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"

	"github.com/resample/resample/internal/row"
)

// Weights is the twin of generic.weights.
func (g *gen) Weights() {
	one, last, magnitude := g.floats(1), g.stash(g.dwords(3)), g.stash(g.dwords(1<<31-1))
	fractionBits, unit := g.stash(g.dwords(1<<row.FineBits-1)), g.stash(g.floats(1.0/(1<<row.FineBits)))
	pieces := integer("p")
	var coefs [4]vector
	for i := range coefs {
		coefs[i] = g.eachLane(at(pieces).Offset(16 * i))
	}
	firstTap := length("dst")
	SHRQ(U8(5), firstTap) // half the taps
	NEGQ(firstTap)
	INCQ(firstTap)
	dst, dstEnd, pos, stretch := base("dst"), end("dst", 4), base("pos"), base("stretch")
	eachTap := func(body func(p scalar)) {
		p := clone(dst)
		g.repeat("tap", p, dstEnd, func() {
			body(p)
			advance(p, batchBytes)
		})
	}
	// A batch is one vector or two. They go through each step together, as each waits for the last.
	parts := batchBytes / g.size
	fractions, shrinks, sums := make([]Op, parts), make([]Op, parts), g.copies(parts, g.zero())
	for i := range parts {
		fractions[i] = g.stash(g.do(VMULPS, unit, g.do(VCVTDQ2PS, g.do(VANDPS, fractionBits, g.load(at(pos).Offset(i*g.size))))))
		shrinks[i] = g.do(VDIVPS, at(stretch).Offset(i*g.size), one)
	}
	tap := g.do(VCVTDQ2PS, g.spread(firstTap))
	eachTap(func(p scalar) {
		for i, sum := range sums {
			t := g.do(VMULPS, shrinks[i], g.do(VANDPS, magnitude, g.do(VSUBPS, fractions[i], tap)))
			piece := g.do(VPMINSD, last, g.do(VCVTTPS2DQ, t))
			u := g.do(VSUBPS, g.do(VCVTDQ2PS, piece), t)
			w := g.do(VPERMILPS, piece, coefs[0])
			for _, c := range coefs[1:] {
				VMULPS(u, w, w)
				VADDPS(g.do(VPERMILPS, piece, c), w, w)
			}
			VMOVUPS(w, at(p).Offset(i*g.size))
			VADDPS(w, sum, sum)
		}
		VADDPS(one, tap, tap)
	})
	for _, sum := range sums {
		VDIVPS(sum, one, sum)
	}
	eachTap(func(p scalar) {
		for i, scale := range sums {
			VMOVUPS(g.do(VMULPS, at(p).Offset(i*g.size), scale), at(p).Offset(i*g.size))
		}
	})
}

// together is how many pixels convolve sums at once, to hide the latency of adding.
const together = 4

// A tapWalk is one direction of a window.
type tapWalk struct {
	register func() vector
	weights  string // the argument
	step     Mem    // bytes from one tap to the next
	middle   Mem    // and to the tap of the position's cell
}

func newTapWalk(register func() vector, weights string, step scalar) tapWalk {
	middle := length(weights)
	SHRQ(U8(5), middle) // half the taps
	DECQ(middle)
	IMULQ(step, middle)
	return tapWalk{register, weights, spill(step), spill(middle)}
}

// sumTaps is generic.sumTaps for a few pixels, from number first on, and for
// count vectors of each. Their taps start at their pointers plus column.
func (g *gen) sumTaps(t tapWalk, exact bool, pixels [together]scalar, first, column scalar, count int) (sums [together][]vector) {
	op := func(instruction func(...Op), sources ...Op) vector {
		return into(t.register(), instruction, sources...)
	}
	var refs [together]vector
	zero := t.register()
	VXORPS(zero, zero, zero)
	if exact { // which leaves registers for a count of 1 only
		middle := clone(column)
		ADDQ(t.middle, middle)
		for i, p := range pixels {
			refs[i] = op(VMOVUPS, index(p, middle, 1))
		}
	}
	for i := range together * count {
		sums[i/count] = append(sums[i/count], op(VMOVUPS, zero))
	}
	weights, left, offset := base(t.weights), length(t.weights), clone(column)
	LEAQ(index(weights, first, 4), weights)
	top := g.here("tap")
	var all vector // one load for the pixels' weights: loads are scarcer than shuffles
	if zero.Size() > 16 {
		all = g.eachLane(at(weights))
	} else {
		all = op(VMOVUPS, at(weights))
	}
	for i, p := range pixels {
		w := op(VPERMILPS, U8(0x55*i), all)
		for v, sum := range sums[i] {
			if tap := index(p, offset, 1).Offset(v * g.size); exact {
				term := op(VMULPS, w, op(VSUBPS, refs[i], op(VMOVUPS, tap)))
				VADDPS(g.compare(single, w, notEqual, zero).orZero(term), sum, sum)
			} else {
				VADDPS(op(VMULPS, tap, w), sum, sum)
			}
		}
	}
	ADDQ(t.step, offset)
	advance(weights, batchBytes)
	SUBQ(U8(row.Batch), left)
	JNZ(top)
	for i := 0; i < together && exact; i++ {
		VADDPS(refs[i], sums[i][0], sums[i][0])
	}
	return sums
}

// Convolve is the twin of generic.convolve. It sums down the
// rows of every window into sums, a vector of columns at a time, and then
// across those, with a pixel's channels in the first lanes.
func (g *gen) Convolve() {
	down, across := newTapWalk(g.vec, "wy", scaled("stride", 2)), newTapWalk(XMM, "wx", scaled("channels", 2))
	bytes := length("wx")
	IMULQ(arg("channels"), bytes)
	SHRQ(U8(2), bytes)
	width := spill(bytes)
	advance(bytes, batchBytes-1)
	ANDQ(I32(-batchBytes), bytes)
	pitch, batch := spill(bytes), AllocLocal(8)
	MOVQ(U32(row.Batch), batch)

	run := func(exact bool) {
		first, sums := zeroed(), base("sums")
		g.repeat("down", first, batch, func() {
			var pixels [together]scalar
			for i := range pixels {
				pixels[i] = windowStart(first, i)
			}
			column := zeroed()
			step := func(count int) {
				results := g.sumTaps(down, exact, pixels, first, column, count)
				p := address(index(sums, column, 1))
				for _, vectors := range results {
					for i, v := range vectors {
						VMOVUPS(v, at(p).Offset(i*g.size))
					}
					ADDQ(pitch, p)
				}
				advance(column, count*g.size)
			}
			g.repeat("columns", column, width, func() {
				last, stepped := g.label("last"), g.label("stepped")
				if !exact { // two vectors share each load of a weight
					CMPQ(address(at(column).Offset(g.size)), width)
					JAE(last)
					step(2)
					JMP(stepped)
					place(last)
				}
				step(1)
				place(stepped)
			})
			for range together {
				ADDQ(pitch, sums)
			}
			advance(first, together)
		})
		first, sums = zeroed(), base("sums")
		dst := base("dst")
		g.repeat("across", first, batch, func() {
			var pixels [together]scalar
			for i := range pixels {
				pixels[i] = clone(sums)
				ADDQ(pitch, sums)
			}
			for _, v := range g.sumTaps(across, exact, pixels, first, zeroed(), 1) {
				VMOVUPS(v[0], at(dst)) // the next pixel overwrites the lanes that are not channels
				ADDQ(across.step, dst)
			}
			advance(first, together)
		})
	}
	g.either("exact", func() { run(true) }, func() { run(false) })
}

// windowStart returns the address of the top left tap of pixel first+i.
func windowStart(first scalar, i int) scalar {
	term := func(positions, step string) scalar {
		r := base(positions)
		MOVLQSX(index(r, first, 4).Offset(4*i), r)
		SARQ(U8(row.FineBits), r)
		IMULQ(arg(step), r)
		return r
	}
	offset := term("xs", "channels")
	ADDQ(term("ys", "stride"), offset)
	ADDQ(arg("base"), offset)
	LEAQ(index(base("src"), offset, 4), offset)
	return offset
}
