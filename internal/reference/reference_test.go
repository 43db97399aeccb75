package reference

import (
	"image"
	"math"
	"testing"
)

func grayRow(pix ...uint8) *Image {
	return Read(&image.Gray{Pix: pix, Stride: len(pix), Rect: image.Rect(0, 0, len(pix), 1)})
}

func TestReviewValues(t *testing.T) {
	format := Format{Layout: Gray, Buffer: true}
	src := NewImage(format, image.Rect(0, 0, 6, 6), func(x, y int) Pixel { return Pixel{ReviewSample[y][x]} })
	dst := NewImage(format, image.Rect(0, 0, 1, 1), func(_, _ int) Pixel { return Pixel{} })
	for _, v := range ReviewValues {
		wants := []float64{v.Nearest, v.Compromise3x3, v.Bilinear, v.Bicubic}
		for i, k := range []Kernel{Nearest, Compromise3x3, Bilinear, Bicubic} {
			k.Jumps = false // ask for the position itself, with no margin
			j := Job{Dst: dst.Rect, Kernel: k, Edge: Clamp, Map: Table(dst.Rect, []float64{v.X + 0.5}, []float64{v.Y + 0.5})}
			if got := j.Run(dst, src).Pix[0].Low[0]; !(math.Abs(got-wants[i]) < 1e-10) {
				t.Errorf("method %d at (%v, %v): got %v, want %v", i, v.X, v.Y, got, wants[i])
			}
		}
	}
}

func TestEdges(t *testing.T) {
	for edge, want := range map[Edge][11]int{
		Clamp:      {0, 0, 0, 0, 0, 1, 2, 2, 2, 2, 2},
		Reflect:    {2, 2, 1, 0, 0, 1, 2, 2, 1, 0, 0},
		Wrap:       {2, 0, 1, 2, 0, 1, 2, 0, 1, 2, 0},
		Background: {outside, outside, outside, outside, 0, 1, 2, outside, outside, outside, outside},
	} {
		var got [11]int
		for i := range got {
			got[i] = edge.index(int64(i-4), 3)
		}
		if got != want {
			t.Errorf("edge %d: got %v, want %v", edge, got, want)
		}
	}
}

func TestCheckAllowsOneLevelAndNoMore(t *testing.T) {
	right := grayRow(0, 0, 0, 52, 203, 255, 255, 255)
	j := Job{Dst: right.Rect, Kernel: Bicubic, Edge: Renormalize}
	result := j.Run(right, grayRow(0, 0, 255, 255))
	for level, allowed := range map[uint8]bool{50: false, 51: true, 52: true, 53: true, 54: false} {
		if err := result.Check(grayRow(0, 0, 0, level, 203, 255, 255, 255)); (err == nil) != allowed {
			t.Errorf("%d in place of 52: got error %v", level, err)
		}
	}
}

func TestEitherSideOfAJumpIsAllowedOnlyBesideIt(t *testing.T) {
	for x, allowed := range map[float64]bool{0.5: true, 1.0009: true, 1.0011: false} {
		first := grayRow(10)
		j := Job{Dst: first.Rect, Kernel: Nearest, Edge: Clamp, Map: Table(first.Rect, []float64{x}, []float64{0.5})}
		if err := j.Run(first, grayRow(10, 200)).Check(first); (err == nil) != allowed {
			t.Errorf("the first pixel at %v: got error %v", x, err)
		}
	}
}
