package engine_test

import (
	"image"
	"reflect"
	"slices"
	"testing"

	"golang.org/x/image/math/f64"

	"github.com/resample/resample"
)

// eachMove returns a job for each way of moving all the pixels of sr about: a resize, and the flips and quarter turns.
func eachMove(sr image.Rectangle) []job {
	moves := []job{{dr: sr.Sub(sr.Min), sr: sr}}
	for _, m := range []f64.Aff3{
		identity, {-1, 0, 0, 0, 1, 0}, {1, 0, 0, 0, -1, 0}, {-1, 0, 0, 0, -1, 0},
		{0, 1, 0, 1, 0, 0}, {0, -1, 0, 1, 0, 0}, {0, 1, 0, -1, 0, 0}, {0, -1, 0, -1, 0, 0},
	} {
		dr := sr.Sub(sr.Min)
		if m[0] == 0 {
			dr = size(sr.Dy(), sr.Dx())
		}
		moves = append(moves, job{dr: dr, sr: sr, warp: affine(centred(dr, sr, m))})
	}
	return moves
}

// Such a job needs no sampler and no sums, and between formats of 8 bits no floats either.
func TestMovesBetweenFormatsCopyRectangles(t *testing.T) {
	inBytes := []*format{rgba, nrgba, gray, alpha, bytesOf[3], bytesOf[4]}
	forBytes := []string{"Reverse", "Turn", "Shuffle", "FromPlanes", "MultiplyAlpha", "DivideAlpha", "ToLuma", "ToChroma"}
	forSamples := []string{"Nearest", "Pick", "SumFloats", "SumWindows", "SumFloatWindows"}
	for _, j := range thinned(eachMove(box(2, 4, 40, 22)), 2) {
		for _, j.src = range slices.Concat(inBytes, []*format{yCbCr420, nYCbCrAs[2], paletted, cmyk, gray16, nrgba64, floatsOf[3]}) {
			for _, j.dst = range slices.Concat(inBytes, []*format{rgba64, floatsOf[1]}) {
				for _, j.Over = range []bool{false, true} {
					dst, src := j.canvas(), j.source()
					fromBytes := slices.Contains(inBytes, j.src) || j.src == yCbCr420 || j.src == nYCbCrAs[2]
					staysBytes := fromBytes && slices.Contains(inBytes, j.dst) && !j.Over
					watchRows(t, func() { j.must(t, j.do(dst, src)) }, func(op string, _ []reflect.Value) {
						if slices.Contains(forSamples, op) || staysBytes && !slices.Contains(forBytes, op) {
							t.Fatalf("%v calls %s", j, op)
						}
					})
				}
			}
		}
	}
}

// These pass the sides of the parts in which pixels are moved, and some reach outside the source.
func TestLargeMovesBetweenFormatsAreRight(t *testing.T) {
	choose := seeded(11)
	for _, sr := range []image.Rectangle{box(1, -3, 1100, 10), box(0, 0, 140, 131)} {
		for _, j := range thinned(eachMove(sr), 3) {
			j.dst, j.src = oneOf(choose, rgba, nrgba, gray, rgba64), oneOf(choose, rgba, nrgba, gray, yCbCr420, gray16)
			j.Over, j.Edge = choose.oneIn(2), oneOf(choose, resample.EdgeDefault, resample.EdgeClamp)
			if j.warp != nil && choose.oneIn(2) {
				j.dr = j.dr.Add(image.Pt(j.dr.Dx()/2, 3))
			}
			j.check(t)
		}
	}
}
