package decoder

import (
	"image"
	"image/jpeg"
	"io"
	"math"
	"slices"

	"github.com/resample/resample/internal/exact"
	"github.com/resample/resample/internal/jpeg/dct"
)

// describe works out the components of the frame, and checks its size against the bytes that are left to fill it.
func (d *decoder) describe(dataBytes int) error {
	h := &d.header
	if h.Components == nil {
		return errNoFrame
	}
	d.components = make([]component, len(h.Components))
	var blocks int64
	for i := range d.components {
		c := &d.components[i]
		c.Component = h.Components[i]
		c.inverse.Across = d.options.sideOf(c.Sampling.X, h.mcu.X)
		c.inverse.Down = d.options.sideOf(c.Sampling.Y, h.mcu.Y)
		c.last = uint(c.inverse.Coefficients() - 1)
		size := h.blocks(c.Component)
		blocks += int64(size.X) * int64(size.Y)
	}
	// Each block has a code for DC, and in a sequential scan one for AC too.
	leastBits := 2 * blocks
	if h.Progressive {
		leastBits = blocks
	}
	const mostBytesPerBlock = 256 // in one slice
	switch {
	case leastBits > 8*int64(dataBytes):
		return io.ErrUnexpectedEOF
	case mostBytesPerBlock*max(blocks, int64(h.Size.X)*int64(h.Size.Y)/64) > math.MaxInt:
		return jpeg.UnsupportedError("a size too large for a 32-bit program")
	}
	return nil
}

// sideOf returns the samples that a side of a block gives, for a component with that sampling factor.
func (o *Options) sideOf(factor, largest int) int {
	side := o.Side
	for o.FullChroma && side < 8 && 2*side*factor <= o.Side*largest {
		side *= 2
	}
	return side
}

// allocate makes room for the picture and for its coefficients.
func (d *decoder) allocate() {
	h, mcus := &d.header, d.header.mcus()
	d.picture = &Picture{
		Size:    image.Pt(exact.CeilDiv(h.Size.X*d.options.Side, 8), exact.CeilDiv(h.Size.Y*d.options.Side, 8)),
		Space:   h.Space(),
		Planes:  make([]Plane, len(d.components)),
		mcu:     h.mcu.Mul(d.options.Side),
		backend: d.options.Backend,
	}
	d.groups = d.groups[:0]
	for i := range d.components {
		c := &d.components[i]
		side := image.Pt(c.inverse.Across, c.inverse.Down)
		mcu := image.Pt(c.Sampling.X*side.X, c.Sampling.Y*side.Y)
		c.plane = &d.picture.Planes[i]
		c.plane.mcu, c.plane.Stride, c.plane.Rect.Max = mcu, mcus.X*mcu.X, h.samples(c.Component, side)
		if h.Progressive {
			c.holdAll(mcus)
		} else {
			d.holdRun(c)
		}
	}
	d.openWindow()
}

// holdAll gives c the coefficients that its transform reads, and a spare one, for every block.
func (c *component) holdAll(mcus image.Point) {
	c.groupSize = int(min(c.last+2, 64)) * dct.Lanes
	c.rowBlocks = mcus.X * c.Sampling.X
	blocks := c.rowBlocks * mcus.Y * c.Sampling.Y
	c.coefs = make([]int16, c.room(blocks))
	if c.last > 0 {
		c.nonZero = make([]uint64, blocks)
	}
}

// holdRun gives c the coefficients of a run of MCUs, from the decoder's scratch.
func (d *decoder) holdRun(c *component) {
	c.groupSize = sequentialPlaces * dct.Lanes
	c.rowBlocks = dct.Lanes * c.Sampling.X
	start, size := len(d.groups), c.room(c.rowBlocks*c.Sampling.Y)
	d.groups = slices.Grow(d.groups, size)[:start+size]
	c.coefs = d.groups[start:]
	clear(c.coefs)
}
