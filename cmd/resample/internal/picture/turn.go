package picture

import (
	"image"

	"golang.org/x/image/math/f64"

	"github.com/resample/resample"
	"github.com/resample/resample/kernels"
)

// A Turn takes a picture from how it is stored to upright: first the flips, then
// the exchange of x and y. The zero Turn does nothing.
type Turn struct{ FlipX, FlipY, Transpose bool }

// turns lists them by EXIF orientation.
var turns = [...]Turn{
	2: {FlipX: true},
	3: {FlipX: true, FlipY: true},
	4: {FlipY: true},
	5: {Transpose: true},
	6: {FlipY: true, Transpose: true}, // a quarter turn clockwise
	7: {FlipX: true, FlipY: true, Transpose: true},
	8: {FlipX: true, Transpose: true},
}

// Size returns the upright size for a stored one, or the other way round.
func (t Turn) Size(size image.Point) image.Point {
	if t.Transpose {
		return image.Pt(size.Y, size.X)
	}
	return size
}

// Matrix returns the map from a stored picture to the upright one, which has the given size.
func (t Turn) Matrix(upright image.Point) f64.Aff3 {
	m, stored := resample.Scaling(1, 1), t.Size(upright)
	if t.FlipX {
		m[0], m[2] = -1, float64(stored.X)
	}
	if t.FlipY {
		m[4], m[5] = -1, float64(stored.Y)
	}
	if t.Transpose {
		return f64.Aff3{m[3], m[4], m[5], m[0], m[1], m[2]}
	}
	return m
}

// Stored is the inverse of Matrix, for one point.
func (t Turn) Stored(p f64.Vec2, upright image.Point) f64.Vec2 {
	m := t.Matrix(upright) // its inverse is its transpose
	x, y := p[0]-m[2], p[1]-m[5]
	return f64.Vec2{m[0]*x + m[3]*y, m[1]*x + m[4]*y}
}

// Upright returns where a part of a stored picture lies in the upright one, which has the given size.
func (t Turn) Upright(r image.Rectangle, upright image.Point) image.Rectangle {
	m := t.Matrix(upright)
	move := func(p image.Point) image.Point {
		return image.Pt(int(m[0])*p.X+int(m[1])*p.Y+int(m[2]), int(m[3])*p.X+int(m[4])*p.Y+int(m[5]))
	}
	return image.Rectangle{move(r.Min), move(r.Max)}.Canon()
}

// copy puts a part of a stored picture in its place in the upright dst.
func (t Turn) copy(dst surface, part image.Image) error {
	size := dst.Bounds().Size()
	return resample.Warp(dst.SubImage(t.Upright(part.Bounds(), size)), part, resample.Affine(t.Matrix(size)),
		&resample.Options{Kernel: kernels.Nearest, Edge: resample.EdgeClamp})
}
