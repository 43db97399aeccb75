package chart

import (
	"image"

	"golang.org/x/image/math/f64"
)

// Checkerboard returns a w×h board of black and white squares, each side
// pixels wide. The top left one is white.
func Checkerboard(w, h, side int) *image.Gray {
	m := image.NewGray(image.Rect(0, 0, w, h))
	for y := range h {
		for x := range w {
			if (x/side+y/side)%2 == 0 {
				m.Pix[y*m.Stride+x] = 255
			}
		}
	}
	return m
}

// Floor returns one tile of a checkerboard, and the perspective matrix that
// lays it on the ground in a w×h view whose horizon is at y = h/8. Warped with
// wrapping edges, it is a floor that runs to the horizon.
func Floor(w, h int) (tile *image.Gray, toView f64.Mat3) {
	const (
		side = 32
		eye  = 4 * side // height above the floor
		near = 8 * side // distance to the tile's top edge; more than its height, so all of it is in front
	)
	cx, horizon, focal := float64(w)/2, float64(h)/8, float64(h)
	// The tile's point (u, v) lies u-side to the right, at depth near-v.
	return Checkerboard(2*side, 2*side, side), f64.Mat3{
		focal, -cx, cx*near - focal*side,
		0, -horizon, horizon*near + focal*eye,
		0, -1, near,
	}
}
