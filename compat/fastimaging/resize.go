// Package fastimaging has faster forms of the functions of
// github.com/disintegration/imaging that change a picture's geometry. Keep that
// package for files, effects, filters and anchors, and change only the call:
//
//	fastimaging.Fit(img, 800, 600, imaging.Lanczos) // was imaging.Fit
//
// A filter is any struct{ Support float64; Kernel func(float64) float64 }, and an
// anchor any integer type, so forks of imaging serve too. A Kernel must be
// symmetric, and is cut off at a distance of 64.
//
// A result is a new *image.NRGBA with the bounds and the geometry that it has in
// imaging. Its pixels are those of package resample, which neither rounds nor clips
// between its passes. A call uses every core, and panics with the error if package
// resample refuses an image as malformed or too large, or a weight as not finite.
package fastimaging

import (
	"context"
	"image"
	"math"

	"github.com/resample/resample"
	"github.com/resample/resample/compat/internal/must"
	"github.com/resample/resample/kernels"
)

// Resize returns img at width×height. A side of 0 follows from the aspect.
// The result is empty if both are 0, or either is negative.
func Resize(img image.Image, width, height int, filter struct {
	Support float64
	Kernel  func(float64) float64
}) *image.NRGBA {
	sr := img.Bounds()
	if width < 0 || height < 0 || width == 0 && height == 0 || sr.Empty() {
		return new(image.NRGBA)
	}
	dr := keepAspect(sr, width, height)
	return resize(dr.Max, dr, img, sr, filter)
}

// keepAspect returns a rectangle of width×height, in which a side of 0 follows from sr.
func keepAspect(sr image.Rectangle, width, height int) image.Rectangle {
	if width == 0 {
		width = scaledSide(height, sr.Dx(), sr.Dy())
	} else if height == 0 {
		height = scaledSide(width, sr.Dy(), sr.Dx())
	}
	return image.Rect(0, 0, width, height)
}

// scaledSide returns n×num/den, rounded, and at least 1.
func scaledSide(n, num, den int) int {
	return max(int(float64(n)*float64(num)/float64(den)+0.5), 1)
}

func aspect(size image.Point) float64 { return float64(size.X) / float64(size.Y) }

// Fit shrinks img to lie within width×height, and keeps its aspect. It copies an image
// that does so already. The result is empty unless both sides are positive.
func Fit(img image.Image, width, height int, filter struct {
	Support float64
	Kernel  func(float64) float64
}) *image.NRGBA {
	switch size := img.Bounds().Size(); {
	case min(width, height, size.X, size.Y) <= 0:
		return new(image.NRGBA)
	case size.X <= width && size.Y <= height:
		width, height = size.X, size.Y
	case aspect(size) > aspect(image.Pt(width, height)):
		height = int(float64(width) / aspect(size))
	default:
		width = int(float64(height) * aspect(size))
	}
	return Resize(img, width, height, filter)
}

// Fill returns img at width×height. To keep the aspect it crops, and keeps the part that
// anchor names: imaging.Center, imaging.TopLeft and so on. The result is empty unless both sides are positive.
func Fill[Anchor ~int](img image.Image, width, height int, anchor Anchor, filter struct {
	Support float64
	Kernel  func(float64) float64
}) *image.NRGBA {
	sr, size := img.Bounds(), image.Pt(width, height)
	if min(width, height) <= 0 || sr.Empty() {
		return new(image.NRGBA)
	}
	dr, tooTall := image.Rectangle{Max: size}, aspect(sr.Size()) < aspect(size)
	// A small source is cropped after it is scaled, since a whole pixel of it would show.
	const small = 100
	switch cropsFirst := min(sr.Dx(), sr.Dy()) >= small; {
	case cropsFirst && tooTall:
		sr = anchored(sr, image.Pt(sr.Dx(), scaledSide(sr.Dx(), height, width)), int(anchor))
	case cropsFirst:
		sr = anchored(sr, image.Pt(scaledSide(sr.Dy(), width, height), sr.Dy()), int(anchor))
	case tooTall:
		dr = keepAspect(sr, width, 0)
	default:
		dr = keepAspect(sr, 0, height)
	}
	return resize(size, dr.Sub(anchored(dr, size, int(anchor)).Min), img, sr, filter)
}

// Thumbnail is Fill about the centre.
func Thumbnail(img image.Image, width, height int, filter struct {
	Support float64
	Kernel  func(float64) float64
}) *image.NRGBA {
	return Fill(img, width, height, centre, filter)
}

// Anchors are numbered from the centre, and then row by row around it.
const centre = 0

// halvesBefore holds, for each anchor, the halves of the excess that lie to the left and above.
var halvesBefore = [...]image.Point{{1, 1}, {0, 0}, {1, 0}, {2, 0}, {0, 1}, {2, 1}, {0, 2}, {1, 2}, {2, 2}}

// anchored returns the part of r that has the given size. An unknown anchor is the centre.
func anchored(r image.Rectangle, size image.Point, anchor int) image.Rectangle {
	if uint(anchor) >= uint(len(halvesBefore)) {
		anchor = centre
	}
	excess, halves := r.Size().Sub(size), halvesBefore[anchor]
	return image.Rectangle{Max: size}.Add(r.Min).Add(image.Pt(excess.X*halves.X/2, excess.Y*halves.Y/2))
}

// resize returns an image of the given size, in which sr is laid over dr.
func resize(size image.Point, dr image.Rectangle, src image.Image, sr image.Rectangle, f filter) *image.NRGBA {
	k, sameWidth, sameHeight := kernels.Nearest, dr.Dx() == sr.Dx(), dr.Dy() == sr.Dy()
	if !sameWidth || !sameHeight {
		k = kernelOf(f)
	}
	if sameWidth != sameHeight && blurs(k) {
		return resize(size, dr, resizeOneAxis(dr.Size(), src, sr, k), image.Rectangle{Max: dr.Size()}, f)
	}
	dst := image.NewNRGBA(image.Rectangle{Max: size})
	must.Run(resample.Options{Kernel: k}, func(o *resample.Options) error {
		if dr == dst.Rect && sr == src.Bounds() { // this finds a recent plan
			return resample.Resize(dst, src, o)
		}
		plan, err := resample.PlanResize(dr, sr, o)
		if err != nil {
			return err
		}
		return plan.Run(context.Background(), dst, src)
	})
	return dst
}

// resizeOneAxis leaves alone the axis whose size stays, as imaging does. Package resample
// would filter it too, so each line goes as an image of its own.
func resizeOneAxis(size image.Point, src image.Image, sr image.Rectangle, k kernels.Kernel) *image.NRGBA {
	lines, upright := resize(sr.Size(), sr.Sub(sr.Min), src, sr, filter{}), size.X == sr.Dx()
	if upright {
		lines, size = Transpose(lines), image.Pt(size.Y, size.X)
	}
	dst := image.NewNRGBA(image.Rectangle{Max: size})
	line := func(m *image.NRGBA, y int) *image.NRGBA {
		return &image.NRGBA{Pix: m.Pix[y*m.Stride:], Stride: m.Stride, Rect: image.Rect(0, 0, m.Rect.Dx(), 1)}
	}
	must.Run(resample.Options{Kernel: k}, func(o *resample.Options) error {
		plan, err := resample.PlanResize(line(dst, 0).Rect, line(lines, 0).Rect, o)
		for y := 0; y < size.Y && err == nil; y++ {
			err = plan.Run(context.Background(), line(dst, y), line(lines, y))
		}
		return err
	})
	if upright {
		return Transpose(dst)
	}
	return dst
}

// blurs reports whether k changes a picture whose size stays.
func blurs(k kernels.Kernel) bool {
	for t := 1.0; t < k.Support(); t++ {
		if math.Abs(k.At(t)) > tolerance {
			return true
		}
	}
	return false
}
