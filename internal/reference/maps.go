package reference

import (
	"image"
	"math"
)

// A Map gives the source position of a destination point, or NaN if it has none.
type Map struct {
	At func(x, y float64) (sx, sy float64)
	// stretch, if not nil, is how far the map shrinks along each source axis, everywhere.
	stretch *[2]float64

	// onHorizon, if set, reports whether only rounding decides which side of it a point is on.
	onHorizon func(x, y float64) bool
}

// Affine returns the map that undoes m, which takes source to destination.
func Affine(m [6]float64) *Map {
	det := m[0]*m[4] - m[1]*m[3]
	return &Map{
		At: func(x, y float64) (sx, sy float64) {
			x, y = x-m[2], y-m[5]
			return (x*m[4] - y*m[1]) / det, (y*m[0] - x*m[3]) / det
		},
		stretch: &[2]float64{math.Hypot(m[4]/det, m[1]/det), math.Hypot(m[3]/det, m[0]/det)},
	}
}

// Perspective returns the map that undoes m on the side of the horizon that holds sr's centre.
func Perspective(m [9]float64, sr image.Rectangle) *Map {
	depth := func(sx, sy float64) float64 { return m[6]*sx + m[7]*sy + m[8] }
	front := depth((float64(sr.Min.X)+float64(sr.Max.X))/2, (float64(sr.Min.Y)+float64(sr.Max.Y))/2)
	return &Map{At: func(x, y float64) (sx, sy float64) {
		// Multiplied out by the depth, x = … and y = … are two linear equations in (sx, sy).
		a, b, e := m[0]-x*m[6], m[1]-x*m[7], x*m[8]-m[2]
		c, d, f := m[3]-y*m[6], m[4]-y*m[7], y*m[8]-m[5]
		sx, sy = (e*d-b*f)/(a*d-b*c), (a*f-e*c)/(a*d-b*c)
		if depth(sx, sy)*front > 0 {
			return sx, sy
		}
		return math.NaN(), math.NaN()
	}, onHorizon: func(x, y float64) bool {
		ad, bc := (m[0]-x*m[6])*(m[4]-y*m[7]), (m[1]-x*m[7])*(m[3]-y*m[6])
		return math.Abs(ad-bc) <= 1e-13*(math.Abs(m[0]*m[4])+math.Abs(m[1]*m[3])+math.Abs(ad)+math.Abs(bc))
	}}
}

// Table returns the map that lists a position for each pixel of dr, row by row.
func Table[T float32 | float64](dr image.Rectangle, xs, ys []T) *Map {
	return &Map{At: func(x, y float64) (sx, sy float64) {
		i := (int(math.Floor(y))-dr.Min.Y)*dr.Dx() + int(math.Floor(x)) - dr.Min.X
		return float64(xs[i]), float64(ys[i])
	}}
}

// centre returns the source position of the centre of pixel p.
func (m *Map) centre(p image.Point) [2]float64 {
	sx, sy := m.At(float64(p.X)+0.5, float64(p.Y)+0.5)
	return [2]float64{sx, sy}
}

// besideHorizon reports whether the stretch at p is measured from a point on the
// horizon, whose position may come out as anything.
func (m *Map) besideHorizon(p image.Point) bool {
	x, y := float64(p.X)+0.5, float64(p.Y)+0.5
	return m.onHorizon != nil && (m.onHorizon(x-1, y) || m.onHorizon(x+1, y) || m.onHorizon(x, y-1) || m.onHorizon(x, y+1))
}

// stretchAt returns how far the map shrinks along one source axis at pixel p of dr.
func (m *Map) stretchAt(p image.Point, dr image.Rectangle, axis int) float64 {
	if m.stretch != nil {
		return m.stretch[axis]
	}
	here := m.centre(p)[axis]
	slope := func(step image.Point) float64 {
		least := math.Inf(1)
		for _, q := range []image.Point{p.Sub(step), p.Add(step)} {
			if !q.In(dr) {
				continue
			}
			if d := math.Abs(m.centre(q)[axis] - here); d < least {
				least = d
			}
		}
		if math.IsInf(least, 1) {
			return 0
		}
		return least
	}
	s := math.Hypot(slope(image.Pt(1, 0)), slope(image.Pt(0, 1)))
	// Just above 1, a stretch is rounding noise in the map and must not blur.
	return min(s, 2*(s-1.0/128)-1)
}
