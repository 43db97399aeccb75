package warp

import (
	"image"
	"math"
	"testing"

	"github.com/resample/resample/generic"
	"github.com/resample/resample/internal/pixel"
	"github.com/resample/resample/internal/row"
)

// What lies past the length of a Pix may be another goroutine's, though its capacity goes on.
func TestReadingInPlaceStopsAtTheLength(t *testing.T) {
	const side = 2 * row.Overread
	r := image.Rect(0, 0, side, side)
	var src pixel.Image
	if err := src.Describe(&image.Gray{Pix: make([]uint8, side*side, 2*side*side), Stride: side, Rect: r}); err != nil {
		t.Fatal(err)
	}
	var pipe pixel.Pipe
	pipe.Open(&pixel.Ends{Ops: generic.Rows(), Dst: &src, Src: &src, DR: r, SR: r, Route: pixel.Route{Layout: pixel.Gray, Size: 1}})
	for right, want := range map[int]bool{side - row.Overread: true, side - row.Overread + 1: false} {
		if g := (gathered{size: 1}); g.inPlace(&pipe, image.Rect(1, 1, right, side)) != want {
			t.Errorf("up to column %d of the last row: in place is %t", right, !want)
		}
	}
}

func TestReadingInPlaceStopsAt32Bits(t *testing.T) {
	const stride = 1 << 20
	for rows, want := range map[int]bool{2048: true, 2049: false} {
		if _, ok := readsWithin(math.MaxInt, stride, 4, image.Pt(100, rows)); ok != want {
			t.Errorf("%d rows of a megabyte: in place is %t", rows, ok)
		}
	}
}
