package pixel

import (
	"image"

	"github.com/resample/resample/internal/row"
)

// This file turns YCbCr into the very RGB that libjpeg-turbo makes of the same planes.

// libjpegMatrix has the factors of package color, but rounds to nearest.
var libjpegMatrix = colorMatrix(1<<16, row.RedOfCr, row.GreenOfCb, row.GreenOfCr, row.BlueOfCb, 16, 0, 1<<15)

// interpolates reports whether libjpeg weighs the two nearest of so many cells across by ¾ and ¼, and does not repeat one.
func interpolates(cell image.Point, across int) bool {
	return cell == image.Pt(1, 2) || cell.X == 2 && cell.Y <= 2 && across > 2
}

// UpsampleLikeLibjpeg fills dst from src, which has a sample for each cell of dst. Both start at the origin.
func UpsampleLikeLibjpeg(ops *row.Ops, dst, src *image.Gray, cell image.Point) {
	var u upsampler
	size, cells := dst.Rect.Size(), Cells(dst.Rect, cell)
	plane, repeat := subsampled{Plane{src.Pix, src.Stride}, cells, cell}, row.NewShuffle(1, make([]uint8, cell.X)...)
	for y := range size.Y {
		var line []uint8
		if interpolates(cell, cells.Dx()) {
			line = u.upsample(ops, &u.cb, plane, 0, y, size.X)
		} else {
			line = row.Grow(&u.cb, cells.Dx()*cell.X)
			ops.Shuffle(line, plane.line(y/cell.Y), repeat)
		}
		copy(dst.Pix[y*dst.Stride:][:size.X], line)
	}
}

// ConvertLikeLibjpeg fills dst from src, which has the same bounds.
func ConvertLikeLibjpeg(ops *row.Ops, dst *image.RGBA, src *image.YCbCr) error {
	var (
		m Image
		u upsampler
	)
	if err := m.Describe(src); err != nil {
		return err
	}
	for y := m.Rect.Min.Y; y < m.Rect.Max.Y; y++ {
		for x := m.Rect.Min.X; x < m.Rect.Max.X; x += piece {
			u.convert(ops, &m, dst.Pix[dst.PixOffset(x, y):][:4*min(piece, m.Rect.Max.X-x)], x, y)
		}
	}
	return nil
}

// A subsampled plane has a sample for each of some cells.
type subsampled struct {
	Plane
	cells image.Rectangle
	cell  image.Point // the pixels in one
}

// line returns a row of cells, or the nearest that there is.
func (s subsampled) line(y int) []uint8 {
	return s.Pix[min(max(y-s.cells.Min.Y, 0), s.cells.Dy()-1)*s.Stride:][:s.cells.Dx()]
}

// An upsampler holds the scratch for a row.
type upsampler struct{ near, far, cb, cr []uint8 }

var evenBytes = row.NewShuffle(2, 0)

// convert is Image.convertPlanes with libjpeg's arithmetic.
func (u *upsampler) convert(ops *row.Ops, m *Image, dst []uint8, x, y int) {
	n, cells := len(dst)/4, Cells(m.Rect, m.Sub)
	uneven := min(m.Rect.Min.X, m.Rect.Min.Y) < 0 // no file has the cells left of zero and above it
	if uneven || !interpolates(m.Sub, cells.Dx()) {
		m.convertPlanes(ops, dst, x, y, libjpegMatrix)
		return
	}
	cb := u.upsample(ops, &u.cb, subsampled{m.Cb, cells, m.Sub}, x, y, n)
	cr := u.upsample(ops, &u.cr, subsampled{m.Cr, cells, m.Sub}, x, y, n)
	ops.FromPlanes(dst, m.From(x, y), cb, cr, m.alphaFrom(x, y), libjpegMatrix, row.Subsampling{LumaAhead: rowsAhead * m.Stride})
}

// upsample returns the samples of n pixels from (x, y) on, which lie in out.
// Ties go up and down by turns, so that they add no tint.
func (u *upsampler) upsample(ops *row.Ops, out *[]uint8, s subsampled, x, y, n int) []uint8 {
	near := s.line(y / s.cell.Y)
	far, evenBias, oddBias := near, 4, 8
	if s.cell.Y == 2 {
		far, evenBias, oddBias = s.line(y/2+y%2*2-1), 8, 7
	}
	if s.cell.X == 1 { // each sample is made twice, and kept once
		first, bias := x-s.cells.Min.X, 4+y%2*4
		ops.DoubleChroma(row.Grow(&u.near, 2*n), near[first:], far[first:], 0, bias, bias)
		ops.Shuffle(row.Grow(out, n), u.near, evenBytes)
		return *out
	}
	first, end := x/2-s.cells.Min.X, (x+n+1)/2-s.cells.Min.X
	near, far = withNeighbours(&u.near, near, first, end), withNeighbours(&u.far, far, first, end)
	ops.DoubleChroma(row.Grow(out, 2*(end-first)), near, far, 1, evenBias, oddBias)
	return (*out)[x%2:]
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
