package resample_test

import (
	"bytes"
	"context"
	"fmt"
	"image"
	"io"
	"log"

	"github.com/resample/resample"
)

// Video frames are scaled where they lie, with no copy and no garbage. These are
// NV12: a plane of luma, then a half-size plane of interleaved Cb and Cr.
func Example_videoFrames() {
	nv12 := func(frame []uint8, w, h, stride int) [2]*resample.Buffer[uint8] {
		return [2]*resample.Buffer[uint8]{
			{Pix: frame, Stride: stride, Channels: 1, Rect: image.Rect(0, 0, w, h)},
			{Pix: frame[h*stride:], Stride: stride, Channels: 2, Rect: image.Rect(0, 0, w/2, h/2)},
		}
	}
	in, out := make([]uint8, 384*180*3/2), make([]uint8, 128*72*3/2)
	src, dst := nv12(in, 320, 180, 384), nv12(out, 128, 72, 128)

	var plans [2]*resample.Plan
	for i := range plans {
		var err error
		if plans[i], err = resample.PlanResize(dst[i].Rect, src[i].Rect, nil); err != nil {
			log.Fatal(err)
		}
	}

	for frame := range uint8(3) {
		for i := range in { // a decoder would fill it
			in[i] = 100 + frame
		}
		for i, plan := range plans {
			if err := plan.Run(context.Background(), dst[i], src[i]); err != nil {
				log.Fatal(err)
			}
		}
		fmt.Println("frame", frame, "runs from", out[0], "to", out[len(out)-1])
	}
	// Output:
	// frame 0 runs from 100 to 100
	// frame 1 runs from 101 to 101
	// frame 2 runs from 102 to 102
}

// An image larger than memory is shrunk a strip at a time. The result is the
// same, byte for byte, as if it had all been loaded.
func ExamplePlan_Needs_strips() {
	sr, dr := image.Rect(0, 0, 500, 2000), image.Rect(0, 0, 25, 100)
	raw := make([]byte, sr.Dx()*sr.Dy())
	for i := range raw {
		raw[i] = uint8(i / 4000)
	}
	var file io.ReaderAt = bytes.NewReader(raw) // rows of gray bytes, as in an *os.File

	plan, err := resample.PlanResize(dr, sr, nil)
	if err != nil {
		log.Fatal(err)
	}
	dst := image.NewGray(dr)
	var held []uint8
	const stripRows = 10
	for y := 0; y < dr.Dy(); y += stripRows {
		strip := image.Rect(0, y, dr.Dx(), y+stripRows)
		needs := plan.Needs(strip)

		// Read those rows, into an image that knows where in the whole it lies.
		if n := needs.Dy() * sr.Dx(); n > len(held) {
			held = make([]uint8, n)
		}
		src := &image.Gray{Pix: held[:needs.Dy()*sr.Dx()], Stride: sr.Dx(), Rect: image.Rect(0, needs.Min.Y, sr.Dx(), needs.Max.Y)}
		if _, err := file.ReadAt(src.Pix, int64(needs.Min.Y)*int64(sr.Dx())); err != nil {
			log.Fatal(err)
		}
		if err := plan.Run(context.Background(), dst.SubImage(strip), src); err != nil {
			log.Fatal(err)
		}
	}
	fmt.Println("held at most", len(held)/sr.Dx(), "of", sr.Dy(), "rows")

	whole := image.NewGray(dr)
	if err := plan.Run(context.Background(), whole, &image.Gray{Pix: raw, Stride: sr.Dx(), Rect: sr}); err != nil {
		log.Fatal(err)
	}
	fmt.Println("same as in one piece:", bytes.Equal(dst.Pix, whole.Pix))
	// Output:
	// held at most 260 of 2000 rows
	// same as in one piece: true
}
