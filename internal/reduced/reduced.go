// Package reduced lets package photo frame a picture as package resample does, from
// fewer pixels than it has, and before they have all been decoded.
package reduced

import (
	"cmp"
	"context"
	"image"

	"github.com/resample/resample/internal/lut"
)

// An Image stands for a picture of size Full. Given one, resample.Thumbnail and
// resample.FillAt return a blank result, and set the Plan that fills it.
type Image struct {
	image.Image // any part of the source, to show its type

	// The source has Side pixels for each 8 of the picture, so its last may reach past the picture's end.
	Full image.Point
	Side int

	// FlipX and FlipY say that the result will be flipped. Its chroma cells must then be whole at its far end.
	FlipX, FlipY bool

	Plan Plan
}

// A Plan is a *resample.Plan.
type Plan interface {
	Run(ctx context.Context, dst, src image.Image) error
	Needs(tile image.Rectangle) image.Rectangle
}

// SourceBounds returns those of the whole source.
func (m *Image) SourceBounds() image.Rectangle {
	return image.Rect(0, 0, (m.Full.X-1)/(8/m.Side)+1, (m.Full.Y-1)/(8/m.Side)+1)
}

// Crop takes the part of the picture that a result of the given size shows, and returns it in the source's pixels.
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

// ResultBounds places a result of that size.
func (m *Image) ResultBounds(size image.Point) image.Rectangle {
	const widestCell = 4
	var corner image.Point
	if m.FlipX {
		corner.X = -size.X & (widestCell - 1)
	}
	if m.FlipY {
		corner.Y = -size.Y & (widestCell - 1)
	}
	return image.Rectangle{Max: size}.Add(corner)
}
