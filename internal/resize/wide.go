package resize

import (
	"context"
	"image"

	"github.com/resample/resample/internal/pixel"
	"github.com/resample/resample/internal/row"
)

// Pixels that need converting, such as straight alpha and linear light, are
// floats only at the two ends of a byteStage when the result has 8 bits.

const (
	// widePiece is how many pixels are floats at once: they stay in the first-level cache.
	widePiece = 256

	// wideSpan keeps the rows of a vertical sum in the second.
	wideSpan = 1 << 14
)

// suitsWide reports whether wide samples keep the error within allowed levels.
func (p *Plan) suitsWide(w pixel.Wide, allowed float64) bool {
	gain := float64(p.x.Gain * p.y.Gain)
	// Centred samples use both signs in full, so every gain counts.
	if w.Magnify == 0 || w.Centred && (max(p.x.Gain, p.y.Gain) > 2 || gain*float64(int(1)<<max(p.x.Shift, p.y.Shift)) > 1<<17) {
		return false
	}
	ends := float64((gain + 1) / (2 << row.WideBits)) // two more roundings
	return w.Magnify*(p.byteError+ends) <= allowed
}

// A widener carries floats to and from wide samples.
type widener struct {
	reader *pixel.Reader[float32]
	pixel.Wide
	floats []float32
}

// read fills dst with columns [x0, x1) of row y, and on to the end of a batch.
func (w *widener) read(ops *row.Ops, dst []int16, x0, x1, y int) {
	ch := w.reader.Channels
	for x := x0; x < x1; x += widePiece {
		n := min(widePiece, x1-x)
		w.reader.Read(w.floats, x, x+n, y)
		ops.ToWide(dst[(x-x0)*ch:][:row.RoundUp(n*ch)], w.floats)
	}
}

// write is the way back, for the pixels from (x, y) on. v has room to the end of a batch.
func (w *widener) write(ops *row.Ops, out *pixel.Writer, v []int16, x, y int) {
	step := widePiece * w.reader.Channels
	for at := 0; at < len(v); at, x = at+step, x+widePiece {
		n := min(step, len(v)-at)
		ops.FromWide(w.floats[:row.RoundUp(n)], v[at:cap(v)], w.Centred)
		out.WriteFloats(w.floats[:n], x, y)
	}
}

func (p *Plan) filterWide(ctx context.Context, s *Scratch, pipe *pixel.Pipe, tile image.Rectangle) error {
	b, ch := &s.bytes[0], pipe.Floats.Channels
	columns := min(p.byteColumns(ch), p.columns(ch, max(wideSpan, 16*p.x.Longest*ch)))
	return eachColumn(tile, columns, func(part image.Rectangle) error {
		b.openWide(p, pipe, part)
		stride := padded(b.width())
		return eachStrip(ctx, part, row.PassRows, func(y, n int) {
			b.toWide(row.Grow(&s.wide[0], n*stride), stride, y, n)
			for r := range n {
				b.widener.write(p.ops, &pipe.Out, s.wide[0][r*stride:][:b.width()], part.Min.X, y+r)
			}
		})
	})
}
