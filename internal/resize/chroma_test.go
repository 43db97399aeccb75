package resize

import (
	"image"
	"slices"
	"testing"

	"github.com/resample/resample/internal/lut"
	"github.com/resample/resample/internal/pixel"
	"github.com/resample/resample/kernels"
)

func sameTaps(a, b *lut.Axis) bool {
	return a.Src == b.Src && slices.Equal(a.Start, b.Start) && slices.Equal(a.Weights, b.Weights)
}

// One plan serves every pair of rectangles of its sizes, but where they start moves the chroma.
func TestKeptChromaPlansEqualFreshOnes(t *testing.T) {
	dst, src := image.Pt(9, 7), image.Pt(22, 18)
	kept := planFor(t, dst, src, kernels.Bicubic)
	corners, cells := []image.Point{{}, {1, 0}, {0, 1}, {-3, -5}}, []image.Point{{2, 2}, {2, 1}, {4, 2}}
	for range 2 {
		for n := range len(corners) * len(corners) * len(cells) * len(cells) {
			planes := func(sub image.Point) *pixel.Image {
				return &pixel.Image{Format: pixel.Format{Kind: pixel.YCbCr}, Sub: sub}
			}
			ends := &pixel.Ends{
				DR: image.Rectangle{Max: dst}.Add(corners[n%4]), SR: image.Rectangle{Max: src}.Add(corners[n/4%4]),
				Dst: planes(cells[n/16%3]), Src: planes(cells[n/48]),
			}
			got, _, err := kept.Planes(t.Context(), ends)
			must(t, err)
			want, _, err := planFor(t, dst, src, kernels.Bicubic).Planes(t.Context(), ends)
			must(t, err)
			if !sameTaps(got.Chroma.x, want.Chroma.x) || !sameTaps(got.Chroma.y, want.Chroma.y) {
				t.Fatalf("%v in cells of %v to %v in cells of %v has another's taps", ends.SR, ends.Src.Sub, ends.DR, ends.Dst.Sub)
			}
		}
	}
}
