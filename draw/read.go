package draw

import (
	"encoding/binary"
	"image"
	"slices"

	"github.com/resample/resample/internal/pixel"
	"github.com/resample/resample/internal/row"
)

// A reader may spoil the colours after those that it sets, up to a whole octet.

// rowsAhead is how far below its row a reader prefetches.
const rowsAhead = row.EstimateRows

// readSource sets out to the source from (x, y) on, through its mask.
func (c *call) readSource(out []rgba, x, y int) {
	for ; len(out) > 0; x += maxRun {
		some := out[:min(len(out), maxRun)]
		c.readRow(&c.src, some, x, y)
		if by := c.opts.SrcMaskP; c.opts.SrcMask != nil {
			c.readRow(&c.srcMask, c.mask[:len(some)], x+by.X, y+by.Y)
			c.ops.MaskColors(wholeOctets(some), c.mask[:], 0)
		}
		out = out[len(some):]
	}
}

// readRow sets out, which is at most a run, to the pixels of s from (x, y) on.
func (c *call) readRow(s *surface, out []rgba, x, y int) {
	if s.Kind == pixel.Uniform {
		fill(out, s.at(0, 0))
		return
	}
	// Only its methods know what lies outside an image.
	from, to := max(x, s.Rect.Min.X), min(x+len(out), s.Rect.Max.X)
	if from >= to || y < s.Rect.Min.Y || y >= s.Rect.Max.Y || !s.isStandard() {
		from, to = x, x
	} else if within := out[from-x : to-x]; s.Kind == pixel.YCbCr {
		c.readPlanes(s, within, from, y)
	} else {
		c.convert(s, within, s.From(from, y))
	}
	for i := range from - x {
		out[i] = s.at(x+i, y)
	}
	for i := to - x; i < len(out); i++ {
		out[i] = s.at(x+i, y)
	}
}

func fill(out []rgba, c rgba) {
	for i := range out {
		out[i] = c
	}
}

var noChroma = slices.Repeat([]uint8{128}, maxRun)

// convert sets out to the colours of pixels in the format of s, which has one plane.
func (c *call) convert(s *surface, out []rgba, pix []uint8) {
	switch {
	case s.Kind == pixel.Paletted:
		for i, index := range pix[:len(out)] {
			out[i] = s.entry(index)
		}
	case s.Kind == pixel.CMYK:
		pixel.InksToColors(c.ops, out, pix[:4*len(out)], rowsAhead*s.Stride)
	case s.Layout == pixel.Gray && s.Depth == 1 && len(out) >= row.Batch: // vector code makes up for the chroma
		c.ops.PlanesToColors(out, pix, noChroma, noChroma, 0, rowsAhead*s.Stride, 0)
	case s.Layout == pixel.Gray:
		spreadLevels(out, pix, s.Depth, opaque)
	case s.Layout == pixel.Alpha:
		spreadLevels(out, pix, s.Depth, 0)
	case s.Depth == 1:
		c.ops.ToColors(out, pix, rowsAhead*s.Stride)
	default:
		for i := range out {
			out[i] = swapBytes(binary.LittleEndian.Uint64(bytesAt(pix, 8*i, 8)))
		}
	}
	if s.Straight {
		c.ops.MaskColors(wholeOctets(out), wholeOctets(out), opaque)
	}
}

// spreadLevels gives each channel a sample of depth bytes, and then sets the bits of alpha.
func spreadLevels(out []rgba, pix []uint8, depth int, alpha rgba) {
	if depth == 1 {
		for i, v := range pix[:len(out)] {
			out[i] = rgba(v)*(0x101*eachChannel) | alpha
		}
		return
	}
	for i := range out {
		out[i] = rgba(binary.BigEndian.Uint16(bytesAt(pix, 2*i, 2)))*eachChannel | alpha
	}
}

// cell returns v/side for a side of 1, 2 or 4. Like package image, it rounds towards zero.
func cell(v, side int) int {
	if v < 0 {
		v += side - 1
	}
	return v >> (side >> 1 & 3)
}

// chromaOffset returns where the chroma of a pixel is.
func (s *surface) chromaOffset(x, y int) int {
	return (cell(y, s.Sub.Y)-cell(s.Rect.Min.Y, s.Sub.Y))*s.Cb.Stride + cell(x, s.Sub.X) - cell(s.Rect.Min.X, s.Sub.X)
}

// alphasFrom returns the alpha plane from a pixel on.
func (s *surface) alphasFrom(x, y int) []uint8 {
	return s.A.Pix[(y-s.Rect.Min.Y)*s.A.Stride+x-s.Rect.Min.X:]
}

// readPlanes is readRow within a YCbCr image.
func (c *call) readPlanes(s *surface, out []rgba, x, y int) {
	for done := 0; done < len(out); {
		at, n, shift := x+done, (len(out)-done)&-s.Sub.X, s.Sub.X/2
		if n == 0 || shift > 0 && (at < 0 || at&(s.Sub.X-1) != 0) { // no whole cell starts here
			n, shift = 1, 0
		}
		chroma := s.chromaOffset(at, y)
		c.ops.PlanesToColors(out[done:][:n], s.From(at, y), s.Cb.Pix[chroma:], s.Cr.Pix[chroma:], shift, rowsAhead*s.Stride, rowsAhead*s.Cb.Stride)
		done += n
	}
	if s.Straight {
		c.applyAlphas(out, s.alphasFrom(x, y))
	}
}

func (c *call) applyAlphas(out []rgba, alphas []uint8) {
	spreadLevels(c.alphas[:len(out)], alphas, 1, 0)
	c.ops.MaskColors(wholeOctets(out), c.alphas[:], 0)
}

// A point is a pixel, counted from the corner of some rectangle.
type point struct{ x, y uint32 }

// gatherSource is readSource for at most a run of points within r.
func (c *call) gatherSource(out []rgba, points []point, r image.Rectangle) {
	out = out[:len(points)]
	c.gather(&c.src, out, points, r)
	if c.opts.SrcMask != nil {
		c.gather(&c.srcMask, c.mask[:len(out)], points, r.Add(c.opts.SrcMaskP))
		c.ops.MaskColors(wholeOctets(out), c.mask[:], 0)
	}
}

func (c *call) gather(s *surface, out []rgba, points []point, r image.Rectangle) {
	switch x, y := r.Min.X, r.Min.Y; {
	case s.Kind == pixel.Uniform:
		fill(out, s.at(0, 0))
	case s.direct != nil && !s.isStandard():
		for i, p := range points {
			out[i] = packColor(s.direct.RGBA64At(x+int(p.x), y+int(p.y)))
		}
	case !s.isStandard() || !r.In(s.Rect):
		for i, p := range points {
			out[i] = s.at(x+int(p.x), y+int(p.y))
		}
	case s.Kind == pixel.YCbCr:
		c.gatherPlanes(s, out, points, x, y)
	default:
		gatherPixels(c.gathered[:], points, s.From(x, y), s.Stride, s.Size())
		c.convert(s, out, c.gathered[:])
	}
}

func (c *call) gatherPlanes(s *surface, out []rgba, points []point, x, y int) {
	luma, cb, cr := c.gathered[:maxRun], c.gathered[maxRun:2*maxRun], c.gathered[2*maxRun:3*maxRun]
	gatherPixels(luma, points, s.From(x, y), s.Stride, 1)
	sub, stride, origin := s.Sub, s.Cb.Stride, s.chromaOffset(0, 0)
	for i, p := range points {
		at := origin + cell(y+int(p.y), sub.Y)*stride + cell(x+int(p.x), sub.X)
		cb[i], cr[i] = s.Cb.Pix[at], s.Cr.Pix[at]
	}
	c.ops.PlanesToColors(out, luma, cb, cr, 0, 0, 0)
	if s.Straight {
		gatherPixels(luma, points, s.alphasFrom(x, y), s.A.Stride, 1)
		c.applyAlphas(out, luma)
	}
}

// gatherPixels packs the points of a plane whose pixels have 1, 2, 4 or 8 bytes.
func gatherPixels(out []uint8, points []point, pix []uint8, stride, size int) {
	switch size {
	case 1:
		for i, p := range points {
			out[i] = pix[int(p.y)*stride+int(p.x)]
		}
	case 2:
		for i, p := range points {
			*(*[2]uint8)(bytesAt(out, 2*i, 2)) = [2]uint8(bytesAt(pix, int(p.y)*stride+2*int(p.x), 2))
		}
	case 4:
		for i, p := range points {
			*(*[4]uint8)(bytesAt(out, 4*i, 4)) = [4]uint8(bytesAt(pix, int(p.y)*stride+4*int(p.x), 4))
		}
	default:
		for i, p := range points {
			*(*[8]uint8)(bytesAt(out, 8*i, 8)) = [8]uint8(bytesAt(pix, int(p.y)*stride+8*int(p.x), 8))
		}
	}
}

// bytesAt returns n bytes of pix. With a capacity that is a constant, slicing is quicker.
func bytesAt(pix []uint8, at, n int) []uint8 { return pix[at : at+n : at+n] }
