package pixel

import (
	"image"

	"github.com/resample/resample/internal/row"
)

// Gather is Floats.Read for scattered points of the source rectangle, at most a piece of them.
func (p *Pipe) Gather(dst []float32, points []image.Point) {
	r, d := &p.Floats, &p.decoder
	src := d.image
	if src.Kind != Packed && src.Kind != Paletted && src.Kind != CMYK || len(points) == 0 {
		for i, at := range points {
			r.Read(dst[i*r.Channels:], at.X, at.X+1, at.Y)
		}
		return
	}
	// The pixels are lined up as they are, and converted as one row.
	size, corner := src.Size(), src.Rect.Min.Sub(r.source.Min)
	line := row.Grow(&p.lined.Pix, len(points)*size)
	for i, at := range points {
		if !at.In(r.Covered) {
			clear(line[i*size:][:size])
			continue
		}
		from := src.Pix[(at.Y-corner.Y)*src.Stride+(at.X-corner.X)*size:]
		if size == 4 {
			*(*[4]uint8)(line[4*i:]) = [4]uint8(from)
		} else {
			copy(line[i*size:][:size], from)
		}
	}
	p.lined.Format, p.lined.Table = src.Format, src.Table
	d.image = &p.lined
	d.decode(dst[:len(points)*r.Channels], 0, 0)
	d.image = src
}
