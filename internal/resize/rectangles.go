package resize

import (
	"image"
	"iter"

	"github.com/resample/resample/internal/row"
)

// wholeVectors is a number of pixels that fills whole vectors in any format and on any back end.
const wholeVectors = 4 * row.Batch

// columnsOf cuts r into columns that are about width wide, or less.
func columnsOf(r image.Rectangle, width int) iter.Seq[image.Rectangle] {
	return func(yield func(image.Rectangle) bool) {
		step := evenWidth(r.Dx(), width)
		for column := r; !column.Empty(); column.Min.X += step {
			part := column
			part.Max.X = min(column.Min.X+step, r.Max.X)
			if !yield(part) {
				return
			}
		}
	}
}

// evenWidth returns a width near the given one that is whole vectors, and leaves no narrow rest of the total.
func evenWidth(total, width int) int {
	if total <= width || width <= wholeVectors {
		return min(width, total) // a width without limit would overflow a 32-bit coordinate
	}
	parts := (total-1)/width + 1
	return ((total-1)/parts/wholeVectors + 1) * wholeVectors
}

// stripsOf cuts r at the multiples of height, which is a power of two.
func stripsOf(r image.Rectangle, height int) iter.Seq[image.Rectangle] {
	return func(yield func(image.Rectangle) bool) {
		for strip := r; strip.Min.Y < r.Max.Y; strip.Min.Y = strip.Max.Y {
			strip.Max.Y = min(strip.Min.Y&-height+height, r.Max.Y)
			if !yield(strip) {
				return
			}
		}
	}
}

// withRows returns the columns of r in the rows [top, bottom).
func withRows(r image.Rectangle, top, bottom int) image.Rectangle {
	r.Min.Y = top
	r.Max.Y = bottom
	return r
}

// withColumns returns the rows of r in the columns [left, right).
func withColumns(r image.Rectangle, left, right int) image.Rectangle {
	r.Min.X = left
	r.Max.X = right
	return r
}

// Around returns the parts of outer that lie above, below, left and right of inner, which is within it or empty.
func Around(outer, inner image.Rectangle) [4]image.Rectangle {
	if inner.Empty() {
		return [4]image.Rectangle{outer}
	}
	return [...]image.Rectangle{
		withRows(outer, outer.Min.Y, inner.Min.Y),
		withRows(outer, inner.Max.Y, outer.Max.Y),
		withColumns(inner, outer.Min.X, inner.Min.X),
		withColumns(inner, inner.Max.X, outer.Max.X),
	}
}
