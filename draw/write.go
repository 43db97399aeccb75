package draw

import (
	"encoding/binary"

	"github.com/resample/resample/internal/pixel"
)

// held is the results that wait until the source has been read.
type held struct {
	colors []rgba
	spans  []span
}

// A span is n pixels from (x, y) on.
type span struct{ x, y, n int }

// put draws a part of c.results from (x, y) on, and spoils it.
func (c *call) put(colors []rgba, x, y int) {
	if c.holdsBack {
		c.held.colors, c.held.spans = append(c.held.colors, colors...), append(c.held.spans, span{x, y, len(colors)})
		return
	}
	masked := c.opts.DstMask != nil
	// Opaque colours hide what is under them, and are the same straight or premultiplied.
	solid := !masked && (c.op == Over || c.dst.Straight) && c.ops.SolidColors(colors)
	if masked || c.op == Over && !solid {
		c.composite(colors, x, y)
	}
	if !c.dst.isStandard() || c.dst.Kind == pixel.Paletted && !c.dst.isIndexed() {
		c.set(colors, x, y)
		return
	}
	if c.dst.Straight && !solid {
		ifClear := 0.0 // Set drops a colour that has no alpha, and SetRGBA64 keeps it
		if c.setsDirectly {
			ifClear = 1
		}
		c.ops.StraightenColors(wholeOctets(colors), ifClear)
	}
	c.store(c.dst.From(x, y), colors)
}

// putHeld ends a call.
func (c *call) putHeld() {
	c.holdsBack = false
	colors := c.held.colors
	for _, s := range c.held.spans {
		colors = colors[copy(c.results[:s.n], colors):]
		c.put(c.results[:s.n], s.x, s.y)
	}
}

// composite combines colors with what the destination holds.
func (c *call) composite(colors []rgba, x, y int) {
	whole := wholeOctets(colors)
	cover := whole
	if by := c.opts.DstMaskP; c.opts.DstMask != nil {
		c.readRow(&c.dstMask, c.mask[:len(colors)], x+by.X, y+by.Y)
		c.ops.MaskColors(whole, c.mask[:], 0)
		if c.op == Src {
			cover = c.mask[:]
		}
	}
	c.readRow(&c.dst, c.under[:len(colors)], x, y)
	c.ops.CompositeColors(whole, c.under[:], cover)
}

// store converts colors as the methods of a standard destination do, once they are straight if it is.
func (c *call) store(pix []uint8, colors []rgba) {
	switch dst := &c.dst; {
	case dst.Kind == pixel.Paletted:
		for i, v := range colors {
			pix[i] = c.choices.Nearest(unpack(v))
		}
	case dst.Kind == pixel.CMYK:
		for i, v := range colors {
			binary.LittleEndian.PutUint32(pix[4*i:], pixel.Inks(uint8(v>>8), uint8(v>>24), uint8(v>>40)))
		}
	case dst.Layout != pixel.RGBA:
		storeLevels(pix, colors, dst.Depth, dst.Layout == pixel.Gray)
	case dst.Depth == 1:
		c.ops.FromColors(pix, colors)
	default:
		for i, v := range colors {
			binary.LittleEndian.PutUint64(bytesAt(pix, 8*i, 8), swapBytes(v))
		}
	}
}

// storeLevels stores the luma or the alpha of each colour in depth bytes.
func storeLevels(pix []uint8, colors []rgba, depth int, gray bool) {
	for i, v := range colors {
		level := uint16(v >> 48)
		if gray {
			level = luma(v)
		}
		if depth == 1 {
			pix[i] = uint8(level >> 8)
		} else {
			binary.BigEndian.PutUint16(bytesAt(pix, 2*i, 2), level)
		}
	}
}

// set stores colors through the destination's methods.
func (c *call) set(colors []rgba, x, y int) {
	if c.setsDirectly {
		dst := c.dst.Source.(RGBA64Image)
		for i, v := range colors {
			dst.SetRGBA64(x+i, y, unpack(v))
		}
		return
	}
	dst := c.dst.Source.(Image)
	for i, v := range colors {
		c.spare = unpack(v)
		dst.Set(x+i, y, &c.spare)
	}
}
