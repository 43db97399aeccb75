package draw

import (
	"image"

	xdraw "golang.org/x/image/draw"
	"golang.org/x/image/math/f64"

	"github.com/resample/resample/internal/pixel"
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
	// It may ignore the masks of a Uniform, panic on a palette of the wrong
	// length, and draw nothing from a source without RGBA64At.
	if c.src.Kind == pixel.Uniform || c.src.Kind == pixel.Paletted || c.src.Kind == pixel.Other {
		c.ends.extended = extended{&c.src, c.sr}
		src = &c.ends.extended
	}
	if !c.widens {
		return xdraw.ApproxBiLinear, src
	}
	return &xdraw.Kernel{Support: c.kernel.Support(), At: c.kernel.At}, src
}

func (c *call) handOverScale(dr image.Rectangle) {
	longest := float64(max(dr.Dx(), dr.Dy(), c.sr.Dx(), c.sr.Dy()))
	if c.widens && max(2*c.kernel.Support()*longest, float64(dr.Dx())*float64(c.sr.Dy())) > maxHandedOver {
		return
	}
	q, src := c.handOver()
	q.Scale(c.target, dr, src, c.sr, c.op, c.clippingOptions())
}

// handOverTransform takes sr as the caller gave it, and the most by which a kernel is widened.
func (c *call) handOverTransform(s2d f64.Aff3, sr image.Rectangle, stretch float64) {
	if c.widens && 2*c.kernel.Support()*stretch > maxHandedOver {
		return
	}
	q, src := c.handOver()
	q.Transform(c.target, s2d, src, sr, c.op, c.clippingOptions())
}

// clippingOptions returns c.opts, with a mask that keeps to c.visible if there is no other.
func (c *call) clippingOptions() *Options {
	if c.opts.DstMask == nil {
		c.opts.DstMask, c.opts.DstMaskP = c.visible, image.Point{}
	}
	return &c.opts
}
