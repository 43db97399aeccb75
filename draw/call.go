package draw

import (
	"image"
	"sync"

	"github.com/resample/resample/internal/pixel"
)

// A call is one Copy, Scale or Transform in progress. It takes one of four
// routes: package resample (library.go); two passes over a small image
// (small.go); loops over pixels (points.go), which have x/image's 16-bit
// arithmetic and cost little to set up; or, rarely, x/image/draw (handover.go).
type call struct {
	arguments
	extras
	dst, src surface
	outline  outline
	batch    batch
	small    smallScale
}

// arguments is the part of a call that refers to the caller's memory.
type arguments struct {
	*method
	op   Op
	opts Options

	target Image
	source image.Image
	sr     image.Rectangle

	// visible holds the destination pixels that may be written.
	visible image.Rectangle

	scanned, allOpaque bool // see sourceOpaque
}

// extras is what only some calls use. The others save the time that clearing it takes.
type extras struct {
	used             bool
	dstMask, srcMask surface
	libraryEnds      libraryEnds
}

// ends returns c.libraryEnds, which is then in use.
func (c *call) ends() *libraryEnds {
	c.used = true
	return &c.libraryEnds
}

var calls = sync.Pool{New: func() any { return new(call) }}

func takeCall(m *method, dst Image, src image.Image, sr *image.Rectangle, op Op, opts *Options) *call {
	c := calls.Get().(*call)
	c.method, c.target, c.source, c.sr, c.op = m, dst, src, *sr, op
	if opts != nil {
		c.opts = *opts
	}
	return c
}

func (c *call) release() {
	c.arguments = arguments{}
	c.dst.Drop()
	c.src.Drop()
	if c.used {
		c.extras = extras{}
	}
	calls.Put(c)
}

// clip checks the destination, and sets c.visible to its part of dr. It
// reports whether there is anything to draw.
func (c *call) clip(dr image.Rectangle) bool {
	if c.op != Over && c.op != Src || !usable(&c.sr) || !inRange(c.opts.DstMaskP) || !inRange(c.opts.SrcMaskP) || !c.dst.open(c.target) {
		return false
	}
	c.visible = dr.Intersect(c.dst.Rect)
	if r, ok := c.opts.DstMask.(image.Rectangle); ok {
		c.visible = c.visible.Add(c.opts.DstMaskP).Intersect(r).Sub(c.opts.DstMaskP)
		c.opts.DstMask = nil
	}
	return usable(&c.visible)
}

// openImages checks the source and the masks, once c.sr and c.visible are settled.
func (c *call) openImages() bool {
	if !c.src.open(c.source) || !c.dst.use(c.visible) {
		return false
	}
	c.src.inside = c.sr.In(c.src.Rect)
	o := &c.opts
	c.used = c.masked()
	if o.SrcMask != nil && (!c.srcMask.open(o.SrcMask) || !c.srcMask.use(c.sr.Add(o.SrcMaskP))) {
		return false
	}
	return o.DstMask == nil || c.dstMask.open(o.DstMask) && c.dstMask.use(c.visible.Add(o.DstMaskP))
}

// flat reports whether the source has one colour, which no filter changes.
func (c *call) flat() bool { return c.src.Kind == pixel.Uniform && c.opts.SrcMask == nil }

func (c *call) masked() bool { return c.opts.SrcMask != nil || c.opts.DstMask != nil }

// ready opens the images and simplifies the call. shrinks says whether a kernel
// would be widened. It reports whether there is anything to draw.
func (c *call) ready(shrinks bool) bool {
	if !c.openImages() {
		return false
	}
	switch {
	case c.flat():
		c.method = nearest
	case c.widens && area(c.sr) > maxFiltered:
		return false
	case c.method == bilinear && !shrinks && !c.quantizes():
		c.method = approximate
	}
	if c.op == Over && c.opts.SrcMask == nil && c.hidesDestination() {
		c.op = Src
	}
	if c.src.Kind == pixel.Paletted {
		clear(c.batch.palette.known[:])
	}
	if c.dst.isIndexed() {
		c.batch.choices.Load(c.dst.Palette)
	}
	return true
}

// hidesDestination reports whether the source is found to be opaque, so that
// Over is Src. Finding out may take a look at all its pixels.
func (c *call) hidesDestination() bool {
	const mostPerPixel = 4
	switch src := &c.src; {
	case src.alwaysOpaque():
		return true
	case !src.inside || src.Kind == pixel.Uniform || c.quantizes():
		// x/image/draw takes the image's word even where sr leaves it, so the
		// transparent pixels there replace the destination.
		return src.claimsOpaque()
	case src.isRGBA8() && c.dst.isRGBA8(): // a filter gains less than looking costs
		return c.nearest() && c.sourceOpaque()
	}
	// An index past the palette is transparent, which the image does not know.
	return usable(&c.src.Rect) && area(c.src.Rect)/mostPerPixel <= area(c.visible) && c.src.claimsOpaque() && c.src.use(c.sr)
}

// overlaps reports whether writing the destination can change the source.
func (c *call) overlaps() bool {
	return pixel.Overlap(&c.dst.Image, c.visible, &c.src.Image, c.sr.Intersect(c.src.Rect))
}

// detach replaces the source with a copy of sr, if the two overlap. Past
// maxDetached pixels sr is mostly outside the image, and is read in place.
func (c *call) detach() {
	const maxDetached = 1 << 27
	if !c.overlaps() || area(c.sr) > max(maxDetached, area(c.sr.Intersect(c.src.Rect))) {
		return
	}
	copied := image.NewRGBA64(c.sr)
	for y := c.sr.Min.Y; y < c.sr.Max.Y; y++ {
		for x := c.sr.Min.X; x < c.sr.Max.X; x++ {
			copied.SetRGBA64(x, y, c.src.at(x, y))
		}
	}
	c.source = copied
	c.src.inside = c.src.open(copied)
}
