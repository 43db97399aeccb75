package pixel_test

import (
	"image"
	"math/rand/v2"
	"testing"

	"github.com/resample/resample"
	"github.com/resample/resample/internal/edge"
	"github.com/resample/resample/internal/pixel"
	"github.com/resample/resample/internal/row"
)

// eachBackend runs test with the rows of each.
func eachBackend(t *testing.T, test func(t *testing.T, ops *row.Ops)) {
	for _, name := range resample.Backends() {
		t.Run(name, func(t *testing.T) {
			t.Setenv("RESAMPLE_BACKEND", name)
			ops, err := row.Default()
			if err != nil {
				t.Fatal(err)
			}
			test(t, ops)
		})
	}
}

func describe(t *testing.T, img image.Image) *pixel.Image {
	t.Helper()
	m := new(pixel.Image)
	if err := m.Describe(img); err != nil {
		t.Fatal(err)
	}
	return m
}

func scramble(planes ...[]uint8) {
	random := rand.New(rand.NewPCG(5, 6))
	for _, pix := range planes {
		for i := range pix {
			pix[i] = uint8(random.Uint32())
		}
	}
}

// converting returns a pipe that reads src in the format of dst.
func converting(t *testing.T, ops *row.Ops, dst, src image.Image, mode edge.Mode) *pixel.Pipe {
	t.Helper()
	ends := pixel.Ends{Ops: ops, Dst: describe(t, dst), Src: describe(t, src), DR: dst.Bounds(), SR: src.Bounds(), Edge: mode}
	ends.Route = pixel.Route{Load: pixel.LoadConverted, Size: ends.Dst.Size(), Layout: pixel.RGBA, Alpha: true}
	pipe := new(pixel.Pipe)
	pipe.Open(&ends)
	return pipe
}

// convert fills dst from src, which has its size.
func convert(t *testing.T, ops *row.Ops, dst, src image.Image) {
	t.Helper()
	pipe := converting(t, ops, dst, src, edge.Clamp)
	for y := range dst.Bounds().Dy() {
		pipe.CopyRow(image.Pt(0, y), image.Pt(0, y), dst.Bounds().Dx())
	}
}

// eachPoint calls visit with each pixel of r.
func eachPoint(r image.Rectangle, visit func(x, y int)) {
	for y := r.Min.Y; y < r.Max.Y; y++ {
		for x := r.Min.X; x < r.Max.X; x++ {
			visit(x, y)
		}
	}
}
