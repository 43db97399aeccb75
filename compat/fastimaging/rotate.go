package fastimaging

import (
	"image"
	"image/color"
	"math"

	"golang.org/x/image/math/f64"

	"github.com/resample/resample"
	"github.com/resample/resample/compat/internal/must"
	"github.com/resample/resample/internal/exact"
	"github.com/resample/resample/kernels"
)

// FlipH returns img with left and right swapped.
func FlipH(img image.Image) *image.NRGBA { return rearrange(img, resample.Scaling(-1, 1)) }

// FlipV returns img with top and bottom swapped.
func FlipV(img image.Image) *image.NRGBA { return rearrange(img, resample.Scaling(1, -1)) }

// Transpose returns img mirrored in the diagonal through its top left corner.
func Transpose(img image.Image) *image.NRGBA { return rearrange(img, f64.Aff3{0, 1, 0, 1, 0, 0}) }

// Transverse returns img mirrored in the other diagonal.
func Transverse(img image.Image) *image.NRGBA { return rearrange(img, f64.Aff3{0, -1, 0, -1, 0, 0}) }

// Rotate90 returns img turned counter-clockwise by a quarter.
func Rotate90(img image.Image) *image.NRGBA { return rearrange(img, resample.Rotation(90, 0, 0)) }

// Rotate180 returns img turned by a half.
func Rotate180(img image.Image) *image.NRGBA { return rearrange(img, resample.Rotation(180, 0, 0)) }

// Rotate270 returns img turned counter-clockwise by three quarters.
func Rotate270(img image.Image) *image.NRGBA { return rearrange(img, resample.Rotation(270, 0, 0)) }

// Rotate returns img turned counter-clockwise by angle degrees, on a canvas of
// bgColor that has grown to hold it. The result is empty if the angle is not finite.
func Rotate(img image.Image, angle float64, bgColor color.Color) *image.NRGBA {
	angle -= float64(360 * math.Floor(angle/360))
	turn := resample.Rotation(angle, 0, 0)
	switch {
	case angle == 0 || angle == 90 || angle == 180 || angle == 270:
		return rearrange(img, turn)
	case img.Bounds().Empty() || math.IsNaN(angle):
		return new(image.NRGBA)
	}
	// The canvas spans the centres of the corner pixels, and a pixel more. It may cut off a tenth of one.
	between := img.Bounds().Size().Sub(image.Pt(1, 1))
	side := func(across, down float64) int {
		whole, part := math.Modf(exact.Dot2(float64(between.X), math.Abs(across), float64(between.Y), math.Abs(down)) + 1)
		if part > 0.1 {
			whole++
		}
		return int(whole)
	}
	o := resample.Options{Kernel: kernels.Bilinear, PointSample: true, Background: color.NRGBAModel.Convert(bgColor)}
	return aboutCentres(image.Pt(side(turn[0], turn[1]), side(turn[3], turn[4])), img, turn, o)
}

// rearrange is for a matrix that only mirrors the axes or swaps them.
func rearrange(src image.Image, m f64.Aff3) *image.NRGBA {
	size := src.Bounds().Size()
	if m[0] == 0 {
		size.X, size.Y = size.Y, size.X
	}
	return aboutCentres(size, src, m, resample.Options{Kernel: kernels.Nearest})
}

// aboutCentres returns an image of the given size. m takes src to it, each counted from its centre.
func aboutCentres(size image.Point, src image.Image, m f64.Aff3, o resample.Options) *image.NRGBA {
	dst, sr := image.NewNRGBA(image.Rect(0, 0, size.X, size.Y)), src.Bounds()
	if sr.Empty() {
		return dst
	}
	toCentre := resample.Translation(-(float64(sr.Min.X)+float64(sr.Max.X))/2, -(float64(sr.Min.Y)+float64(sr.Max.Y))/2)
	m = resample.Compose(toCentre, m, resample.Translation(float64(size.X)/2, float64(size.Y)/2))
	must.Run(o, func(o *resample.Options) error { return resample.Warp(dst, src, resample.Affine(m), o) })
	return dst
}
