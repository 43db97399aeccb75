package resize

import (
	"image"

	"github.com/resample/resample/internal/pixel"
)

// Pixels that need converting, such as straight alpha and linear light, go
// through a byteStage as wide samples when the result has 8 bits.

// wideRow keeps the rows of a vertical sum in the second-level cache.
const wideRow = 1 << 14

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
	if pipe.Load != pixel.LoadFloats {
		w.bytes.open(&pipe.Bytes, span.Min.X, span.Max.X, span.Min.Y, span.Max.Y, 1)
	}
	w.rows.open(w.width(), 1, rows, span.Min.Y, span.Max.Y)
}

// width returns the samples in a row.
func (w *wideSource) width() int { return w.span.Dx() * w.pipe.Floats.Channels }

// read sets dst, which has room to the end of a batch, to row y.
func (w *wideSource) read(dst []int16, y int) {
	if w.pipe.Load == pixel.LoadFloats {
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
