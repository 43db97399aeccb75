// Package methods sets the methods of interpolation side by side: what they
// draw, and how much of a picture they keep.
package methods

import (
	"image"
	"math"

	"golang.org/x/image/math/f64"

	"github.com/resample/resample"
	"github.com/resample/resample/bench/internal/job"
	"github.com/resample/resample/internal/chart"
	"github.com/resample/resample/kernels"
)

// A Method is a kernel, and the source that it reads.
type Method struct {
	Kernel kernels.Kernel
	// Doubled is whether the source is first enlarged twice with Bicubic.
	Doubled bool
	// Review is its time relative to nearest in Lancaster's review, if given there.
	Review string
}

// All starts with Nearest, the unit of time. Box and Area are left out, for at
// the same size they are Nearest and Bilinear.
var All = []Method{
	{Kernel: kernels.Nearest, Review: "1"},
	{Kernel: kernels.Compromise3x3},
	{Kernel: kernels.Compromise3x3, Doubled: true},
	{Kernel: kernels.BilinearLookup(16), Review: "no gain"},
	{Kernel: kernels.Bilinear, Review: "1.4"},
	{Kernel: kernels.Bicubic, Review: "10"},
	{Kernel: kernels.BicubicWide},
	{Kernel: kernels.BicubicMonotone},
	{Kernel: kernels.Mitchell},
	{Kernel: kernels.Lanczos3},
}

// Turns rotations of Degrees each make a whole turn.
const (
	Turns   = 15
	Degrees = 360 / Turns
)

// Margin keeps the disc that is compared clear of what seeps in from the border.
const Margin = 8

func (m Method) String() string {
	if m.Doubled {
		return "doubled " + m.Kernel.String()
	}
	return m.Kernel.String()
}

// Rotation returns the job that is timed: one rotation, onto an image of the given size.
func (m Method) Rotation(size image.Point) job.Job {
	density := 1
	if m.Doubled {
		density = 2
	}
	return job.Job{
		Size:   job.Size{Name: "rotation", Src: size.Mul(density), Dst: size},
		Map:    job.Map{Name: "rotate", Degrees: Degrees, Shrink: float64(density)},
		Format: job.RGBA,
		Method: job.Method{Name: m.String(), Kernel: m.Kernel, Point: true},
	}
}

// Doubling returns the job that makes the source of a doubled method.
func Doubling(size image.Point) job.Job {
	return job.Job{Size: job.Size{Name: "doubling", Src: size, Dst: size.Mul(2)}, Format: job.RGBA, Method: job.Bicubic}
}

// warp draws src, whose origin is (0, 0), onto dst.
func (m Method) warp(dst, src image.Image, matrix f64.Aff3) (err error) {
	if m.Doubled {
		if src, err = resample.Fit(src, 2*src.Bounds().Dx(), 0, nil); err != nil {
			return err
		}
		matrix = resample.Compose(resample.Scaling(0.5, 0.5), matrix)
	}
	o := &resample.Options{Kernel: m.Kernel, PointSample: true, Edge: resample.EdgeClamp}
	return resample.Warp(dst, src, resample.Affine(matrix), o)
}

// A Trial is the test chart after a method has taken it through a whole turn.
type Trial struct {
	Method
	// PSNR compares it with the chart, in decibels.
	PSNR   float64
	turned *image.RGBA
}

// Try rotates a chart of the given side Turns times with each method.
func Try(side int) ([]Trial, error) {
	original := chart.Test(side, side)
	step := resample.Rotation(Degrees, float64(side)/2, float64(side)/2)
	var trials []Trial
	for _, m := range All {
		turned := original
		for range Turns {
			next := image.NewRGBA(original.Rect)
			if err := m.warp(next, turned, step); err != nil {
				return nil, err
			}
			turned = next
		}
		trials = append(trials, Trial{m, discPSNR(original, turned), turned})
	}
	return trials, nil
}

// discPSNR compares the colours of two square images inside the disc that no
// rotation about the centre takes out of them.
func discPSNR(a, b *image.RGBA) float64 {
	side := a.Rect.Dx()
	centre := float64(side) / 2
	var squares, samples float64
	for i := range side * side {
		if math.Hypot(float64(i%side)+0.5-centre, float64(i/side)+0.5-centre) > centre-Margin {
			continue
		}
		for c := range 3 {
			d := float64(a.Pix[4*i+c]) - float64(b.Pix[4*i+c])
			squares, samples = squares+d*d, samples+1
		}
	}
	return 10 * math.Log10(255*255*samples/squares)
}
