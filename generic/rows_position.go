package generic

import (
	"math"

	"github.com/resample/resample/internal/exact"
	"github.com/resample/resample/internal/row"
)

func grid(dst, cols, rows []int32) {
	for j, r := range rows {
		out := dst[j*len(cols):][:len(cols)]
		for i, c := range cols {
			out[i] = c + r
		}
	}
}

func project(xs, ys, cols, rows []float64, m *[9]float64) {
	for j, y := range rows {
		x0, y0, w0 := exact.MulAdd(m[1], y, m[2]), exact.MulAdd(m[4], y, m[5]), exact.MulAdd(m[7], y, m[8])
		for i, x := range cols {
			scale := math.NaN()
			if w := exact.MulAdd(m[6], x, w0); w > 0 {
				scale = 1 / w
			}
			xs[j*len(cols)+i] = exact.MulAdd(m[0], x, x0) * scale
			ys[j*len(cols)+i] = exact.MulAdd(m[3], x, y0) * scale
		}
	}
}

// distort is OpenCV's model, with its tangential terms factored.
func distort(xs, ys, cols, rows []float64, l *row.Lens, rational bool) {
	radial := func(first int, rr float64) float64 { return exact.Cubic(rr, l[first], l[first+1], l[first+2], 1) }
	p1, p2 := l[row.LensP1], l[row.LensP2]
	for j, down := range rows {
		y := float64((down - l[row.LensViewCy]) * l[row.LensPerFy])
		for i, across := range cols {
			x := float64((across - l[row.LensViewCx]) * l[row.LensPerFx])
			rr := exact.Dot2(x, x, y, y)
			scale := radial(row.LensAbove, rr)
			if rational {
				scale /= radial(row.LensBelow, rr)
			}
			if scale += exact.Dot2(p2+p2, x, p1+p1, y); !(rr < l[row.LensLimit]) {
				scale = math.NaN()
			}
			xs[j*len(cols)+i] = exact.MulAdd(exact.Dot2(x, scale, p2, rr), l[row.LensFx], l[row.LensCx])
			ys[j*len(cols)+i] = exact.MulAdd(exact.Dot2(y, scale, p1, rr), l[row.LensFy], l[row.LensCy])
		}
	}
}

// fisheye halves the angle twice, after which the series of the arc tangent is short.
func fisheye(xs, ys, cols, rows []float64, l *row.Lens) {
	for j, down := range rows {
		y := float64((down - l[row.LensViewCy]) * l[row.LensPerFy])
		for i, across := range cols {
			x := float64((across - l[row.LensViewCx]) * l[row.LensPerFx])
			rr := exact.Dot2(x, x, y, y)
			side := 1 + math.Sqrt(rr+1)
			per := 1 / (side + math.Sqrt(exact.MulAdd(side, side, rr))) // the tangent of a quarter of the angle, over the radius
			scale := float64(per * exact.Horner(float64(float64(per*per)*rr), l[row.LensSeries:]...))
			k := l[row.LensAbove:]
			if scale *= exact.Horner(float64(float64(scale*scale)*rr), k[0], k[1], k[2], k[3], 1); !(rr < l[row.LensLimit]) {
				scale = math.NaN()
			}
			xs[j*len(cols)+i] = exact.MulAdd(float64(x*scale), l[row.LensFx], l[row.LensCx])
			ys[j*len(cols)+i] = exact.MulAdd(float64(y*scale), l[row.LensFy], l[row.LensCy])
		}
	}
}

func blend(dst []float64, dstStride int, src []float64, srcStride, width int, factors []float64) {
	a, b, c, d := src[:width], src[srcStride:][:width], src[2*srcStride:][:width], src[3*srcStride:][:width]
	for j := range len(factors) / 4 {
		out, f := dst[j*dstStride:][:width], (*[4]float64)(factors[4*j:])
		for i := range out {
			out[i] = exact.MulAdd(d[i], f[3], exact.MulAdd(c[i], f[2], exact.Dot2(a[i], f[0], b[i], f[1])))
		}
	}
}

func promote(dst []float64, dstStride int, src []float32, srcStride, width, height int) {
	for j := range height {
		out := dst[j*dstStride:][:width]
		for i, v := range src[j*srcStride:][:width] {
			out[i] = float64(v)
		}
	}
}

// Near this number a float64 is a whole number, whose low bits are those of the int32.
const magic = 3 << 51

func fix(dst []int32, src []float64, stride, width, height int, scale, origin float64) (lo, hi int32) {
	bias := magic - origin
	lo, hi = row.FixLimit, -row.FixLimit
	for j := range height {
		out := dst[j*width:][:width]
		for i, v := range src[j*stride:][:width] {
			fixed := int32(-row.FixLimit)
			if t := exact.MulAdd(v, scale, bias); t > magic+row.FixLimit {
				fixed = row.FixLimit
			} else if t > magic-row.FixLimit {
				fixed = int32(math.Float64bits(t))
			}
			out[i] = fixed
			lo, hi = min(lo, fixed), max(hi, fixed)
		}
	}
	return lo, hi
}

// smallerStep returns the smaller step between src[at] and its neighbours, which lie apart.
func smallerStep(src []float64, at, apart int, trusted float64) float64 {
	before, after := src[at]-src[at-apart], src[at+apart]-src[at]
	step, squared := 0.0, float64(row.MissingStep)
	if d := float64(before * before); d < squared {
		step, squared = before, d
	}
	if d := float64(after * after); d < squared {
		step, squared = after, d
	}
	goesOn := func(inner, outer float64) bool { return inner*(outer+outer-inner) > 0 }
	if squared <= trusted || before*after > 0 || goesOn(before, src[at-apart]-src[at-2*apart]) || goesOn(after, src[at+2*apart]-src[at+apart]) {
		return step
	}
	return 0
}

func stretch(across, down, narrowing []float32, xs, ys []float64, stride, width, height int,
	trustedAcross, trustedDown float64, least, knee float32, greatest *[2]float32) float32 {
	eased := func(squared float64) float32 {
		s := float32(math.Sqrt(float64(float32(squared))))
		return max(least, min(s, s+s-knee))
	}
	mostAcross, mostDown, narrowest := float32(1), float32(1), float32(1)
	for j := range height {
		for i := range width {
			at, to := (j+row.StretchMargin)*stride+i+row.StretchMargin, j*width+i
			xAcross, xDown := smallerStep(xs, at, 1, trustedAcross), smallerStep(xs, at, stride, trustedDown)
			yAcross, yDown := smallerStep(ys, at, 1, trustedAcross), smallerStep(ys, at, stride, trustedDown)
			xx, yy := exact.Dot2(xAcross, xAcross, xDown, xDown), exact.Dot2(yAcross, yAcross, yDown, yDown)
			across[to], down[to] = eased(xx), eased(yy)
			narrowing[to] = row.Narrowing(xx, yy, exact.Dot2(xAcross, yAcross, xDown, yDown), least)
			mostAcross, mostDown = max(mostAcross, across[to]), max(mostDown, down[to])
			narrowest = min(narrowest, max(narrowing[to], -narrowing[to]))
		}
	}
	*greatest = [2]float32{mostAcross, mostDown}
	return narrowest
}

func probe(dst *row.Probes, f *row.Slants, least float32, greatest *[2]float32) {
	width := len(f.Narrowing)
	for i, narrowing := range f.Narrowing {
		if narrowing == 1 {
			narrowing = 0
		}
		tent, spacing := row.ProbeTent(f.Narrowing[i])
		x, y := float32(f.Across[i]*max(narrowing, -narrowing)), float32(f.Down[i]*narrowing)
		stepX, stepY := float64(float32(x*spacing)), float64(float32(y*spacing))
		across, down := max(x, least), max(y, -y, least)
		*greatest = [2]float32{max(greatest[0], across), max(greatest[1], down)}
		for pair := range dst.Pairs {
			steps := float64(pair) + 0.5
			dx, dy := float64(steps*stepX), float64(steps*stepY)
			ahead, behind := 2*pair*width+i, (2*pair+1)*width+i
			dst.Xs[ahead], dst.Xs[behind] = f.Xs[i]+dx, f.Xs[i]-dx
			dst.Ys[ahead], dst.Ys[behind] = f.Ys[i]+dy, f.Ys[i]-dy
			for _, at := range [2]int{ahead, behind} {
				dst.Across[at], dst.Down[at], dst.Shares[at] = across, down, max(tent-float32(steps), 0)
			}
		}
	}
}
