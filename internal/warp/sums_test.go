package warp

import (
	"bytes"
	"image"
	"math/rand/v2"
	"testing"

	"golang.org/x/image/math/f64"

	"github.com/resample/resample/generic"
	"github.com/resample/resample/internal/edge"
	"github.com/resample/resample/internal/lut"
	"github.com/resample/resample/internal/pixel"
	"github.com/resample/resample/kernels"
)

// warpGray returns all that p makes of src in fixed point, with the given scratch.
func warpGray(t *testing.T, p *Plan, s *Scratch, src *image.Gray) []uint8 {
	t.Helper()
	dst := image.NewGray(p.dr)
	var to, from pixel.Image
	if to.Describe(dst) != nil || from.Describe(src) != nil {
		t.Fatal("the images are malformed")
	}
	var pipe pixel.Pipe
	pipe.Open(&pixel.Ends{
		Ops: p.ops, Dst: &to, Src: &from, DR: p.dr, SR: p.sr, Edge: p.edge,
		Route: pixel.Route{Layout: pixel.Gray, Size: 1, Math: pixel.Fixed},
	})
	if err := p.Run(t.Context(), s, &pipe, p.dr); err != nil {
		t.Fatal(err)
	}
	return dst.Pix
}

// Each job differs from the one before in its kernel or in its stretch, and so in its table of phases.
func TestScratchKeepsNoWeightsFromTheLastJob(t *testing.T) {
	src, dr := image.NewGray(image.Rect(0, 0, 90, 70)), image.Rect(0, 0, 128, phasePixels/128)
	random := rand.New(rand.NewPCG(1, 1))
	for i := range src.Pix {
		src.Pix[i] = uint8(random.Uint32())
	}
	var used Scratch
	for _, c := range []struct {
		kernel       kernels.Kernel
		across, down float64
	}{
		{kernels.Bicubic, 1.5, 1.5}, {kernels.Mitchell, 1.5, 1.5}, {kernels.Mitchell, 1.4, 1.5},
		{kernels.Mitchell, 1.5, 1.4}, {kernels.Bicubic, 1.5, 1.4},
	} {
		m := Backward(f64.Aff3{0.8 * c.across, 0.6 * c.across, 0, -0.6 * c.down, 0.8 * c.down, 0})
		p, err := New(generic.Rows(), dr, src.Rect, m, lut.Method{Kernel: c.kernel, Edge: edge.Wrap, Antialias: true})
		if err != nil {
			t.Fatal(err)
		}
		var fresh Scratch
		if !bytes.Equal(warpGray(t, p, &used, src), warpGray(t, p, &fresh, src)) {
			t.Errorf("%v, stretched by %v and %v, depends on the job before", c.kernel, c.across, c.down)
		}
		if len(fresh.sums.phases[0]) == 0 {
			t.Errorf("%v made no table of phases", c.kernel)
		}
	}
}
