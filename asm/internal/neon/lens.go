package neon

import "github.com/resample/resample/internal/row"

// lensTerms returns those of the parameter lens that come before its series, and where that is.
func (g gen) lensTerms() (l []vec, series reg) {
	l, series = g.Vecs(row.LensSeries, b64), g.Param("lens")
	for _, v := range l {
		g.LoadSplat(series.Next(8), v)
	}
	return l, series
}

// eachLensPoint has bend return the factor that moves two points, whose squared radius is rr.
// With tangential terms, it adds those to each coordinate.
func (g gen) eachLensPoint(l []vec, tangential bool, bend func(x, y, rr vec) vec) {
	normalise := func(v vec, axis int) {
		g.FSUB(v, v, l[row.LensViewCx+axis])
		g.FMUL(v, v, l[row.LensPerFx+axis])
	}
	out, cols, n, rows := []reg{g.Param("xs"), g.Param("ys")}, g.Param("cols"), g.Len("cols"), g.Param("rows")
	g.CountDown("row", g.Len("rows"), 1, func() {
		next, y, yy := g.copyOf(cols), g.Vec(b64), g.Vec(b64)
		g.LoadSplat(rows.Next(8), y)
		normalise(y, 1)
		g.FMUL(yy, y, y)
		g.Repeat("vector", n, 2, func() {
			x, rr := g.load(1, b64, next.Next(vecBytes))[0], g.Vec(b64)
			normalise(x, 0)
			g.mulAdd(rr, x, x, yy)
			scale, t, u := bend(x, y, rr), g.Vec(b64), g.Vec(b64)
			g.FCMGT(t, l[row.LensLimit], rr)
			g.ORN(scale, scale, t) // all ones is a NaN
			for axis, v := range []vec{x, y} {
				if g.FMUL(t, v, scale); tangential {
					g.FMUL(u, l[row.LensP2-axis], rr)
					g.FADD(t, t, u)
				}
				g.mulAdd(t, t, l[row.LensFx+axis], l[row.LensCx+axis])
				g.Store(out[axis].Next(vecBytes), t)
			}
		})
	})
}

// radial returns the polynomial of x with the given terms, highest first, and then one.
func (g gen) radial(terms []vec, one, x vec) vec {
	sum := g.Vec(b64)
	g.mulAdd(sum, terms[0], x, terms[1])
	for _, term := range terms[2:] {
		g.mulAdd(sum, sum, x, term)
	}
	g.mulAdd(sum, sum, x, one)
	return sum
}

// Distort is the twin of generic.distort.
func (g gen) Distort() {
	l, _ := g.lensTerms()
	one, twice, rational := g.float64(1), g.Vecs(2, b64), g.Param("rational")
	for i, v := range twice {
		g.FADD(v, l[row.LensP2-i], l[row.LensP2-i])
	}
	g.eachLensPoint(l, true, func(x, y, rr vec) vec {
		scale := g.radial(l[row.LensAbove:][:3], one, rr)
		g.If("rational", rational, func() { g.FDIV(scale, scale, g.radial(l[row.LensBelow:][:3], one, rr)) })
		g.Scope(func() {
			t, u := g.Vec(b64), g.Vec(b64)
			g.FMUL(u, y, twice[1])
			g.mulAdd(t, x, twice[0], u)
			g.FADD(scale, scale, t)
		})
		return scale
	})
}

// Fisheye is the twin of generic.fisheye.
func (g gen) Fisheye() {
	l, series := g.lensTerms()
	one := g.float64(1)
	g.eachLensPoint(l, false, func(_, _, rr vec) vec {
		scale := g.Vec(b64)
		g.Scope(func() {
			per, t, term, next := g.Vec(b64), g.Vec(b64), g.Vec(b64), g.copyOf(series)
			g.FADD(t, rr, one)
			g.FSQRT(t, t)
			g.FADD(t, t, one)
			g.mulAdd(per, t, t, rr)
			g.FSQRT(per, per)
			g.FADD(per, per, t)
			g.FDIV(per, one, per)
			g.FMUL(t, per, per)
			g.FMUL(t, t, rr)
			g.LoadSplat(next.Next(8), scale)
			for range row.LensSeriesTerms - 1 {
				g.LoadSplat(next.Next(8), term)
				g.mulAdd(scale, scale, t, term)
			}
			g.FMUL(scale, scale, per)
			g.FMUL(t, scale, scale)
			g.FMUL(t, t, rr)
			g.FMUL(scale, scale, g.radial(l[row.LensAbove:][:4], one, t))
		})
		return scale
	})
}
