package pixel

import (
	"image"

	"github.com/resample/resample/internal/edge"
	"github.com/resample/resample/internal/row"
)

// Sample is a form in which rows are read.
type Sample interface{ uint8 | float32 }

// Slack is the room that a buffer of floats needs past its pixels: the
// operations that work in place run on to the end of a batch.
const Slack = row.Batch

// piece is the most pixels converted at once. They stay in the first-level
// cache from one step to the next, and no assembly call runs long.
const piece = 1024

// A decoder converts the pixels of an image from (x, y) on, in its own coordinates.
type decoder[T Sample] interface {
	decode(dst []T, x, y int)

	// decodeRect does all of r, if it has a quicker way than row by row. It may overwrite the gaps between them.
	decodeRect(dst []T, stride int, r image.Rectangle) bool
}

// A Reader gives rows of the source, extended for ever by the edge mode. Its
// coordinates start at the corner of the source rectangle.
type Reader[T Sample] struct {
	Channels int

	// Covered is the part of the source rectangle that the image holds. The rest
	// reads as zero, which is harmless: it gets no weight.
	Covered image.Rectangle

	// Pix, if not nil, holds Covered as it is, from its corner on.
	Pix    []T
	Stride int

	// Background is one pixel.
	Background []T

	source     image.Rectangle
	edge       edge.Mode
	decoder    decoder[T]
	background [16]T
}

func (r *Reader[T]) init(j *Ends, channels int, d decoder[T]) {
	r.Channels, r.source, r.edge, r.decoder = channels, j.SR, j.Edge, d
	r.Covered = j.Src.Rect.Intersect(j.SR).Sub(j.SR.Min)
	r.Pix, r.Background = nil, r.background[:channels]
}

// Holds reports whether Pix has all of rect, which is not empty.
func (r *Reader[T]) Holds(rect image.Rectangle) bool { return r.Pix != nil && rect.In(r.Covered) }

// Offset returns where pixel (x, y) of Covered is in Pix.
func (r *Reader[T]) Offset(x, y int) int {
	return (y-r.Covered.Min.Y)*r.Stride + (x-r.Covered.Min.X)*r.Channels
}

// Read fills dst with the pixels [x0, x1) of row y. A dst of floats has Slack
// more, which may be overwritten.
func (r *Reader[T]) Read(dst []T, x0, x1, y int) {
	width, height, ch := r.source.Dx(), r.source.Dy(), r.Channels
	if r.edge == edge.Background && uint(y) >= uint(height) {
		Repeat(dst[:(x1-x0)*ch], r.Background)
		return
	}
	y = r.edge.Fold(y, height)
	if lo, hi := max(x0, 0), min(x1, width); lo < hi && (r.edge == edge.Clamp || r.edge.Drops()) {
		// The outermost pixels are repeated once they are converted.
		from, to := (lo-x0)*ch, (hi-x0)*ch
		r.inside(dst[from:], lo, hi, y)
		if x0 < lo {
			Repeat(dst[:from], dst[from:from+ch])
		}
		if hi < x1 {
			Repeat(dst[to:(x1-x0)*ch], dst[to-ch:to])
		}
		return
	}
	if period := r.edge.Period(width); period > 0 && x1-x0 > period {
		r.Read(dst, x0, x0+period, y)
		Repeat(dst[:(x1-x0)*ch], dst[:period*ch])
		return
	}
	for x, n := x0, 0; x < x1; x, dst = x+n, dst[n*ch:] {
		n = x1 - x
		at := r.edge.Fold(x, width)
		switch {
		case x == at || r.edge == edge.Wrap || r.edge == edge.Reflect && edge.Mod(x, 2*width) == at:
			n = min(n, width-at)
			r.inside(dst, at, at+n, y)
		case r.edge == edge.Reflect:
			n = min(n, at+1)
			r.inside(dst, at+1-n, at+1, y)
			reverse(dst[:n*ch], ch)
		default:
			if x < 0 {
				n = min(n, -x)
			}
			one := r.Background
			if r.edge != edge.Background {
				r.inside(dst, at, at+1, y)
				one = dst[:ch]
			}
			Repeat(dst[:n*ch], one)
		}
	}
}

// ReadRect is Read for each row of rect. It may overwrite the gaps between them.
func (r *Reader[T]) ReadRect(dst []T, stride int, rect image.Rectangle) {
	held := rect.Intersect(r.Covered)
	if held == rect && r.Pix == nil && r.decoder.decodeRect(dst, stride, rect.Add(r.source.Min)) {
		return
	}
	if r.Pix == nil || held != rect && (r.edge != edge.Background || stride%r.Channels != 0) {
		period := r.edge.Period(r.source.Dy())
		for j := range rect.Dy() {
			if period > 0 && j >= period {
				copy(dst[j*stride:][:rect.Dx()*r.Channels], dst[(j-period)*stride:])
			} else {
				r.Read(dst[j*stride:], rect.Min.X, rect.Max.X, rect.Min.Y+j)
			}
		}
		return
	}
	if held != rect {
		Repeat(dst[:rect.Dy()*stride], r.Background)
	}
	if held.Empty() {
		return
	}
	dst = dst[(held.Min.Y-rect.Min.Y)*stride+(held.Min.X-rect.Min.X)*r.Channels:]
	src, n := r.Pix[r.Offset(held.Min.X, held.Min.Y):], held.Dx()*r.Channels
	for j := range held.Dy() {
		copy(dst[j*stride:][:n], src[j*r.Stride:])
	}
}

func (r *Reader[T]) inside(dst []T, x0, x1, y int) {
	ch := r.Channels
	lo, hi := max(x0, r.Covered.Min.X), min(x1, r.Covered.Max.X)
	if lo >= hi || y < r.Covered.Min.Y || y >= r.Covered.Max.Y {
		clear(dst[:(x1-x0)*ch])
		return
	}
	if r.Pix != nil {
		copy(dst[(lo-x0)*ch:(hi-x0)*ch], r.Pix[r.Offset(lo, y):])
	} else {
		for x := lo; x < hi; x += piece {
			r.decoder.decode(dst[(x-x0)*ch:(min(x+piece, hi)-x0)*ch], x+r.source.Min.X, y+r.source.Min.Y)
		}
	}
	if hi-lo < x1-x0 {
		clear(dst[:(lo-x0)*ch])
		clear(dst[(hi-x0)*ch : (x1-x0)*ch])
	}
}

// Repeat fills dst with copies of pixel, which may be the start of dst.
func Repeat[T Sample | int16](dst, pixel []T) {
	zero := true
	for _, v := range pixel {
		if zero = v == 0; !zero {
			break
		}
	}
	if zero {
		clear(dst)
		return
	}
	for n := copy(dst, pixel); n < len(dst); n *= 2 {
		copy(dst[n:], dst[:n])
	}
}

func reverse[T Sample](v []T, channels int) {
	for i, j := 0, len(v)-channels; i < j; i, j = i+channels, j-channels {
		for c := range channels {
			v[i+c], v[j+c] = v[j+c], v[i+c]
		}
	}
}
