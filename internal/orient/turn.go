// Package orient turns pictures upright, as their EXIF or TIFF orientation asks.
package orient

import (
	"image"

	"golang.org/x/image/math/f64"

	"github.com/resample/resample"
)

// A Turn takes a picture from how it is stored to upright: first the flips, then
// the exchange of x and y. The zero Turn does nothing.
type Turn struct{ FlipX, FlipY, Transpose bool }

// Of returns the Turn for an orientation from 1 to 8.
func Of(orientation int) Turn {
	return [...]Turn{
		2: {FlipX: true},
		3: {FlipX: true, FlipY: true},
		4: {FlipY: true},
		5: {Transpose: true},
		6: {FlipY: true, Transpose: true}, // a quarter turn clockwise
		7: {FlipX: true, FlipY: true, Transpose: true},
		8: {FlipX: true, Transpose: true},
	}[orientation]
}

// Size returns the upright size for a stored one, or the other way round.
func (t Turn) Size(size image.Point) image.Point {
	if t.Transpose {
		return image.Pt(size.Y, size.X)
	}
	return size
}

// Matrix returns the map from a stored picture of the given size to the upright one.
func (t Turn) Matrix(stored image.Point) f64.Aff3 {
	m := resample.Scaling(1, 1)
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

// Stored returns where a point of the upright picture is stored. Both are in fractions of the picture.
func (t Turn) Stored(x, y float64) (float64, float64) {
	if t.Transpose {
		x, y = y, x
	}
	if t.FlipX {
		x = 1 - x
	}
	if t.FlipY {
		y = 1 - y
	}
	return x, y
}
