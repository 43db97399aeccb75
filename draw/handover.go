package draw

import (
	"image"
	"math"

	xdraw "golang.org/x/image/draw"
	"golang.org/x/image/math/f64"

	"github.com/resample/resample/internal/pixel"
	"github.com/resample/resample/kernels"
)

// x/image/draw takes the calls that package resample refuses, and those in
// which it could not keep within a level or two.

// maxHandedOver bounds the weights and the pixels that x/image/draw is made to
// allocate: it has no limit of its own.
const maxHandedOver = 1 << 26

// quantizes reports whether the call filters into a destination that would
// magnify the least difference in a colour.
func (c *call) quantizes() bool {
	return (c.dst.Kind == pixel.Paletted || c.dst.Kind == pixel.CMYK) && !c.nearest()
}

// handOver returns the arguments for x/image/draw.
func (c *call) handOver() (Interpolator, image.Image) {
	c.detach()
	src := c.source
	// It ignores the masks of a Uniform if there are two, panics on a short palette,
	// and may draw nothing from a source without RGBA64At.
	if _, direct := src.(image.RGBA64Image); !direct || c.src.Kind == pixel.Paletted && len(c.src.Palette) < 256 ||
		c.src.Kind == pixel.Uniform && c.opts.DstMask != nil {
		src = c.extend()
	}
	if !c.widens {
		return xdraw.ApproxBiLinear, src
	}
	return c.theirKernel(), src
}

// theirKernel returns the Kernel of a method that widens, in the terms of x/image/draw.
func (m *method) theirKernel() *xdraw.Kernel {
	switch m.kernel {
	case kernels.Bilinear:
		return xdraw.BiLinear
	case kernels.Bicubic:
		return xdraw.CatmullRom
	}
	return &xdraw.Kernel{Support: m.kernel.Support(), At: m.custom}
}

// handOverScale takes tables that may be nil.
func (c *call) handOverScale(dr image.Rectangle, tables *scaler) {
	longest := float64(max(dr.Dx(), dr.Dy(), c.sr.Dx(), c.sr.Dy()))
	if c.widens && max(2*c.kernel.Support()*longest, float64(dr.Dx())*float64(c.sr.Dy())) > maxHandedOver {
		return
	}
	var s Scaler
	if s, c.source = c.handOver(); tables != nil && c.widens {
		s = tables.theirs()
	}
	s.Scale(c.setter(), dr, c.source, c.sr, c.op, c.clippingOptions())
}

// theyReach reports whether x/image/draw can find the visible pixels, which lie
// within seen in the source. It counts them in 32 bits, from the corner of the
// box that sr is mapped to, and panics once a position is too large to be exact.
func (c *call) theyReach(s2d *f64.Aff3, sr image.Rectangle, seen *box) bool {
	corner := boxOf(s2d, sr).lo
	return max(float64(c.visible.Max.X)-corner[0], float64(c.visible.Max.Y)-corner[1]) < math.MaxInt32-2 &&
		max(-seen.lo[0], -seen.lo[1], seen.hi[0], seen.hi[1]) < maxPosition
}

// handOverTransform takes sr as the caller gave it, and the most by which a kernel is widened.
func (c *call) handOverTransform(s2d f64.Aff3, sr image.Rectangle, stretch float64) {
	if c.widens && 2*c.kernel.Support()*stretch > maxHandedOver {
		return
	}
	q, src := c.handOver()
	q.Transform(c.setter(), s2d, src, sr, c.op, c.clippingOptions())
}

// clippingOptions returns c.opts, with a mask that keeps to c.visible if there is no other.
func (c *call) clippingOptions() *Options {
	if c.opts.DstMask == nil {
		c.opts.DstMask, c.opts.DstMaskP = c.visible, image.Point{}
	}
	return &c.opts
}
