package reference

import (
	"image"
	"math"
	"slices"
)

// A Map gives the source position of a destination point, or NaN if it has none.
type Map struct {
	At func(x, y float64) (sx, sy float64)
	// Smooth says that the map has no cuts, so that any step is a gradient.
	Smooth bool
	// Mild says that windows of any width are summed in full, as under an affine map.
	Mild bool
	// gradients, if not nil, are those of the source's x and y, everywhere.
	gradients *[2][2]float64

	// onHorizon, if set, reports whether only rounding decides which side of it a point is on.
	onHorizon func(x, y float64) bool
	// settle, if set, returns the map that a job on dr uses. The source may be endless.
	settle func(dr image.Rectangle, endless bool) *Map
}

// Affine returns the map that undoes m, which takes source to destination.
func Affine(m [6]float64) *Map {
	det := m[0]*m[4] - m[1]*m[3]
	return &Map{
		At: func(x, y float64) (sx, sy float64) {
			x, y = x-m[2], y-m[5]
			return (x*m[4] - y*m[1]) / det, (y*m[0] - x*m[3]) / det
		},
		gradients: &[2][2]float64{{m[4] / det, -m[1] / det}, {-m[3] / det, m[0] / det}},
	}
}

// Perspective returns the map that undoes m on one side of its horizon.
func Perspective(m [9]float64, sr image.Rectangle) *Map {
	depth := func(sx, sy float64) float64 { return m[6]*sx + m[7]*sy + m[8] }
	front := depth((float64(sr.Min.X)+float64(sr.Max.X))/2, (float64(sr.Min.Y)+float64(sr.Max.Y))/2)
	p := side(m, depth, front)
	p.settle = func(dr image.Rectangle, endless bool) *Map {
		other := side(m, depth, -front)
		if near := shows(m, front, dr, sr) || endless && p.reachesCorner(dr); !near && shows(m, -front, dr, sr) {
			return other
		}
		return p
	}
	return p
}

func (m *Map) reachesCorner(r image.Rectangle) bool {
	return slices.ContainsFunc(outline(r), func(v [2]float64) bool {
		x, _ := m.At(v[0], v[1])
		return x == x && !m.onHorizon(v[0], v[1])
	})
}

func outline(r image.Rectangle) [][2]float64 {
	x0, y0, x1, y1 := float64(r.Min.X), float64(r.Min.Y), float64(r.Max.X), float64(r.Max.Y)
	return [][2]float64{{x0, y0}, {x1, y0}, {x1, y1}, {x0, y1}}
}

// shows reports whether the part of sr whose depth has the sign of front covers any area of dr.
func shows(m [9]float64, front float64, dr, sr image.Rectangle) bool {
	row := func(r int, v [2]float64) float64 { return front * (m[3*r]*v[0] + m[3*r+1]*v[1] + m[3*r+2]) }
	part := outline(sr)
	for _, inside := range []func(v [2]float64) float64{
		func(v [2]float64) float64 { return row(0, v) - float64(dr.Min.X)*row(2, v) },
		func(v [2]float64) float64 { return float64(dr.Max.X)*row(2, v) - row(0, v) },
		func(v [2]float64) float64 { return row(1, v) - float64(dr.Min.Y)*row(2, v) },
		func(v [2]float64) float64 { return float64(dr.Max.Y)*row(2, v) - row(1, v) },
	} {
		var kept [][2]float64
		for i, a := range part {
			b := part[(i+1)%len(part)]
			if inside(a) >= 0 {
				kept = append(kept, a)
			}
			if t := inside(a) / (inside(a) - inside(b)); t > 0 && t < 1 {
				kept = append(kept, [2]float64{a[0] + t*(b[0]-a[0]), a[1] + t*(b[1]-a[1])})
			}
		}
		part = kept
	}
	area := 0.0
	for i, a := range part {
		b := part[(i+1)%len(part)]
		area += (row(0, a)/row(2, a) - row(0, b)/row(2, b)) * (row(1, a)/row(2, a) + row(1, b)/row(2, b) - 2*float64(dr.Min.Y)) / 2
	}
	return math.Abs(area) > 1e-6
}

// side returns the map that undoes m where depth has the sign of front.
func side(m [9]float64, depth func(sx, sy float64) float64, front float64) *Map {
	return &Map{Smooth: true, At: func(x, y float64) (sx, sy float64) {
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

// gradientsAt returns those of the source's x and y at pixel p of dr.
func (m *Map) gradientsAt(p image.Point, dr image.Rectangle) (gradients [2][2]float64) {
	if m.gradients != nil {
		return *m.gradients
	}
	slope := func(axis int, step image.Point, side int) float64 {
		// steps[k] ends k−1 pixels on from p. One that leaves dr is NaN.
		var steps [4]float64
		for k := range steps {
			from, to := p.Add(step.Mul(k-2)), p.Add(step.Mul(k-1))
			if steps[k] = math.NaN(); from.In(dr) && to.In(dr) {
				steps[k] = m.centre(to)[axis] - m.centre(from)[axis]
			}
		}
		least, smaller := math.Inf(1), 0.0
		for _, d := range steps[1:3] {
			if math.Abs(d) < least {
				least, smaller = math.Abs(d), d
			}
		}
		// In a map that may be cut, a step is a gradient only if one beside it bears it out.
		agree := steps[1]*steps[2] > 0 || steps[0]/steps[1] > 0.5 && steps[1] != 0 || steps[3]/steps[2] > 0.5 && steps[2] != 0
		if least >= 1<<29 || !m.Smooth && side > 2 && least > 1.0/8 && !agree {
			return 0
		}
		return smaller
	}
	for axis := range gradients {
		gradients[axis] = [2]float64{slope(axis, image.Pt(1, 0), dr.Dx()), slope(axis, image.Pt(0, 1), dr.Dy())}
	}
	return gradients
}
