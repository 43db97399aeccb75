package compat

import (
	"fmt"
	"image"
	"math/rand/v2"
	"testing"

	nfnt "github.com/nfnt/resize"

	"github.com/resample/resample/compat/resize"
)

func TestResizeConstantsAreThoseOfNfnt(t *testing.T) {
	ours := []resize.InterpolationFunction{resize.NearestNeighbor, resize.Bilinear, resize.Bicubic, resize.MitchellNetravali, resize.Lanczos2, resize.Lanczos3}
	for i, theirs := range []nfnt.InterpolationFunction{nfnt.NearestNeighbor, nfnt.Bilinear, nfnt.Bicubic, nfnt.MitchellNetravali, nfnt.Lanczos2, nfnt.Lanczos3} {
		if int(ours[i]) != int(theirs) {
			t.Errorf("%d is %d", theirs, ours[i])
		}
	}
}

func callResize(r *rand.Rand, src image.Image, w, h uint, interp int) call {
	ours, theirs, name := resize.Resize, nfnt.Resize, "Resize"
	if r.IntN(3) == 0 {
		ours, theirs, name = resize.Thumbnail, nfnt.Thumbnail, "Thumbnail"
	}
	return call{fmt.Sprintf("%s(%d, %d, %d)", name, w, h, interp), src,
		ours(w, h, src, resize.InterpolationFunction(interp)), theirs(w, h, src, nfnt.InterpolationFunction(interp))}
}

func TestResizeHasTheShapesOfNfnt(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 5000 {
		src := newImage(r, newBounds(r, 0, pick(r, 3, 30, 60)))
		side := func(same int) uint { return uint(pick(r, 0, same, r.IntN(4), r.IntN(50), r.IntN(50))) }
		callResize(r, src, side(src.Bounds().Dx()), side(src.Bounds().Dy()), r.IntN(8)-1).wantSameShape(t)
	}
}

func TestResizeIsCloseToNfnt(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for range 600 {
		w, h := uint(10+r.IntN(110)), uint(10+r.IntN(110))
		if r.IntN(2) == 0 {
			*pick(r, &w, &h) = 0
		}
		// nfnt truncates after each pass. With NearestNeighbor, a tie may fall on either side.
		interp, most := r.IntN(6), 5.0
		if interp == int(resize.NearestNeighbor) {
			most = 18
		}
		callResize(r, newSmooth(r, newBounds(r, 20, 90)), w, h, interp).wantClose(t, most, 1.5)
	}
}
