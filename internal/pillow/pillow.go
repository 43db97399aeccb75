// Package pillow resizes pixels of one or four bytes to the very bytes that Pillow's
// Image.resize gives: two passes, each rounded and clipped to 8 bits.
//
// One vertical sum serves both. The pass across transposes a strip of rows, sums that, and transposes back.
package pillow

import (
	"image"
	"math"

	"github.com/resample/resample/internal/pixel"
	"github.com/resample/resample/internal/row"
	"github.com/resample/resample/kernels"
)

const (
	// A strip has the rows that make a transposed column as wide as the widest vector.
	vectorBytes = 64

	// A column of the result has a source of about columnSpan pixels across, and
	// windows down of about columnPixels. Both keep scratch in the cache.
	columnSpan, columnPixels = 4096, 1 << 17

	// An axis keeps leastWeights entries of weights, or as many bytes as the source has pixels.
	leastWeights = 1 << 18
)

// A Source gives rows of pixels.
type Source interface {
	// Read stores the pixels of r in dst.
	Read(dst []uint8, stride int, r image.Rectangle) error

	// View returns the pixels from p on, if they are in memory as Read would store them; or else nil.
	View(p image.Point) (pix []uint8, stride int)
}

// A Resizer holds the tables and the scratch of one resize at a time, and reuses them for the next.
type Resizer struct {
	across across
	down   down
	last   Source

	downFirst bool
}

// Open readies z to make part of src, which has the size from and pixels of pixelSize bytes,
// resized to the size to. Pillow must have k.
func (z *Resizer) Open(ops *row.Ops, src Source, pixelSize int, from, to image.Point, part image.Rectangle, k kernels.Kernel) {
	z.across.ops, z.across.pixelSize = ops, pixelSize
	z.down.ops, z.down.pixelSize = ops, pixelSize
	room := int(min(max(leastWeights, int64(from.X)*int64(from.Y)/2), math.MaxInt32))
	z.across.set(geometry{k, from.X, to.X, part.Min.X, part.Max.X}, room)
	z.down.set(geometry{k, from.Y, to.Y, part.Min.Y, part.Max.Y}, room)

	// Pillow shrinks a very tall picture down first. For Nearest the order changes only the work.
	z.last, z.downFirst = src, to.Y < from.Y && (from.Y > 100*from.X || k == kernels.Nearest)
	if z.downFirst {
		z.last = z.down.after(z.last, 1)
	}
	stripRows := vectorBytes / pixelSize
	if from.X != to.X {
		z.across.below, z.across.lanes, z.last = z.last, min(stripRows, from.Y), &z.across
	}
	if from.Y != to.Y && !z.downFirst {
		z.last = z.down.after(z.last, stripRows)
	}
}

// Columns returns how wide a rectangle should be at most.
func (z *Resizer) Columns() int {
	scale, whole := z.across.scale(), vectorBytes/z.across.pixelSize
	summed := float64(max(columnPixels/z.down.taps(), whole))
	if z.downFirst { // those are the source's columns
		summed /= scale
	}
	columns := max(1, int(min(columnSpan/scale, summed, pixel.MaxSide)))
	return (columns + whole - 1) / whole * whole
}

// Read stores some of the part in dst. It is quickest when each rectangle lies just below the last.
func (z *Resizer) Read(dst []uint8, stride int, r image.Rectangle) error {
	return z.last.Read(dst, stride, r)
}

// A pass is a Source that resizes one axis of another.
type pass struct {
	axis
	ops       *row.Ops
	below     Source
	pixelSize int
	sums      row.RoundedSums // kept here so that it is not allocated
}

func (*pass) View(image.Point) ([]uint8, int) { return nil, 0 }

// sum makes the outputs [from, to) from rows of width bytes, the first of which is row origin.
func (p *pass) sum(dst []uint8, dstStride int, src []uint8, srcStride, width, origin, from, to int) {
	for i := from; i < to; i += len(p.sums.Starts) {
		p.sums = p.windows(i, to)
		p.sums.Origin, p.sums.Width, p.sums.DstStride, p.sums.SrcStride = origin, width, dstStride, srcStride
		p.ops.SumRounded(dst[(i-from)*dstStride:], src, &p.sums)
	}
}

type across struct {
	pass
	lanes                  int // the rows of a strip; those that a rectangle lacks hold anything
	loaded, turned, summed []uint8
	turn                   row.Turn
}

func (a *across) Read(dst []uint8, stride int, r image.Rectangle) error {
	left, right, column := a.start(r.Min.X), a.end(r.Max.X-1), a.pixelSize*a.lanes
	row.Grow(&a.turned, (a.start(r.Max.X-1)+a.taps()-left)*column)
	row.Grow(&a.summed, r.Dx()*column)
	for y := r.Min.Y; y < r.Max.Y; y += a.lanes {
		strip := image.Rect(left, y, right, min(y+a.lanes, r.Max.Y))
		src, srcStride := a.below.View(strip.Min)
		if src == nil {
			srcStride = a.pixelSize * strip.Dx()
			src = row.Grow(&a.loaded, srcStride*strip.Dy())
			if err := a.below.Read(src, srcStride, strip); err != nil {
				return err
			}
		}
		a.transpose(a.turned, column, src, srcStride, strip.Dy(), strip.Dx())
		a.sum(a.summed, column, a.turned, column, column, left, r.Min.X, r.Max.X)
		a.transpose(dst[(y-r.Min.Y)*stride:], stride, a.summed, column, r.Dx(), strip.Dy())
	}
	return nil
}

// transpose makes width×height pixels of dst.
func (a *across) transpose(dst []uint8, dstStride int, src []uint8, srcStride, width, height int) {
	a.turn = row.Turn{Dst: dst, Src: src, DstStride: dstStride, SrcStride: srcStride, Width: width, Height: height, Size: a.pixelSize}
	a.ops.Turn(&a.turn)
	a.turn.Dst, a.turn.Src = nil, nil // either may be the caller's picture
}

type down struct {
	pass
	granule int             // the rows that below makes at a time
	held    image.Rectangle // what rows has of below
	rows    []uint8
}

func (d *down) after(below Source, granule int) Source {
	d.below, d.granule, d.held = below, granule, image.Rectangle{}
	return d
}

func (d *down) Read(dst []uint8, stride int, r image.Rectangle) error {
	width := d.pixelSize * r.Dx()
	// With room for two windows, a row is moved up at most once.
	pitch, room := d.pixelSize*min(row.RoundUp(r.Dx()), 2*r.Dx()), 2*(d.taps()+d.granule)
	row.Grow(&d.rows, pitch*room)
	for y, next := r.Min.Y, 0; y < r.Max.Y; y = next {
		switch top, held := d.start(y), &d.held; {
		case held.Min.X != r.Min.X || held.Max.X != r.Max.X || top < held.Min.Y || top >= held.Max.Y:
			*held = image.Rect(r.Min.X, top, r.Max.X, top)
		case top+d.taps()+d.granule > held.Min.Y+room:
			copy(d.rows, d.rows[(top-held.Min.Y)*pitch:held.Dy()*pitch])
			held.Min.Y = top
		}
		if lacking := d.end(y) - d.held.Max.Y; lacking > 0 {
			fresh := image.Rect(r.Min.X, d.held.Max.Y, r.Max.X, min(d.held.Max.Y+(lacking+d.granule-1)/d.granule*d.granule, d.end(d.to-1)))
			if err := d.below.Read(d.rows[d.held.Dy()*pitch:], pitch, fresh); err != nil {
				return err
			}
			d.held.Max.Y = fresh.Max.Y
		}
		for next = y + 1; next < r.Max.Y && d.end(next) <= d.held.Max.Y && d.start(next)+d.taps() <= d.held.Min.Y+room; {
			next++
		}
		d.sum(dst[(y-r.Min.Y)*stride:], stride, d.rows, pitch, width, d.held.Min.Y, y, next)
	}
	return nil
}
