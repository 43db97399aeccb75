package resize

import (
	"context"
	"image"

	"github.com/resample/resample/internal/pixel"
	"github.com/resample/resample/internal/row"
)

// copyPixels runs a plan that Copies.
func (p *Plan) copyPixels(ctx context.Context, s *Scratch, pipe *pixel.Pipe, tile image.Rectangle) error {
	size, src, out := pipe.Bytes.Channels, &s.bytes[0].source, &pipe.Out
	return eachColumn(tile, p.columns(size, 2*maxRow), func(part image.Rectangle) error {
		x0, x1 := p.x.Span(part.Min.X, part.Max.X)
		y0, y1 := p.y.Span(part.Min.Y, part.Max.Y)
		src.open(&pipe.Bytes, x0, x1, y0, y1, 1)
		s.pick.Picker, s.pick.From, s.pick.To, s.pick.Origin = p.pickers[size-1].Load(), part.Min.X, part.Max.X, x0
		width := part.Dx() * size
		var previous []uint8
		return eachStrip(ctx, part, row.Batch, func(top, n int) {
			for y := top; y < top+n; y++ {
				dst, _ := out.Direct(part.Min.X, y)
				direct := dst != nil
				if !direct {
					dst = row.Grow(&s.out, width)
				}
				dst = dst[:width]
				if previous == nil || p.y.Start[y] != p.y.Start[y-1] {
					p.ops.Pick(dst, src.row(int(p.y.Start[y])), &s.pick)
				} else if direct {
					copy(dst, previous)
				}
				if previous = dst; !direct {
					out.WriteBytes(dst, part.Min.X, y)
				}
			}
		})
	})
}
