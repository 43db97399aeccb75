package resize

import (
	"context"
	"image"

	"github.com/resample/resample/internal/pixel"
	"github.com/resample/resample/internal/row"
)

// Pixels that need converting, such as straight alpha and linear light, go
// through a byteStage as wide samples when the result has 8 bits.

// wideRow keeps the rows of a vertical sum in the second-level cache.
const wideRow = 1 << 14

// suitsWide reports whether wide samples keep the error within allowed levels.
func (p *Plan) suitsWide(w *pixel.Wide, allowed float64) bool {
	gain := float64(p.x.Gain * p.y.Gain)
	// Centred samples use both signs in full, so every gain counts.
	if w.Magnify == 0 || w.Form == pixel.Centred && (max(p.x.Gain, p.y.Gain) > 2 || gain*float64(int(1)<<max(p.x.Shift, p.y.Shift)) > 1<<17) {
		return false
	}
	ends := float64((gain + 1) * row.WideRounding)
	return w.Magnify*(p.byteError+ends) <= allowed
}

// A wideSource gives some columns of the source's rows as wide samples.
type wideSource struct {
	pipe  *pixel.Pipe
	span  image.Rectangle
	bytes source[uint8]
	rows  ring[int16]
}

// open prepares to read span. offset may be used for any run of the given number of rows.
func (w *wideSource) open(pipe *pixel.Pipe, span image.Rectangle, rows int) {
	w.pipe, w.span = pipe, span
	if pipe.Wide.Form != pixel.Converted {
		w.bytes.open(&pipe.Bytes, span.Min.X, span.Max.X, span.Min.Y, span.Max.Y, 1)
	}
	w.rows.open(w.width(), 1, rows, span.Min.Y, span.Max.Y)
}

// width returns the samples in a row.
func (w *wideSource) width() int { return w.span.Dx() * w.pipe.Floats.Channels }

// read sets dst, which has room to the end of a batch, to row y.
func (w *wideSource) read(dst []int16, y int) {
	if w.pipe.Wide.Form == pixel.Converted {
		w.pipe.ReadWide(dst[:cap(dst)], w.span.Min.X, w.span.Max.X, y)
		return
	}
	ahead := 0
	if w.bytes.direct {
		ahead = w.bytes.reader.Stride
	}
	w.pipe.Widen(dst[:w.width()], w.bytes.row(y), ahead)
}

// offset returns where row y is in w.rows.
func (w *wideSource) offset(y int) int {
	return w.rows.offset(y, func(dst []int16, y, _ int) { w.read(dst, y) })
}

func (p *Plan) filterWide(ctx context.Context, s *Scratch, pipe *pixel.Pipe, tile image.Rectangle) error {
	b, ch := &s.bytes[0], pipe.Floats.Channels
	columns := min(p.byteColumns(ch), p.columns(ch, max(wideRow, 16*p.x.Longest*ch)))
	return eachColumn(tile, columns, func(part image.Rectangle) error {
		if pipe.Wide.Form == pixel.Plain {
			b.open(p, &pipe.Bytes, false, part)
		} else {
			b.openWide(p, pipe, &s.widened, part)
		}
		stride := padded(b.width())
		return eachStrip(ctx, part, row.PassRows, func(y, n int) {
			b.toWide(row.Grow(&s.wide[0], n*stride), stride, y, n)
			for r := range n {
				pipe.WriteWide(s.wide[0][r*stride:][:b.width()], part.Min.X, y+r)
			}
		})
	})
}
