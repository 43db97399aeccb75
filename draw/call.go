package draw

import (
	"image"
	"image/color"
	"sync"

	"github.com/resample/resample/generic"
	"github.com/resample/resample/internal/pixel"
	"github.com/resample/resample/internal/row"
)

// maxRun is the most pixels that are read or written at a time.
const maxRun = 512

// A run holds that many colours, and those that an operation on whole octets adds.
type run [maxRun + row.Octet]rgba

// A call is one Copy, Scale or Transform in progress. It reads colours (read.go), makes
// runs of results from them (scale.go, passes.go, estimate.go, thin.go, blocks.go), and puts those (write.go).
type call struct {
	arguments
	ops                        *row.Ops
	dst, src, dstMask, srcMask surface

	results, under, mask, alphas run
	points                       [maxRun]point
	gathered                     [8 * maxRun]uint8
	patch                        []rgba
	passes                       passes
	blocks                       blocks
	held                         held
	choices                      pixel.Palette // the destination's
	spare                        color.RGBA64  // saves an allocation for each Set
}

// arguments is the part of a call that starts afresh.
type arguments struct {
	method
	op   Op
	opts Options

	source image.Image
	sr     image.Rectangle

	// visible holds the destination pixels that may be written.
	visible image.Rectangle

	setsDirectly bool // the destination takes SetRGBA64, and not Set
	ignoresAlpha bool // the source's alpha is not summed, but taken to be full
	holdsBack    bool // nothing is written until all has been read
}

var (
	calls       = sync.Pool{New: func() any { return new(call) }}
	portableOps = sync.OnceValue(generic.Rows)
)

// rowOps returns the default back end, or the portable one if $RESAMPLE_BACKEND names none.
func rowOps() *row.Ops {
	if ops, err := row.Default(); err == nil {
		return ops
	}
	return portableOps()
}

func takeCall(m method, src image.Image, sr *image.Rectangle, op Op, opts *Options) *call {
	c := calls.Get().(*call)
	c.method, c.source, c.sr, c.op, c.ops = m, src, *sr, op, rowOps()
	if opts != nil {
		c.opts = *opts
	}
	return c
}

// release ends the call's hold on the caller's memory.
func (c *call) release() {
	c.dst.drop()
	c.src.drop()
	if c.masked() {
		c.dstMask.drop()
		c.srcMask.drop()
	}
	c.arguments, c.held = arguments{}, held{}
	c.blocks.across.At, c.blocks.down.At = nil, nil
	calls.Put(c)
}

func (c *call) masked() bool { return c.opts.SrcMask != nil || c.opts.DstMask != nil }

// open checks the images, and sets c.visible to the destination's part of dr.
// It reports whether there is anything to draw.
func (c *call) open(dst Image, dr image.Rectangle) bool {
	o := &c.opts
	if c.op != Over && c.op != Src || !usable(&c.sr) || !inRange(o.DstMaskP) || !inRange(o.SrcMaskP) || !c.dst.open(dst) {
		return false
	}
	c.visible, o.DstMask = clip(dr.Intersect(c.dst.Rect), o)
	if !usable(&c.visible) || !c.src.open(c.source) {
		return false
	}
	if c.dst.isIndexed() {
		c.choices.Load(c.dst.Palette)
	}
	return (o.SrcMask == nil || c.srcMask.open(o.SrcMask)) && (o.DstMask == nil || c.dstMask.open(o.DstMask))
}

// clip applies the DstMask of o to r if it is a rectangle. It returns the mask that is left to apply.
func clip(r image.Rectangle, o *Options) (image.Rectangle, image.Image) {
	if mask, ok := o.DstMask.(image.Rectangle); ok && inRange(o.DstMaskP) {
		return r.Add(o.DstMaskP).Intersect(mask).Sub(o.DstMaskP), nil
	}
	return r, o.DstMask
}

// settle makes the choices that x/image/draw does among its loops, where they can show. inPasses is for
// a Kernel's Scale, which picks the loop of each pass alone, and has read all before it writes.
func (c *call) settle(inPasses bool) {
	src, dst := &c.src, &c.dst
	inside := c.sr.In(src.Rect)
	plainSource, plainDestination := inside && c.opts.SrcMask == nil, c.opts.DstMask == nil
	if c.op == Over && c.opts.SrcMask == nil && c.hidesDestination(inside) {
		c.op = Src
	}
	flat := src.Kind == pixel.Uniform && plainSource

	// A type may embed an image, and replace only some of its methods.
	directSource, _ := src.Source.(image.RGBA64Image)
	directDestination, _ := dst.Source.(RGBA64Image)
	if !inPasses {
		plainSource = plainSource && plainDestination && directSource != nil && directDestination != nil
		plainDestination = plainSource
	}
	if plainSource {
		src.direct = directSource
	}
	if plainDestination && directDestination != nil && (!flat || c.sampler == weighted) {
		dst.direct, c.setsDirectly = directDestination, c.sampler == weighted
	}

	// Alpha sums to full unless the weights nearly cancel.
	if c.custom != nil && plainSource && src.hasLoopWithoutAlpha() {
		c.ignoresAlpha = inPasses || dst.isRGBA8() && !dst.Straight
	}
	if flat && c.keepsFlat() {
		c.method = nearest.method()
	}
	c.holdsBack = c.overlaps(src, c.sr, inPasses) || c.opts.SrcMask != nil && c.overlaps(&c.srcMask, c.sr.Add(c.opts.SrcMaskP), inPasses)
}

// hidesDestination reports whether Over becomes Src, as it does if the source claims to be opaque.
func (c *call) hidesDestination(inside bool) bool {
	// Asking looks at every pixel, and changes nothing where opaque pixels are sure to give opaque results.
	if inside && c.sampler != approximate && c.custom == nil && c.src.Kind != pixel.Other && !c.src.alwaysOpaque() {
		return false
	}
	return c.src.claimsOpaque(c.ops)
}

// keepsFlat reports whether each result is the colour of a Uniform source.
func (c *call) keepsFlat() bool {
	if c.sampler != weighted {
		return c.opts.DstMask == nil // with one, ApproxBiLinear's truncation shows
	}
	v := unpack(c.src.at(0, 0))
	return c.custom == nil && max(v.R, v.G, v.B) <= v.A
}

// overlaps reports whether writing the destination can change the part r of s.
// A wary caller takes it that a type which hides its memory can.
func (c *call) overlaps(s *surface, r image.Rectangle, wary bool) bool {
	return wary && (s.Kind == pixel.Other || c.dst.Kind == pixel.Other) || pixel.Overlap(&c.dst.Image, c.visible, &s.Image, r.Intersect(s.Rect))
}

// wholeOctets extends v, which must have the room, for an operation of row.DrawOps.
func wholeOctets(v []rgba) []rgba { return v[:row.WholeOctets(len(v))] }

// growPatch returns n colours of c.patch, and room for a reader to spoil.
func (c *call) growPatch(n int) []rgba { return row.Grow(&c.patch, n+row.Octet)[:n] }
