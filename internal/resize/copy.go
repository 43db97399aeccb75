package resize

import (
	"context"
	"image"

	"github.com/resample/resample/internal/pixel"
	"github.com/resample/resample/internal/row"
)

// copyPixels runs a plan that Copies.
func (p *Plan) copyPixels(ctx context.Context, s *Scratch, pipe *pixel.Pipe, tile image.Rectangle) error {
	const rowBytes = 1 << 14
	size, order, out := pipe.Size, p.order.Load(), &pipe.Out
	src, picker, picked := &s.fixed[0].source, &s.fixed[0].pass, &s.picked
	return eachColumn(tile, min(rowBytes/size, p.sourceColumns(size, 2*maxRow)), func(part image.Rectangle) error {
		width := part.Dx() * size
		src.open(&pipe.Bytes, p.span(part))
		picked.openFor(order, width, row.PassRows, max(row.PassRows, ringBatch(order, 2*width)/2), part.Min.Y, part.Max.Y)
		src.aimPass(picker, p.pickers[size-1].Load(), part, picked.stride)
		pix, stride := out.Direct(part.Min.X, part.Min.Y)
		for y := part.Min.Y; y < part.Max.Y && ctx.Err() == nil; {
			n := picked.ready(order, y, min(y+callRows, part.Max.Y), func(dst []uint8, rows []int32) { pass(p.ops.Pick, dst, picker, src, rows) })
			if places := order.first[y : y+n]; pix != nil {
				picked.copyRows(pix[(y-part.Min.Y)*stride:], stride, places)
			} else {
				for r, place := range places {
					out.WriteBytes(picked.data[picked.offset(int(place)):][:width], part.Min.X, y+r)
				}
			}
			y += n
		}
		return ctx.Err()
	})
}
