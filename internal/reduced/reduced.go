// Package reduced lets package photo frame a picture as package resample does, from fewer pixels than it has.
package reduced

import (
	"cmp"
	"image"

	"github.com/resample/resample/internal/lut"
)

// An Image stands for a picture of size Full in resample.Thumbnail and resample.FillAt.
// It has Side pixels for each 8 of that picture, so its last may reach past the picture's end.
type Image struct {
	image.Image
	Full image.Point
	Side int

	// FlipX and FlipY say that the result will be flipped. Its chroma cells must then be whole at its far end.
	FlipX, FlipY bool
}

// Crop takes the part of the picture that a result of the given size shows, and returns it in m's pixels.
func (m *Image) Crop(crop [2]lut.Crop, size image.Point) [2]lut.Crop {
	if m.Side == 8 {
		return crop
	}
	for axis, whole := range [2]lut.Crop{{Src: m.Full.X, Dst: size.X}, {Src: m.Full.Y, Dst: size.Y}} {
		c := cmp.Or(crop[axis], whole)
		crop[axis] = lut.Crop{From: c.From * float64(m.Side) / 8, Src: c.Src * m.Side, Dst: c.Dst * 8}
	}
	return crop
}

// Corner returns where the bounds of a result start.
func (m *Image) Corner(size image.Point) (corner image.Point) {
	const widestCell = 4
	if m.FlipX {
		corner.X = -size.X & (widestCell - 1)
	}
	if m.FlipY {
		corner.Y = -size.Y & (widestCell - 1)
	}
	return corner
}
