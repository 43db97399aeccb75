package compat

import (
	"bytes"
	"fmt"
	"image"
	"image/color"
	"math/rand/v2"
	"testing"

	"github.com/disintegration/imaging"

	"github.com/resample/resample/compat/fastimaging"
)

var filters = []imaging.ResampleFilter{
	imaging.NearestNeighbor, imaging.Box, imaging.Linear, imaging.Hermite, imaging.MitchellNetravali, imaging.CatmullRom, imaging.BSpline,
	imaging.Gaussian, imaging.Bartlett, imaging.Lanczos, imaging.Hann, imaging.Hamming, imaging.Blackman, imaging.Welch, imaging.Cosine,
}

func callSizer(r *rand.Rand, src image.Image, w, h, filter int) call {
	f, anchor, args := filters[filter], imaging.Anchor(r.IntN(11)-1), fmt.Sprintf("(%d, %d, filter %d)", w, h, filter)
	switch r.IntN(5) {
	case 0:
		return call{"Resize" + args, src, fastimaging.Resize(src, w, h, f), imaging.Resize(src, w, h, f)}
	case 1:
		return call{"Fit" + args, src, fastimaging.Fit(src, w, h, f), imaging.Fit(src, w, h, f)}
	case 2:
		return call{"Thumbnail" + args, src, fastimaging.Thumbnail(src, w, h, f), imaging.Thumbnail(src, w, h, f)}
	}
	return call{fmt.Sprint("Fill", args, " at ", anchor), src, fastimaging.Fill(src, w, h, anchor, f), imaging.Fill(src, w, h, anchor, f)}
}

func callRotate(r *rand.Rand, src image.Image) call {
	angle := pick(r, 720*r.Float64()-360, 720*r.Float64()-360, float64(15*r.IntN(60)-450), -1e-20)
	background := pick[color.Color](r, color.Transparent, color.White, color.NRGBA{R: 200, B: 90, A: 100})
	return call{fmt.Sprintf("Rotate(%v, %v)", angle, background), src, fastimaging.Rotate(src, angle, background), imaging.Rotate(src, angle, background)}
}

func callRearrangers(src image.Image) (calls []call) {
	for name, f := range map[string][2]func(image.Image) *image.NRGBA{
		"FlipH": {fastimaging.FlipH, imaging.FlipH}, "FlipV": {fastimaging.FlipV, imaging.FlipV},
		"Transpose": {fastimaging.Transpose, imaging.Transpose}, "Transverse": {fastimaging.Transverse, imaging.Transverse},
		"Rotate90": {fastimaging.Rotate90, imaging.Rotate90}, "Rotate180": {fastimaging.Rotate180, imaging.Rotate180},
		"Rotate270": {fastimaging.Rotate270, imaging.Rotate270},
	} {
		calls = append(calls, call{name, src, f[0](src), f[1](src)})
	}
	return calls
}

func TestFastImagingHasTheShapesOfImaging(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	for i := range 5000 {
		src := newImage(r, newBounds(r, 0, pick(r, 3, 30, 30, 130)))
		side := func(same int) int { return pick(r, same, r.IntN(4)-1, r.IntN(50), r.IntN(50)) }
		callSizer(r, src, side(src.Bounds().Dx()), side(src.Bounds().Dy()), r.IntN(len(filters))).wantSameShape(t)
		if i%2 == 0 {
			callRotate(r, src).wantSameShape(t)
		}
	}
}

func TestFastImagingIsCloseToImaging(t *testing.T) {
	r := rand.New(rand.NewPCG(4, 4))
	for i := range 600 {
		src := newSmooth(r, newBounds(r, pick(r, 20, 95), 120))
		// With NearestNeighbor and Box, a tie may fall on either side.
		filter, most := r.IntN(len(filters)), 3.0
		if filter < 2 {
			most = 18
		}
		callSizer(r, src, pick(r, src.Bounds().Dx(), 10+r.IntN(140), 10+r.IntN(140)), 10+r.IntN(140), filter).wantClose(t, most, 0.6)
		if i%4 == 0 {
			callRotate(r, src).wantClose(t, 3, 0.6)
		}
	}
}

func TestRearrangedPixelsAreThoseOfImaging(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 5))
	for range 200 {
		for _, c := range callRearrangers(newSmooth(r, newBounds(r, 0, 20))) {
			c.wantClose(t, 2, 1)
		}
	}
	noise := image.NewNRGBA(image.Rect(3, 4, 40, 30))
	_, _ = rand.NewChaCha8([32]byte{}).Read(noise.Pix) // it never fails
	for _, c := range append(callRearrangers(noise),
		call{"Fit", noise, fastimaging.Fit(noise, 99, 99, imaging.Gaussian), imaging.Fit(noise, 99, 99, imaging.Gaussian)},
		call{"Resize", noise, fastimaging.Resize(noise, 74, 0, imaging.NearestNeighbor), imaging.Resize(noise, 74, 0, imaging.NearestNeighbor)},
	) {
		if !bytes.Equal(c.ours.(*image.NRGBA).Pix, c.theirs.(*image.NRGBA).Pix) {
			t.Errorf("%v: the bytes differ", c)
		}
	}
}

// These filters never overshoot, so imaging's clipping does not show even on noise.
func TestAnAxisThatKeepsItsSizeIsNotBlurred(t *testing.T) {
	noise := image.NewGray(image.Rect(3, 4, 43, 34))
	_, _ = rand.NewChaCha8([32]byte{}).Read(noise.Pix) // it never fails
	for _, f := range []imaging.ResampleFilter{imaging.Gaussian, imaging.BSpline, imaging.Box} {
		for _, size := range []image.Point{{40, 20}, {20, 30}, {40, 45}, {60, 30}} {
			call{fmt.Sprint("Resize", size), noise, fastimaging.Resize(noise, size.X, size.Y, f), imaging.Resize(noise, size.X, size.Y, f)}.wantClose(t, 1, 0.2)
		}
	}
}
