package resize

import (
	"image"
	"testing"

	"github.com/resample/resample/generic"
	"github.com/resample/resample/internal/edge"
	"github.com/resample/resample/internal/lut"
	"github.com/resample/resample/internal/pixel"
	"github.com/resample/resample/kernels"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// planFor returns an antialiased plan on the portable loops.
func planFor(t *testing.T, dst, src image.Point, k kernels.Kernel) *Plan {
	t.Helper()
	method := lut.Method{Kernel: k, Edge: edge.Clamp, Antialias: true}
	p, err := New(generic.Rows(), lut.Placement{Src: src.X, Dst: dst.X}, lut.Placement{Src: src.Y, Dst: dst.Y}, method)
	must(t, err)
	return p
}

// The routes that package engine chooses for the commonest formats.
var (
	grayBytes = pixel.Route{Math: pixel.Fixed, Layout: pixel.Gray, Size: 1}
	grayWide  = pixel.Route{Math: pixel.Fixed, Layout: pixel.Gray, Size: 1, Store: pixel.StoreRGBA} // one plane of YCbCr
	straight  = pixel.Route{Math: pixel.Fixed, Layout: pixel.RGBA, Size: 4, Form: pixel.Centred, Store: pixel.StoreStraight, Alpha: true}
	floats    = pixel.Route{Math: pixel.Floats, Layout: pixel.Gray, FloatTaps: 130}
)

// open returns the stages of a route, and a pipe between two images.
func open(t *testing.T, p *Plan, r pixel.Route, dst, src image.Image) (*Pipeline, *pixel.Pipe) {
	t.Helper()
	var to, from pixel.Image
	must(t, to.Describe(dst))
	must(t, from.Describe(src))
	line, err := p.Pipeline(t.Context(), &r)
	must(t, err)
	pipe := new(pixel.Pipe)
	pipe.Open(&pixel.Ends{Ops: p.ops, Dst: &to, Src: &from, DR: to.Rect, SR: from.Rect, Edge: edge.Clamp, Route: r})
	return line, pipe
}

// exactAt returns a gray output in float64.
func exactAt(p *Plan, src *image.Gray, x, y int) (sum float64) {
	for j, down := range p.y.Of(y) {
		for i, across := range p.x.Of(x) {
			sum += down * across * float64(src.GrayAt(int(p.x.Start[x])+i, int(p.y.Start[y])+j).Y)
		}
	}
	return sum
}
