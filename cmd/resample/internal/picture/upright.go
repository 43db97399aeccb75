package picture

import (
	"image"
	"image/draw"

	"golang.org/x/image/math/f64"

	"github.com/resample/resample"
	"github.com/resample/resample/kernels"
)

// upright returns m as it is meant to be seen, given its EXIF orientation.
func upright(m image.Image, orientation int) (image.Image, error) {
	if orientation == 1 {
		return m, nil
	}
	m, err := SmoothChroma(m)
	if err != nil {
		return nil, err
	}
	size := m.Bounds().Size()
	w, h := float64(size.X), float64(size.Y)
	turn := [...]f64.Aff3{
		2: {-1, 0, w, 0, 1, 0},  // mirror left to right
		3: {-1, 0, w, 0, -1, h}, // half a turn
		4: {1, 0, 0, 0, -1, h},  // mirror top to bottom
		5: {0, 1, 0, 1, 0, 0},   // transpose
		6: {0, -1, h, 1, 0, 0},  // a quarter turn clockwise
		7: {0, -1, h, -1, 0, w}, // transpose about the other diagonal
		8: {0, 1, 0, -1, 0, w},  // a quarter turn counter-clockwise
	}[orientation]
	if turn[0] == 0 {
		size.X, size.Y = size.Y, size.X
	}
	dst := layoutOf(m).blank(size)
	return dst, resample.Warp(dst, m, resample.Affine(turn), &resample.Options{Kernel: kernels.Nearest, Edge: resample.EdgeClamp})
}

// onCanvas puts a frame that covers only part of an animation in its place,
// with transparency around it.
func onCanvas(frame image.Image, size image.Point) image.Image {
	r := image.Rectangle{Max: size}
	if frame.Bounds() == r {
		return frame
	}
	canvas := image.NewNRGBA(r)
	draw.Draw(canvas, frame.Bounds(), frame, frame.Bounds().Min, draw.Src)
	return canvas
}
