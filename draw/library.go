package draw

import (
	"image"
	"image/color"

	"github.com/resample/resample"
	"github.com/resample/resample/internal/pixel"
)

// libraryEnds holds the images that package resample is given, so that a call allocates none.
type libraryEnds struct {
	dst, src         pixel.Masked
	dstView, srcView image.RGBA
	extended         extended
	indexed          indexed
}

// extended is a source as its methods give it, over all of sr.
type extended struct {
	*surface
	sr      image.Rectangle
	palette *paletteCache
}

func (c *call) extend() *extended {
	c.ends().extended = extended{&c.src, c.sr, &c.batch.palette}
	return &c.ends().extended
}

func (e *extended) Bounds() image.Rectangle { return e.sr }
func (e *extended) ColorModel() color.Model { return color.RGBA64Model }

// At spares an allocation where the image holds its colours as interfaces.
func (e *extended) At(x, y int) color.Color {
	if e.Kind != pixel.Paletted {
		return e.Source.At(x, y)
	}
	if i := int(e.index(x, y)); i < len(e.Palette) {
		return e.Palette[i]
	}
	return color.Transparent
}

func (e *extended) RGBA64At(x, y int) color.RGBA64 {
	if e.Kind == pixel.Paletted {
		return e.palette.at(e.surface, e.index(x, y)).color()
	}
	return e.at(x, y)
}

// forLibrary returns the arguments for package resample, where the result fills dr.
func (c *call) forLibrary(dr image.Rectangle, warps bool) (dst, src image.Image, o resample.Options) {
	e := c.ends()
	dst, src = c.target, c.source
	// resample does not clip floats, but their colours are clipped.
	if c.dst.Depth == 4 {
		dst = struct{ RGBA64Image }{c.target.(RGBA64Image)}
	}
	// It converts a whole palette first, which a few pixels do not repay.
	if !c.src.inside || c.src.Depth == 4 || c.dst.Depth == 4 || area(c.sr) < int64(len(c.src.Palette)/8) {
		c.detach() // the wrappers hide an overlap
		src = c.extend()
	}
	over := c.op == Over
	// Opaque pixels need no compositing, and are the same straight or
	// premultiplied. That lets a warp or a copy work in bytes, which is much
	// faster. A filtered resize gains less than looking at the pixels costs.
	if (warps || c.nearest()) && (over || c.src.Straight || c.dst.Straight) && c.sourceOpaque() {
		over = false
		src = premultipliedView(src, &e.srcView)
		if c.opts.DstMask == nil {
			dst = premultipliedView(dst, &e.dstView)
		}
	}
	e.dst = pixel.Masked{Image: dst, Mask: c.opts.DstMask, MaskP: c.opts.DstMaskP, Frame: dr, Clip: c.visible}
	e.src = pixel.Masked{Image: src, Mask: c.opts.SrcMask, MaskP: c.opts.SrcMaskP, Frame: c.sr}
	return &e.dst, &e.src, resample.Options{Kernel: c.kernel, PointSample: !c.widens, Edge: resample.EdgeKeep, Over: over}
}

// premultipliedView returns an NRGBA image as RGBA, in view, and any other as it is.
func premultipliedView(m image.Image, view *image.RGBA) image.Image {
	straight, ok := m.(*image.NRGBA)
	if !ok {
		return m
	}
	*view = image.RGBA(*straight)
	return view
}

// sourceOpaque reports whether all that the call reads is known to be opaque.
// It looks at the pixels only if that costs little beside the call.
func (c *call) sourceOpaque() bool {
	const mostPerPixel = 9
	if !c.scanned && c.opts.SrcMask == nil && c.src.inside {
		cheap := area(c.sr)/mostPerPixel <= area(c.visible) || c.widens && c.src.Straight
		c.scanned, c.allOpaque = true, c.src.alwaysOpaque() || cheap && c.src.opaqueIn(c.sr)
	}
	return c.allOpaque
}

// copiesExactly reports whether resample's nearest gives the colours of
// x/image/draw's. It does unless a colour is rounded, which x/image truncates.
func (c *call) copiesExactly() bool {
	src, dst := &c.src, &c.dst
	if c.masked() || !src.inside || dst.Kind != pixel.Packed || dst.Independent || src.Independent {
		return false
	}
	if src.Format == dst.Format && !src.Straight && c.op == Src {
		return true
	}
	return dst.isRGBA8() && (src.isRGBA8() || src.Kind == pixel.YCbCr || src.Layout == pixel.Gray && src.Depth == 1) && c.sourceOpaque()
}
