package neon

import "github.com/resample/resample/internal/row"

// smallerStep is the twin of generic.smallerStep, for the two positions at p.
func (g gen) smallerStep(p, apart reg, zero, missing, trusted vec) vec {
	smaller := g.Vec(b64)
	g.Scope(func() {
		// step returns the one that ends so many places from p.
		step := func(to int) vec {
			at := g.copyOf(imm(to - 1))
			g.MADD(at, at, apart, p)
			from, v := g.load(1, b64, at.At(0))[0], g.loadPlus(b64, at, apart)
			g.FSUB(v, v, from)
			return v
		}
		before, after, squared, doubted, t, done := step(0), step(1), g.Vec(b64), g.Vec(b64), g.Vec(b64), g.NewLabel("trusted")
		g.FMUL(squared, before, before)
		g.FMINNM(squared, squared, missing)
		g.FMUL(t, after, after)
		g.FCMGT(smaller, squared, t)
		g.BSL(smaller, after, before)
		g.FMINNM(squared, squared, t)
		g.FCMGT(t, missing, squared)
		g.VAND(smaller, smaller, t)
		confirm := func(a, b vec) {
			g.FMUL(t, a, b)
			g.FCMGT(t, t, zero)
			g.BIC(doubted, doubted, t)
		}
		g.FCMGT(doubted, squared, trusted)
		confirm(before, after)
		g.CBZ(g.anySet(doubted), done)
		for side, inner := range []vec{before, after} {
			outer := step(3*side - 1)
			g.FADD(outer, outer, outer)
			g.FSUB(outer, outer, inner)
			confirm(inner, outer)
		}
		g.BIC(smaller, smaller, doubted)
		g.Place(done)
	})
	return smaller
}

// anySet returns a register that is zero just if all of mask is.
func (g gen) anySet(mask vec) reg {
	some := g.Reg()
	g.Scope(func() {
		most := g.Vec(b32)
		g.UMAXV(most, mask.As(b32))
		g.UMOV(some, most.Lane(0))
	})
	return some
}

// slantMeasurer returns the twin of row.Narrowing. That stores two results at dst, which
// moves on, and lowers narrowest to their magnitudes. It destroys its arguments.
func (g gen) slantMeasurer(least, narrowest vec) func(dst reg, xx, yy, xy vec) {
	floor, noSlant, one := g.Vec(b64), g.float64(row.NoSlant), g.float32(1)
	g.FCVTL(floor, least.Half(0))
	g.FMUL(floor, floor, floor)
	return func(dst reg, xx, yy, xy vec) {
		product, t, width, upright := g.Vec(b64), g.Vec(b64), g.Vec(b32), g.NewLabel("upright")
		g.FMAX(xx, xx, floor)
		g.FMAX(yy, yy, floor)
		g.FMUL(product, xx, yy)
		g.FMUL(t, xy, xy)
		g.FMUL(t, t, noSlant)
		g.FCMGT(t, t, product)
		g.VMOV(width, one)
		g.CBZ(g.anySet(t), upright)

		squared, unit, signs := product, g.float64(1), g.constant(b32, -1<<31)
		g.FSQRT(product, product)
		g.FABD(t, xy, g.float64(0))
		g.FDIV(t, t, product)
		g.FSUB(squared, unit, t)
		g.FMAX(t, xx, yy)
		g.FDIV(t, floor, t)
		g.FMAX(squared, squared, t)
		g.FMAX(squared, squared, g.float64(row.LeastNarrowing*row.LeastNarrowing))
		g.FMUL(t, squared, g.float64(row.SlantRamp))
		g.FSUB(t, t, g.float64(row.SlantRamp*(1-row.LeastSlant)-1))
		g.FMAX(squared, squared, t)
		g.FCVTN(width.Half(0), squared)
		g.FCVTN(width.Half(1), squared)
		g.FSQRT(width, width)
		g.FMIN(width, width, one)
		scratch := t.As(b32)
		g.FMIN(narrowest, narrowest, width)
		g.FCMGT(scratch, one, width)
		g.VAND(signs, signs, scratch)
		g.UZP(1, scratch, xy, xy) // the halves that hold the signs
		g.BIT(width, scratch, signs)
		g.Place(upright)
		g.StoreLane(dst.Next(8), width.As(b64).Lane(0))
	}
}

// Stretch is the twin of generic.stretch. A vector of float32 holds x in its lower half, and y in its upper.
func (g gen) Stretch() {
	stride, next := g.bytesParam("stride", b64), g.copyOf(imm(8))
	planes, out := []plane{{g.Param("xs"), stride}, {g.Param("ys"), stride}}, []reg{g.Param("across"), g.Param("down"), g.Param("narrowing")}
	missing, knee, least := g.float64(row.MissingStep), g.splatParam(b32, "knee"), g.splatParam(b32, "least")
	zero, across, down := g.float64(0), g.splatParam(b64, "trustedAcross"), g.splatParam(b64, "trustedDown")
	greatest, narrowest := g.float32(1), g.float32(1)
	narrow := g.slantMeasurer(least, narrowest)
	for _, p := range planes {
		for range row.StretchMargin {
			g.ADD(p.at, p.at, stride)
			g.ADD(p.at, p.at, next)
		}
	}
	g.eachRow(2, planes, func(at []reg) {
		xx, yy, xy := g.Vec(b64), g.Vec(b64), g.Vec(b64)
		g.Scope(func() {
			var gradients [2][2]vec
			for axis, p := range at {
				gradients[axis] = [2]vec{g.smallerStep(p, next, zero, missing, across), g.smallerStep(p, stride, zero, missing, down)}
				g.ADD(p, p, imm(vecBytes))
			}
			t := g.Vec(b64)
			dot := func(d vec, a, b [2]vec) {
				g.FMUL(t, a[1], b[1])
				g.mulAdd(d, a[0], b[0], t)
			}
			dot(xx, gradients[0], gradients[0])
			dot(yy, gradients[1], gradients[1])
			dot(xy, gradients[0], gradients[1])
		})
		g.Scope(func() {
			s, eased := g.narrowed([]vec{xx, yy}, b32, g.FCVTN)[0], g.Vec(b32)
			g.FSQRT(s, s)
			g.FADD(eased, s, s)
			g.FSUB(eased, eased, knee)
			g.FMIN(s, s, eased)
			g.FMAX(s, s, least)
			g.FMAX(greatest, greatest, s)
			for axis, p := range out[:2] {
				g.StoreLane(p.Next(8), s.As(b64).Lane(axis))
			}
		})
		narrow(out[2], xx, yy, xy)
	})
	odd, both := g.Vec(b32), g.Param("greatest")
	g.TRN(1, odd, greatest, greatest)
	g.FMAX(greatest, greatest, odd)
	g.StoreLane(both.Next(4), greatest.Lane(0))
	g.StoreLane(both.Next(4), greatest.Lane(2))
	g.returnAcross("ret", g.SMINV, narrowest) // positive floats are in the order of their bits
}
