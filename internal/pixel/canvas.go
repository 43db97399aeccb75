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
	// changed is then 1 for each column in which a row of cells differs from that, and otherwise 0.
	loaded          bool
	before, changed []uint8
	luma, cb, cr    []uint8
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
		if c.loaded {
			c.storeChanges(line)
			continue
		}
		r := c.under(line).Intersect(c.planes.Rect)
		for y := r.Min.Y; y < r.Max.Y; y++ {
			c.ops.ToLuma(c.planes.From(r.Min.X, y)[:r.Dx()], c.From(r.Min.X, y))
		}
		cb, cr := c.chromaRows(line)
		c.meanChroma(cb, cr, line)
	}
}

// under returns the pixels that c has of the given cells.
func (c *Canvas) under(cells image.Rectangle) image.Rectangle {
	return Under(cells, c.planes.Sub).Intersect(c.Rect)
}

// chromaRows returns the planes' memory for one row of cells.
func (c *Canvas) chromaRows(line image.Rectangle) (cb, cr []uint8) {
	m := c.planes
	at := line.Min.Sub(Cells(m.Rect, m.Sub).Min)
	return m.Cb.Pix[at.Y*m.Cb.Stride+at.X:][:line.Dx()], m.Cr.Pix[at.Y*m.Cr.Stride+at.X:][:line.Dx()]
}

// storeChanges writes the pixels of one row of cells that differ from what was loaded, and the cells that hold them.
func (c *Canvas) storeChanges(line image.Rectangle) {
	r := c.under(line)
	clear(row.Grow(&c.changed, r.Dx()))
	for y := r.Min.Y; y < r.Max.Y; y++ {
		c.storeChangedLuma(r.Min.X, y)
	}
	if bytes.IndexByte(c.changed, 1) < 0 {
		return
	}
	cb, cr := c.chromaRows(line)
	c.meanChroma(row.Grow(&c.cb, len(cb)), row.Grow(&c.cr, len(cr)), line)
	width := c.planes.Sub.X
	shift := bits.TrailingZeros(uint(width))
	for i, changed := range c.changed {
		x := r.Min.X + i
		if x < 0 { // cells are counted by a division that truncates
			x += width - 1
		}
		if cell := x>>shift - line.Min.X; changed == 1 {
			cb[cell], cr[cell] = c.cb[cell], c.cr[cell]
		}
	}
}

// storeChangedLuma does that for the row of pixels from (x, y) on, and marks their columns.
func (c *Canvas) storeChangedLuma(x, y int) {
	changed, pixels := c.changed, c.From(x, y)
	before := c.before[len(c.Pix)-len(pixels):][:4*len(changed)]
	if pixels = pixels[:len(before)]; bytes.Equal(pixels, before) {
		return
	}
	dst, luma := c.planes.From(x, y)[:len(changed)], row.Grow(&c.luma, len(changed))
	c.ops.ToLuma(luma, pixels)
	for i, v := range luma {
		if [4]uint8(pixels[4*i:4*i+4]) != [4]uint8(before[4*i:4*i+4]) {
			dst[i], changed[i] = v, 1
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
