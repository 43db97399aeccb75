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

// rowStarts returns m times (0, y, 1).
func rowStarts(m *[9]float64, y float64) (x0, y0, w0 float64) {
	return exact.MulAdd(m[1], y, m[2]), exact.MulAdd(m[4], y, m[5]), exact.MulAdd(m[7], y, m[8])
}

func project(xs, ys, cols, rows []float64, m *[9]float64) {
	for j, y := range rows {
		x0, y0, w0 := rowStarts(m, y)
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

// A fixer rounds positions, and keeps the least and the greatest.
type fixer struct {
	bias   float64
	lo, hi int32
}

func newFixer(origin float64) fixer { return fixer{magic - origin, row.FixLimit, -row.FixLimit} }

func (f *fixer) fix(scaled float64) int32 {
	fixed := int32(-row.FixLimit)
	if t := scaled + f.bias; t > magic+row.FixLimit {
		fixed = row.FixLimit
	} else if t > magic-row.FixLimit {
		fixed = int32(math.Float64bits(t))
	}
	f.lo, f.hi = min(f.lo, fixed), max(f.hi, fixed)
	return fixed
}

func fixBlock[T float32 | float64](dst []int32, src []T, stride, width, height int, scale, origin float64) (lo, hi int32) {
	f := newFixer(origin)
	for j := range height {
		out := dst[j*width:][:width]
		for i, v := range src[j*stride:][:width] {
			out[i] = f.fix(float64(float64(v) * scale))
		}
	}
	return f.lo, f.hi
}

func fix(dst []int32, src []float64, stride, width, height int, scale, origin float64) (lo, hi int32) {
	return fixBlock(dst, src, stride, width, height, scale, origin)
}

func fixTable(dst []int32, src []float32, stride, width, height int, origin int32) (lo, hi int32) {
	return fixBlock(dst, src, stride, width, height, 1<<row.PositionBits, float64(origin))
}

func fixProjected(xs, ys []int32, cols, rows []float64, m *[9]float64, bounds *[4]int32, origin int32) {
	fx, fy := newFixer(float64(origin)), newFixer(float64(origin))
	for j, y := range rows {
		x0, y0, w0 := rowStarts(m, y)
		for i, x := range cols {
			scale := 1 << row.PositionBits / exact.MulAdd(m[6], x, w0)
			xs[j*len(cols)+i] = fx.fix(float64(exact.MulAdd(m[0], x, x0) * scale))
			ys[j*len(cols)+i] = fy.fix(float64(exact.MulAdd(m[3], x, y0) * scale))
		}
	}
	*bounds = [4]int32{fx.lo, fx.hi, fy.lo, fy.hi}
}

// smallerStep returns the square of the smaller step from v to a and to b.
func smallerStep(v, a, b float64) float64 {
	least := float64(row.MissingStep)
	if d := float64((a - v) * (a - v)); d < least {
		least = d
	}
	if d := float64((b - v) * (b - v)); d < least {
		least = d
	}
	if least == row.MissingStep {
		return 0
	}
	return least
}

func stretch(dst []float32, src []float64, stride, width, height int) float32 {
	greatest := float32(1)
	for j := range height {
		above, here, below := src[j*stride+1:], src[(j+1)*stride:], src[(j+2)*stride+1:]
		for i := range width {
			v := here[i+1]
			squared := float32(smallerStep(v, here[i], here[i+2]) + smallerStep(v, above[i], below[i]))
			s := float32(math.Sqrt(float64(squared)))
			s = max(1, min(s, s+s-(1+2*row.StretchSlack)))
			dst[j*width+i], greatest = s, max(greatest, s)
		}
	}
	return greatest
}
