// Package draw is a faster drop-in replacement for golang.org/x/image/draw,
// and so for image/draw. Change the import path, and nothing else.
//
// A call gives the same bytes as it does in x/image/draw v0.49.0, but for the
// faults of that package, which docs/migrating.md lists.
//
// Copy, Scale and Transform do not panic on bad arguments. They draw nothing for
// a matrix that is singular or not finite, a rectangle of negative size or a
// Kernel without a function, and give up on an image that is nil or whose
// fields disagree. Package resample reports such arguments as errors.
package draw

import (
	"image"
	"image/draw"

	xdraw "golang.org/x/image/draw"
)

// These types are aliases, so values pass between this package, x/image/draw
// and image/draw.
type (
	// A Drawer draws a source onto a destination.
	Drawer = draw.Drawer

	// An Image is an image whose pixels can be set.
	Image = draw.Image

	// An RGBA64Image is an Image whose pixels can be read and set without allocating.
	RGBA64Image = draw.RGBA64Image

	// An Op says how the result is combined with the destination.
	Op = draw.Op

	// A Quantizer chooses a palette.
	Quantizer = draw.Quantizer

	// A Scaler lays the rectangle sr of a source over the rectangle dr of a
	// destination. It is safe for concurrent use.
	Scaler = xdraw.Scaler

	// A Transformer draws the rectangle sr of a source through a matrix that maps
	// source to destination. It writes the pixels whose centres come from within
	// sr, and is safe for concurrent use.
	Transformer = xdraw.Transformer

	// An Interpolator is both a Scaler and a Transformer.
	Interpolator = xdraw.Interpolator

	// Options hold the masks of a call; nil means none. The alpha of SrcMask at
	// p+SrcMaskP multiplies source pixel p before it is filtered. The alpha of
	// DstMask at p+DstMaskP says how far destination pixel p is affected.
	Options = xdraw.Options
)

const (
	// Over composites the result onto the destination.
	Over Op = draw.Over
	// Src replaces the destination with the result.
	Src Op = draw.Src
)

// FloydSteinberg draws with Src, and diffuses the error of each colour.
var FloydSteinberg Drawer = draw.FloydSteinberg

// Draw is [image/draw.Draw].
func Draw(dst Image, r image.Rectangle, src image.Image, sp image.Point, op Op) {
	draw.Draw(dst, r, src, sp, op)
}

// DrawMask is [image/draw.DrawMask].
func DrawMask(dst Image, r image.Rectangle, src image.Image, sp image.Point, mask image.Image, mp image.Point, op Op) {
	draw.DrawMask(dst, r, src, sp, mask, mp, op)
}
