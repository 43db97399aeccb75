// Package resize is a faster drop-in replacement for github.com/nfnt/resize.
// Change the import path, and nothing else.
//
// A result has the type, the bounds and the geometry that it has there. Its
// pixels are those of package resample, which neither cuts weights to 8 bits nor
// clips between its passes. A call uses every core, and panics with the error
// if package resample refuses an image as malformed or too large.
package resize

import (
	"image"
	"math"

	"golang.org/x/image/math/f64"

	"github.com/resample/resample"
	"github.com/resample/resample/compat/internal/must"
	"github.com/resample/resample/internal/exact"
	"github.com/resample/resample/kernels"
)

// An InterpolationFunction names a kernel.
type InterpolationFunction int

const (
	// NearestNeighbor copies when enlarging, and averages when shrinking.
	NearestNeighbor InterpolationFunction = iota
	// Bilinear is the tent kernel.
	Bilinear
	// Bicubic is the Catmull-Rom spline.
	Bicubic
	// MitchellNetravali is the cubic with B = C = ⅓.
	MitchellNetravali
	// Lanczos2 is the sinc function under a sinc window two samples wide.
	Lanczos2
	// Lanczos3 is the same with three.
	Lanczos3
)

var lanczos2 = kernels.New(2, func(t float64) float64 {
	if t < 1e-9 {
		return 1
	}
	return 2 * exact.SinPi(t) * exact.SinPi(t/2) / (math.Pi * math.Pi * t * t)
})

func (f InterpolationFunction) kernel() kernels.Kernel {
	if f < Bilinear || f > Lanczos3 {
		return kernels.Box
	}
	return [...]kernels.Kernel{kernels.Bilinear, kernels.Bicubic, kernels.Mitchell, lanczos2, kernels.Lanczos3}[f-Bilinear]
}

// Resize returns img at width×height. A side of 0 takes the scale of the other.
// It returns img itself if that has the size already, or is empty.
//
// Gray, Gray16 and RGBA keep their type, and YCbCr becomes 4:4:4. NRGBA becomes
// RGBA and any other type RGBA64, except that NearestNeighbor keeps straight alpha.
func Resize(width, height uint, img image.Image, interp InterpolationFunction) image.Image {
	from := img.Bounds()
	if from.Empty() || width == 0 && height == 0 {
		return img
	}
	// A side that follows the other is rounded, but its scale is not: the picture may gain or lose part of a pixel.
	w, h := float64(from.Dx()), float64(from.Dy())
	shrink := f64.Vec2{w / float64(width), h / float64(height)}
	const roundUp = 0.7
	if width == 0 {
		shrink[0], width = shrink[1], uint(w/shrink[1]+roundUp)
	} else if height == 0 {
		shrink[1], height = shrink[0], uint(h/shrink[0]+roundUp)
	}
	to := image.Rect(0, 0, int(width), int(height))
	if to.Max == from.Size() {
		return img
	}
	s := scaling{interp.kernel(), from.Min, shrink}
	if planar, ok := img.(*image.YCbCr); ok {
		return s.planes(to, planar)
	}
	dst := newResult(to, img, interp == NearestNeighbor)
	s.run(dst, img, image.Pt(1, 1))
	return dst
}

// Thumbnail shrinks img to fit within maxWidth×maxHeight, and keeps its aspect.
// It returns img itself if that fits.
func Thumbnail(maxWidth, maxHeight uint, img image.Image, interp InterpolationFunction) image.Image {
	size := img.Bounds().Size()
	width, height := uint(size.X), uint(size.Y)
	if width > maxWidth {
		width, height = maxWidth, max(height*maxWidth/width, 1)
	}
	if height > maxHeight {
		width, height = max(width*maxHeight/height, 1), maxHeight
	}
	return Resize(width, height, img, interp)
}

func newResult(r image.Rectangle, src image.Image, keepsStraight bool) image.Image {
	switch src.(type) {
	case *image.Gray:
		return image.NewGray(r)
	case *image.Gray16:
		return image.NewGray16(r)
	case *image.RGBA:
		return image.NewRGBA(r)
	case *image.NRGBA:
		if keepsStraight {
			return image.NewNRGBA(r)
		}
		return image.NewRGBA(r)
	case *image.NRGBA64:
		if keepsStraight {
			return image.NewNRGBA64(r)
		}
	}
	return image.NewRGBA64(r)
}

// A scaling takes corner to (0, 0), and shrink pixels to one.
type scaling struct {
	kernel kernels.Kernel
	corner image.Point
	shrink f64.Vec2
}

// run fills dst from src, each of whose samples covers a cell of pixels.
func (s scaling) run(dst, src image.Image, cell image.Point) {
	m := resample.Affine(f64.Aff3{
		float64(cell.X) / s.shrink[0], 0, -float64(s.corner.X) / s.shrink[0],
		0, float64(cell.Y) / s.shrink[1], -float64(s.corner.Y) / s.shrink[1],
	})
	must.Run(resample.Options{Kernel: s.kernel, Edge: resample.EdgeClamp}, func(o *resample.Options) error { return resample.Warp(dst, src, m, o) })
}

var chromaCells = map[image.YCbCrSubsampleRatio]image.Point{
	image.YCbCrSubsampleRatio422: {2, 1},
	image.YCbCrSubsampleRatio420: {2, 2},
	image.YCbCrSubsampleRatio440: {1, 2},
	image.YCbCrSubsampleRatio411: {4, 1},
	image.YCbCrSubsampleRatio410: {4, 2},
}

// planes scales each plane as a gray image.
func (s scaling) planes(to image.Rectangle, src *image.YCbCr) *image.YCbCr {
	dst := image.NewYCbCr(to, image.YCbCrSubsampleRatio444)
	plane := func(out, in []uint8, stride int, cell image.Point) {
		r := src.Rect // as in package image, divisions truncate
		cells := image.Rect(r.Min.X/cell.X, r.Min.Y/cell.Y, (r.Max.X-1)/cell.X+1, (r.Max.Y-1)/cell.Y+1)
		s.run(&image.Gray{Pix: out, Stride: to.Dx(), Rect: to}, &image.Gray{Pix: in, Stride: stride, Rect: cells}, cell)
	}
	cell, subsampled := chromaCells[src.SubsampleRatio]
	if !subsampled {
		cell = image.Pt(1, 1)
	}
	plane(dst.Y, src.Y, src.YStride, image.Pt(1, 1))
	plane(dst.Cb, src.Cb, src.CStride, cell)
	plane(dst.Cr, src.Cr, src.CStride, cell)
	return dst
}
