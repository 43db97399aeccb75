package pixel

import (
	"cmp"
	"image"
)

// A warp's samplers take pixels of every kind as bytes. These methods give them those
// of p.Bytes if the route has a Size, and otherwise those of p.Floats.

// LoadedSize returns the bytes in such a pixel.
func (p *Pipe) LoadedSize() int { return cmp.Or(p.Size, 4*p.Floats.Channels) }

// InPlace returns the source's memory from the corner of r on, and its stride, if
// it holds all of r as the route loads it; otherwise nil.
func (p *Pipe) InPlace(r image.Rectangle) ([]uint8, int) {
	if p.Size > 0 {
		return p.Bytes.inPlace(r)
	}
	pix, stride := p.Floats.inPlace(r)
	return BytesOf(pix), 4 * stride
}

// ReadRect is that of the Reader. dst is aligned for floats, and has room for their Slack.
func (p *Pipe) ReadRect(dst []uint8, stride int, r image.Rectangle) {
	if p.Size > 0 {
		p.Bytes.ReadRect(dst, stride, r)
	} else {
		p.Floats.ReadRect(floatsOf(dst), stride/4, r)
	}
}

func (r *Reader[T]) inPlace(rect image.Rectangle) ([]T, int) {
	if !r.Holds(rect) {
		return nil, 0
	}
	return r.Pix[r.Offset(rect.Min.X, rect.Min.Y):], r.Stride
}

// Aligned returns r, or a little more of what the source covers if that is quicker to read.
func (p *Pipe) Aligned(r image.Rectangle) image.Rectangle {
	const cell = 4 // the widest of chroma, and the step of row.Ops.FromPlanes
	wider, left := r, p.Floats.source.Min.X
	wider.Min.X, wider.Max.X = (r.Min.X+left)&-cell-left, (r.Max.X+left+cell-1)&-cell-left
	if p.decoder.image.Kind == YCbCr && wider.In(p.Floats.Covered) {
		return wider
	}
	return r
}
