package pixel

import (
	"image"

	"github.com/resample/resample/internal/row"
)

// This file turns YCbCr into the very RGB that libjpeg-turbo makes of the same planes.

// libjpegMatrix has the factors of package color, but rounds to nearest.
var libjpegMatrix = colorMatrix(1<<16, row.RedOfCr, row.GreenOfCb, row.GreenOfCr, row.BlueOfCb, 16, 0, 1<<15)

// interpolates reports whether libjpeg weighs the two nearest cells by ¾ and ¼, and does not repeat one.
// No file has the uneven cells left of zero and above it.
func (m *Image) interpolates() bool {
	halved := m.Sub == image.Pt(1, 2) || m.Sub.X == 2 && Cells(m.Rect, m.Sub).Dx() > 2
	return halved && min(m.Rect.Min.X, m.Rect.Min.Y) >= 0
}

// An upsampler holds the scratch for that.
type upsampler struct {
	padded  [2][]uint8
	doubled [2][]uint8
}

var evenBytes = row.NewShuffle(2, 0)

// convert is Image.convertPlanes with libjpeg's arithmetic.
func (u *upsampler) convert(ops *row.Ops, m *Image, dst []uint8, x, y int) {
	if !m.interpolates() {
		m.convertPlanes(ops, dst, x, y, libjpegMatrix)
		return
	}
	n := len(dst) / 4
	cb, cr := u.upsample(ops, m, 0, x, y, n), u.upsample(ops, m, 1, x, y, n)
	ops.FromPlanes(dst, m.From(x, y), cb, cr, m.alphaFrom(x, y), libjpegMatrix, row.Subsampling{LumaAhead: rowsAhead * m.Stride})
}

// upsample returns Cb (0) or Cr (1) for n pixels from (x, y) on. Ties go up and down by turns, so that they add no tint.
func (u *upsampler) upsample(ops *row.Ops, m *Image, which, x, y, n int) []uint8 {
	plane, cells := [...]*Plane{&m.Cb, &m.Cr}[which], Cells(m.Rect, m.Sub)
	line := func(cell int) []uint8 {
		return plane.Pix[min(max(cell-cells.Min.Y, 0), cells.Dy()-1)*plane.Stride:][:cells.Dx()]
	}
	near, far := line(y/m.Sub.Y), line(y/m.Sub.Y)
	evenBias, oddBias := 4, 8
	if m.Sub.Y == 2 {
		far = line(y/2 + y%2*2 - 1)
		evenBias, oddBias = 8, 7
	}
	if m.Sub.X == 1 { // each sample is made twice, and kept once
		first, bias := x-cells.Min.X, 4+y%2*4
		ops.DoubleChroma(row.Grow(&u.padded[0], 2*n), near[first:], far[first:], 0, bias, bias)
		ops.Shuffle(row.Grow(&u.doubled[which], n), u.padded[0], evenBytes)
		return u.doubled[which]
	}
	first, end := x/2-cells.Min.X, (x+n+1)/2-cells.Min.X
	near, far = withNeighbours(&u.padded[0], near, first, end), withNeighbours(&u.padded[1], far, first, end)
	ops.DoubleChroma(row.Grow(&u.doubled[which], 2*(end-first)), near, far, 1, evenBias, oddBias)
	return u.doubled[which][x%2:]
}

// withNeighbours returns line[first-1 : end+1]. Past either end of line, its outermost sample is repeated in scratch.
func withNeighbours(scratch *[]uint8, line []uint8, first, end int) []uint8 {
	if first > 0 && end < len(line) {
		return line[first-1 : end+1]
	}
	padded := row.Grow(scratch, end-first+2)
	copy(padded[1:], line[first:end])
	padded[0], padded[len(padded)-1] = line[max(first-1, 0)], line[min(end, len(line)-1)]
	return padded
}
