package pixel_test

import (
	"image"
	"testing"

	"github.com/resample/resample/internal/pixel"
)

// eachPart returns every rectangle within r that is not empty.
func eachPart(r image.Rectangle) (parts []image.Rectangle) {
	eachPoint(r, func(left, top int) {
		eachPoint(image.Rect(left, top, r.Max.X, r.Max.Y), func(right, bottom int) {
			parts = append(parts, image.Rect(left, top, right+1, bottom+1))
		})
	})
	return parts
}

func TestPartsOfOneImageOverlapJustIfTheirRectanglesDo(t *testing.T) {
	whole := image.NewRGBA(image.Rect(-2, 3, 3, 7))
	m, parts := describe(t, whole), eachPart(whole.Rect)
	for _, dr := range parts {
		for _, sr := range parts {
			if got := pixel.Overlap(m, dr, m, sr); got != dr.Overlaps(sr) {
				t.Fatalf("writing %v and reading %v: Overlap is %t", dr, sr, got)
			}
			// A sub-image of one row has a stride of its own, so it may be taken to overlap when it does not.
			if dr.Overlaps(sr) && !pixel.Overlap(describe(t, whole.SubImage(dr)), dr, describe(t, whole.SubImage(sr)), sr) {
				t.Fatalf("the sub-images %v and %v are taken to lie apart", dr, sr)
			}
		}
	}
}

func TestPartsOfPlanesOverlapIfTheyShareACell(t *testing.T) {
	whole := image.NewYCbCr(image.Rect(1, 1, 6, 5), image.YCbCrSubsampleRatio420)
	m, parts := describe(t, whole), eachPart(whole.Rect)
	for _, dr := range parts {
		for _, sr := range parts {
			if got := pixel.Overlap(m, dr, m, sr); got != pixel.Cells(dr, m.Sub).Overlaps(pixel.Cells(sr, m.Sub)) {
				t.Fatalf("writing %v and reading %v: Overlap is %t", dr, sr, got)
			}
		}
	}
}

func TestADetachedImageKeepsItsPixels(t *testing.T) {
	whole := image.NewNYCbCrA(image.Rect(-3, 1, 9, 8), image.YCbCrSubsampleRatio420)
	scramble(whole.Y, whole.Cb, whole.Cr, whole.A)
	part := image.Rect(-1, 3, 6, 7)
	m := describe(t, whole)
	m.Detach(part)
	if pixel.Overlap(describe(t, whole), whole.Rect, m, part) {
		t.Error("it still shares memory")
	}
	planes := image.YCbCr{Y: m.Pix, Cb: m.Cb.Pix, Cr: m.Cr.Pix, YStride: m.Stride, CStride: m.Cb.Stride, SubsampleRatio: whole.SubsampleRatio, Rect: m.Rect}
	copied := image.NYCbCrA{YCbCr: planes, A: m.A.Pix, AStride: m.A.Stride}
	eachPoint(part, func(x, y int) {
		if got, want := copied.At(x, y), whole.At(x, y); got != want {
			t.Fatalf("pixel (%d, %d) is %v, want %v", x, y, got, want)
		}
	})
}
