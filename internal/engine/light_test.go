package engine_test

import (
	"image"
	"image/color"
	"math"
	"testing"

	"github.com/resample/resample"
	"github.com/resample/resample/kernels"
)

func TestLargeReductionsInLinearLight(t *testing.T) {
	t.Parallel()
	for seed := range thinned(make([]struct{}, 120), 12) {
		choose := seeded(uint64(seed))
		j := choose.resize()
		j.LinearLight, j.PointSample = true, false
		j.src, j.dst = oneOf(choose, j.src, rgba, gray, nrgba), oneOf(choose, j.dst, rgba, rgba, gray)
		dst := image.Pt(choose.between(1, 9), choose.between(1, 24))
		src := image.Pt(dst.X*choose.between(1, 30)+choose(9), dst.Y*choose.between(1, 20)+choose(dst.Y))
		if choose.oneIn(8) { // more than one column of scratch
			dst, src = image.Pt(choose.between(150, 400), 3), image.Pt(2500, 31)
		}
		j.dr.Max, j.sr.Max = j.dr.Min.Add(dst), j.sr.Min.Add(src)
		j.check(t)
		j.checkTile(t, choose.within(j.dr), packed)
	}
}

// sRGB is steepest near black. A result is black, and yet takes the error of
// nearly every weight, where the negative lobes of a kernel just cancel the rest.
func TestDarkBandsInLinearLight(t *testing.T) {
	t.Parallel()
	const width = 64
	for _, height := range thinned([]int{20, 37, 66, 113, 190, 365, 700}, 3) {
		src := image.NewGray(size(width, height))
		for i := range src.Pix {
			// From left to right a band widens, from 1.2 rows of the result to 1.8.
			distance := math.Abs(float64(i/width)+0.5-float64(height)/2) * 9 / float64(height)
			src.Pix[i] = uint8(255 * min(max((distance-0.6-0.3*float64(i%width)/width)*float64(height)/9, 0), 1))
		}
		for _, k := range []kernels.Kernel{kernels.Bicubic, kernels.Lanczos3, kernels.BicubicWide} {
			job{Options: resample.Options{Kernel: k, LinearLight: true}, dst: gray, src: gray, dr: size(width, 9), sr: src.Rect}.checkFrom(t, src)
		}
	}
}

func TestEveryColourSurvivesLinearLight(t *testing.T) {
	t.Parallel()
	var colours []color.RGBA
	for a := range 256 {
		for v := 0; v <= a; v += 3 {
			colours = append(colours, color.RGBA{R: uint8(v), G: uint8(min(v+1, a)), B: uint8(min(v+2, a)), A: uint8(a)})
		}
	}
	columns := func(height int) *image.RGBA {
		m := image.NewRGBA(size(len(colours), height))
		for i := range len(colours) * height {
			m.SetRGBA(i%len(colours), i/len(colours), colours[i%len(colours)])
		}
		return m
	}
	for _, height := range []int{2, 4, 41} {
		src, want := columns(height), columns(3)
		j := job{Options: resample.Options{LinearLight: true}, dst: rgba, src: rgba, dr: want.Rect, sr: src.Rect}
		samePixels(t, j, j.resultEverywhere(t, src), want)
	}
}
