package neon

import "github.com/resample/resample/internal/row"

// tenter returns the twin of row.ProbeTent.
func (g gen) tenter(one vec) func(narrowing vec) (tent, spacing vec) {
	steps, perStep := g.float32(row.TentWidth/row.ProbeSpacing), g.float32(row.ProbeSpacing/row.LeastTent)
	least, widest := g.float32(row.LeastTent), g.float32(row.ProbeSpacing)
	return func(narrowing vec) (tent, spacing vec) {
		tent, spacing = g.Vec(b32), g.Vec(b32)
		g.FMUL(tent, narrowing, narrowing)
		g.FDIV(tent, one, tent)
		g.FSUB(tent, tent, one)
		g.FSQRT(tent, tent)
		g.FMUL(tent, tent, steps)
		g.FMUL(spacing, tent, perStep)
		g.FMIN(spacing, spacing, widest)
		g.FMAX(tent, tent, least)
		return tent, spacing
	}
}

// Probe is the twin of generic.probe. It takes one axis after the other, for four pixels at a time.
func (g gen) Probe() {
	zero, half, one, least := g.float32(0), g.float32(0.5), g.float32(1), g.splatParam(b32, "least")
	firstStep, nextStep, tentOf := g.float64(0.5), g.float64(1), g.tenter(one)
	narrowings, width, pairs, shares := g.Param("narrowing"), g.Len("narrowing"), g.Param("pairs"), g.Param("shares")
	positions, stretches := []reg{g.Param("xs"), g.Param("ys")}, []reg{g.Param("across"), g.Param("down")}
	from, boxes := []reg{g.Param("fromXs"), g.Param("fromYs")}, []reg{g.Param("fromAcross"), g.Param("fromDown")}
	greatest, most := g.Param("greatest"), g.Vecs(2, b32)
	g.LoadSplat(greatest.At(0), most...)
	// rowsFrom returns the function that stores the rows of one column in turn. It moves first on to the next column.
	rowsFrom := func(first reg, element size) func(vs ...vec) {
		at := g.copyOf(first)
		g.ADD(first, first, imm(quad<<element))
		return func(vs ...vec) {
			g.Store(at.At(0), vs...)
			g.ADD(at, at, width.Times(element))
		}
	}
	g.Repeat("vector", width, quad, func() {
		narrowing := g.load(1, b32, narrowings.Next(vecBytes))[0]
		tent, spacing := tentOf(narrowing)
		g.Scope(func() {
			share, steps, store := g.Vec(b32), g.Vec(b32), rowsFrom(shares, b32)
			g.FCMEQ(share, narrowing, one)
			g.BIC(narrowing, narrowing, share)
			g.VMOV(steps, half)
			g.Repeat("shares", pairs, 1, func() {
				g.FSUB(share, tent, steps)
				g.FMAX(share, share, zero)
				store(share)
				store(share)
				g.FADD(steps, steps, one)
			})
		})
		for axis := range 2 {
			g.Scope(func() {
				step, stretch, steps := g.load(1, b32, boxes[axis].Next(vecBytes))[0], g.Vec(b32), g.Vec(b64)
				g.FMUL(step, step, narrowing)
				g.FABS(stretch, step)
				g.FMUL(step, []vec{stretch, step}[axis], spacing)
				g.FMAX(stretch, stretch, least)
				g.FMAX(most[axis], most[axis], stretch)
				halves, position := g.promoted([]vec{step}), g.load(2, b64, from[axis].Next(2*vecBytes))
				storePositions, storeStretch := rowsFrom(positions[axis], b64), rowsFrom(stretches[axis], b32)
				g.VMOV(steps, firstStep)
				g.Repeat("pair", pairs, 1, func() {
					ahead, behind := g.Vecs(2, b64), g.Vecs(2, b64)
					for h, apart := range behind {
						g.FMUL(apart, halves[h], steps)
						g.FADD(ahead[h], position[h], apart)
						g.FSUB(behind[h], position[h], apart)
					}
					for _, probe := range [][]vec{ahead, behind} {
						storePositions(probe...)
						storeStretch(stretch)
					}
					g.FADD(steps, steps, nextStep)
				})
			})
		}
	})
	for _, v := range most {
		g.FMAXV(v, v)
		g.StoreLane(greatest.Next(4), v.Lane(0))
	}
}

// Average is the twin of generic.average. A vector of shares serves as many vectors of samples as there are channels.
func (g gen) Average() {
	dst, src, shares := g.Param("dst"), g.Param("src"), g.Param("shares")
	width, count, channels := g.Param("width"), g.Param("count"), g.Param("channels")
	zero, one, srcStride := g.float32(0), g.float32(1), g.bytesParam("channels", b32)
	g.MUL(srcStride, srcStride, width)
	g.cases("channels", channels, everyChannelCount, func(channels int) {
		var pixels []vec
		for c := range channels {
			pixels = append(pixels, g.pattern(func(i int) int { return (c*quad+i/4)/channels*4 + i%4 }))
		}
		// eachRow runs body with the shares of each row.
		eachRow := func(body func(shares vec)) {
			at := g.copyOf(shares)
			g.Repeat("row", count, 1, func() {
				body(g.load(1, b32, at.At(0))[0])
				g.ADD(at, at, width.Times(b32))
			})
		}
		g.Repeat("vector", width, quad, func() {
			scale, share, keep := g.Vec(b32), g.Vec(b32), g.Vec(b32)
			g.Zero(scale)
			eachRow(func(shares vec) { g.FADD(scale, scale, shares) })
			g.FDIV(scale, one, scale)
			at, sums := g.copyOf(src), g.Vecs(channels, b32)
			refs := g.Vecs(channels, b32)
			g.Zero(sums...)
			for _, ref := range refs {
				g.Load(src.Next(vecBytes), ref)
				g.FSUB(keep, ref, ref)
				g.FCMEQ(keep, keep, zero)
				g.VAND(ref, ref, keep)
			}
			eachRow(func(shares vec) {
				g.FMUL(shares, shares, scale)
				for c, term := range g.Vecs(channels, b32) {
					g.Load(at.At(c*vecBytes), term)
					g.TBL(share, shares, pixels[c])
					g.FSUB(term, term, refs[c])
					g.FMUL(term, term, share)
					g.FCMEQ(share, share, zero)
					g.BIC(term, term, share)
					g.FADD(sums[c], sums[c], term)
				}
				g.ADD(at, at, srcStride)
			})
			for c, sum := range sums {
				g.FADD(sum, sum, refs[c])
				g.Store(dst.Next(vecBytes), sum)
			}
			g.ADD(shares, shares, imm(vecBytes))
		})
	})
}
