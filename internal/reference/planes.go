package reference

import (
	"image"
	"image/color"
	"math"
)

// RunWarpedPlane returns plane i of a warp from YCbCr onto dst, as it is beforehand.
func (j *Job) RunWarpedPlane(dst, src *image.YCbCr, i int) *Result {
	own := *j.settled()
	from, to := plane(src, i), cells{j.Dst, plane(dst, i).size}
	if own.Dst = to.bounds(); i > 0 {
		own.Map = own.Map.between(to, from.size)
	}
	b := ColorOf(j.Background)
	if !j.Over {
		b[3] = 1
	}
	level := func(v float64) uint8 { return uint8(min(v/max(b[3], 1e-9), 1) * math.MaxUint16 / 256) }
	y, cb, cr := color.RGBToYCbCr(level(b[0]), level(b[1]), level(b[2]))
	v := uint16(samples(y, cb, cr, 0)[i] * 257 * b[3])
	own.Background = color.RGBA64{R: v, G: v, B: v, A: uint16(math.Round(b[3] * math.MaxUint16))}
	return own.Run(Plane(dst, i), Plane(src, i))
}

// between returns m from the cells of a destination to those of a source.
func (m *Map) between(dst cells, src image.Point) *Map {
	kx, ky := float64(dst.size.X), float64(dst.size.Y)
	at := func(x, y float64) (sx, sy float64) { return m.At(x*kx, y*ky) }
	if !m.Smooth && m.gradients == nil { // it has positions only at the centres of pixels
		at = func(x, y float64) (sx, sy float64) {
			corner := image.Pt(int(x)*dst.size.X, int(y)*dst.size.Y)
			cell := image.Rectangle{corner, corner.Add(dst.size)}.Intersect(dst.pixels)
			first, n := m.centre(pointAt(cell, 0)), cell.Dx()*cell.Dy()
			for i := range n {
				p := m.centre(pointAt(cell, i))
				if !(math.Abs(p[0]-first[0]) <= 32 && math.Abs(p[1]-first[1]) <= 32) { // a cut
					return first[0], first[1]
				}
				sx, sy = sx+p[0]/float64(n), sy+p[1]/float64(n)
			}
			return sx, sy
		}
	}
	scaled := &Map{Smooth: m.Smooth, Mild: m.Mild, At: func(x, y float64) (sx, sy float64) {
		sx, sy = at(x, y)
		return sx / float64(src.X), sy / float64(src.Y)
	}}
	if m.onHorizon != nil {
		scaled.onHorizon = func(x, y float64) bool { return m.onHorizon(x*kx, y*ky) }
	}
	if m.gradients != nil {
		x0, y0 := scaled.At(0, 0)
		x1, y1 := scaled.At(1, 0)
		x2, y2 := scaled.At(0, 1)
		scaled.gradients = &[2][2]float64{{x1 - x0, x2 - x0}, {y1 - y0, y2 - y0}}
	}
	return scaled
}
