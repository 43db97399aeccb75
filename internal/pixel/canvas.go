package pixel

import (
	"bytes"
	"image"
	"math/bits"

	"github.com/resample/resample/internal/row"
)

// CanvasFormat is that of a Canvas. It is premultiplied, so its colours lie over black.
var CanvasFormat = Format{Layout: RGBA, Depth: 1}

// A Canvas is a few rows of RGBA, which a job makes in place of a part of a YCbCr image.
// Store then converts them: a chroma sample is the mean over the canvas's pixels in its cell.
type Canvas struct {
	Image

	ops    *row.Ops
	planes *Image
	memory []uint8

	// loaded says that the canvas began as the pixels of planes, which before still holds.
	loaded bool
	before []uint8
	luma   []uint8
	chroma [2][]uint8
}

// Open makes c stand for part r of planes. r may pass their bounds, but only within the cells that they have.
func (c *Canvas) Open(ops *row.Ops, planes *Image, r image.Rectangle) {
	c.ops, c.planes, c.loaded = ops, planes, false
	c.Format, c.Rect, c.Stride = CanvasFormat, r, 4*row.RoundUp(r.Dx())
	c.Pix = row.Grow(&c.memory, c.Stride*r.Dy())
}

// Close drops c's hold on the caller's memory.
func (c *Canvas) Close() { c.Pix, c.planes = nil, nil }

// Load gives c the colours of its planes, for a job that draws on them. c lies within their bounds.
// The way to RGB and back is lossy, so Store will write only what the job has changed.
func (c *Canvas) Load() {
	r := c.Rect
	for y := r.Min.Y; y < r.Max.Y; y++ {
		for x := r.Min.X; x < r.Max.X; x += piece {
			c.planes.convertPlanes(c.ops, c.From(x, y)[:4*min(piece, r.Max.X-x)], x, y, storedMatrix)
		}
	}
	c.loaded = true
	copy(row.Grow(&c.before, len(c.Pix)), c.Pix)
}

// Store writes c into its planes, a row of cells at a time.
func (c *Canvas) Store() {
	cells := Cells(c.Rect, c.planes.Sub)
	for y := cells.Min.Y; y < cells.Max.Y; y++ {
		line := image.Rect(cells.Min.X, y, cells.Max.X, y+1)
		r := c.under(line)
		if c.loaded && !c.changed(r) {
			continue
		}
		c.storeLuma(r.Intersect(c.planes.Rect))
		c.storeChroma(line)
	}
}

// under returns the pixels that c has of the given cells.
func (c *Canvas) under(cells image.Rectangle) image.Rectangle {
	return Under(cells, c.planes.Sub).Intersect(c.Rect)
}

// changed reports whether any pixel of r differs from what was loaded.
func (c *Canvas) changed(r image.Rectangle) bool {
	at, n := len(c.Pix)-len(c.From(r.Min.X, r.Min.Y)), 4*r.Dx()
	for range r.Dy() {
		if !bytes.Equal(c.Pix[at:at+n], c.before[at:at+n]) {
			return true
		}
		at += c.Stride
	}
	return false
}

func (c *Canvas) storeLuma(r image.Rectangle) {
	for y := r.Min.Y; y < r.Max.Y; y++ {
		dst, pixels := c.planes.From(r.Min.X, y)[:r.Dx()], c.From(r.Min.X, y)
		if !c.loaded {
			c.ops.ToLuma(dst, pixels)
			continue
		}
		c.ops.ToLuma(row.Grow(&c.luma, len(dst)), pixels)
		before := c.before[len(c.Pix)-len(pixels):]
		for i, v := range c.luma {
			if [4]uint8(pixels[4*i:]) != [4]uint8(before[4*i:]) {
				dst[i] = v
			}
		}
	}
}

// storeChroma writes one row of cells.
func (c *Canvas) storeChroma(line image.Rectangle) {
	m, n := c.planes, line.Dx()
	corner := line.Min.Sub(Cells(m.Rect, m.Sub).Min)
	cb, cr := m.Cb.Pix[corner.Y*m.Cb.Stride+corner.X:][:n], m.Cr.Pix[corner.Y*m.Cr.Stride+corner.X:][:n]
	if !c.loaded {
		c.meanChroma(cb, cr, line)
		return
	}
	c.meanChroma(row.Grow(&c.chroma[0], n), row.Grow(&c.chroma[1], n), line)
	for i := range n {
		if c.changed(c.under(image.Rect(i, 0, i+1, 1).Add(line.Min))) {
			cb[i], cr[i] = c.chroma[0][i], c.chroma[1][i]
		}
	}
}

// meanChroma gives the chroma of one row of cells. Vector code takes the runs of
// those that have the usual shape, which all have but the two ends and cell 0.
func (c *Canvas) meanChroma(cb, cr []uint8, line image.Rectangle) {
	width := c.planes.Sub.X
	for i, n := 0, 0; i < len(cb); i += n {
		x := line.Min.X + i
		r := c.under(image.Rect(x, line.Min.Y, x+1, line.Max.Y))
		end := c.Rect.Max.X
		if x < 0 {
			end = min(end, 1-width) // where cell 0 starts
		}
		n = (end - r.Min.X) / width
		if r.Dx() != width || r.Dy() > 2 || x == 0 && r.Min.X < 0 {
			cb[i], cr[i] = c.chromaOf(r)
			n = 1
			continue
		}
		c.ops.ToChroma(cb[i:i+n], cr[i:i+n], c.From(r.Min.X, r.Min.Y), c.From(r.Min.X, r.Max.Y-1), bits.TrailingZeros(uint(width)))
	}
}

// chromaOf returns the mean over a cell of any shape.
func (c *Canvas) chromaOf(cell image.Rectangle) (cb, cr uint8) {
	var red, blue int32
	for y := cell.Min.Y; y < cell.Max.Y; y++ {
		for p := c.From(cell.Min.X, y)[:4*cell.Dx()]; len(p) >= 4; p = p[4:] {
			red += int32(p[0]) - int32(p[1])
			blue += int32(p[2]) - int32(p[1])
		}
	}
	return row.MeanChroma(red, blue, int32(cell.Dx()*cell.Dy()))
}
