package pixel

import (
	"bytes"
	"fmt"
	"image"
	"image/color"
	"math"
	"slices"

	"github.com/resample/resample/internal/row"
)

var subsampling = [...]image.Point{
	image.YCbCrSubsampleRatio444: {1, 1},
	image.YCbCrSubsampleRatio422: {2, 1},
	image.YCbCrSubsampleRatio420: {2, 2},
	image.YCbCrSubsampleRatio440: {1, 2},
	image.YCbCrSubsampleRatio411: {4, 1},
	image.YCbCrSubsampleRatio410: {4, 2},
}

// CellOf returns the pixels that share a sample of chroma, or zero for an unknown ratio.
func CellOf(ratio image.YCbCrSubsampleRatio) image.Point {
	if uint(ratio) >= uint(len(subsampling)) {
		return image.Point{}
	}
	return subsampling[ratio]
}

// RatioOf is the inverse of CellOf, if package image has such cells.
func RatioOf(cell image.Point) (_ image.YCbCrSubsampleRatio, ok bool) {
	i := slices.Index(subsampling[:], cell)
	return image.YCbCrSubsampleRatio(i), i >= 0
}

func (m *Image) describeYCbCr(i *image.YCbCr) error {
	cell := CellOf(i.SubsampleRatio)
	if cell == (image.Point{}) {
		return fmt.Errorf("%w: unknown subsample ratio %d", ErrLayout, i.SubsampleRatio)
	}
	m.Format, m.Rect, m.Sub = Format{Kind: YCbCr, Layout: RGBA, Depth: 1}, i.Rect, cell
	m.Plane, m.Cb, m.Cr = Plane{i.Y, i.YStride}, Plane{i.Cb, i.CStride}, Plane{i.Cr, i.CStride}
	if err := m.check("Y", m.Rect, 1); err != nil {
		return err
	}
	cells := Cells(m.Rect, m.Sub)
	if err := m.Cb.check("Cb", cells, 1); err != nil {
		return err
	}
	return m.Cr.check("Cr", cells, 1)
}

// Cells returns the chroma cells that the pixels of r use. As in package image
// the division truncates, so cell 0 is wider than the others.
func Cells(r image.Rectangle, sub image.Point) image.Rectangle {
	if r.Empty() {
		return image.Rectangle{}
	}
	return image.Rectangle{
		Min: image.Pt(r.Min.X/sub.X, r.Min.Y/sub.Y),
		Max: image.Pt((r.Max.X-1)/sub.X+1, (r.Max.Y-1)/sub.Y+1),
	}
}

// Under returns the pixels that use the given cells.
func Under(cells image.Rectangle, sub image.Point) image.Rectangle {
	first := func(cell, k int) int {
		if cell <= 0 {
			return cell*k - (k - 1)
		}
		return cell * k
	}
	return image.Rect(first(cells.Min.X, sub.X), first(cells.Min.Y, sub.Y), first(cells.Max.X, sub.X), first(cells.Max.Y, sub.Y))
}

// Component sets m to plane i (Y, Cb, Cr) of a YCbCr image, as a gray image.
func (m *Image) Component(of *Image, i int) {
	*m = Image{Format: Format{Layout: Gray, Depth: 1}, Plane: [...]Plane{of.Plane, of.Cb, of.Cr}[i], Rect: of.Rect}
	if i > 0 {
		m.Rect = Cells(of.Rect, of.Sub)
	}
}

// OfPlane returns the gray that stands for c in plane i. Unless it keeps its alpha, it lies over black.
func (c Color) OfPlane(i int, keepsAlpha bool) Color {
	alpha := uint32(math.MaxUint16)
	if keepsAlpha {
		alpha = uint32(c[3])
	}
	level := func(v uint16) uint8 { return uint8(min(uint32(v)*math.MaxUint16/max(alpha, 1), math.MaxUint16) >> 8) }
	y, cb, cr := color.RGBToYCbCr(level(c[0]), level(c[1]), level(c[2]))
	v := uint16(uint32([...]uint8{y, cb, cr}[i]) * alpha / math.MaxUint8)
	return Color{v, v, v, uint16(alpha)}
}

func colorMatrix(luma, redCr, greenCb, greenCr, blueCb, bits, fraction, round int32) *row.ColorMatrix {
	zero := int32(128) << fraction
	return &row.ColorMatrix{
		row.Luma: luma, row.RedCr: redCr, row.GreenCb: greenCb, row.GreenCr: greenCr, row.BlueCb: blueCb,
		row.RedBias:     round - zero*redCr,
		row.GreenBias:   round - zero*(greenCb+greenCr),
		row.BlueBias:    round - zero*blueCb,
		row.MatrixShift: bits + fraction,
	}
}

var (
	// storedMatrix gives exactly the colours of color.YCbCrToRGB.
	storedMatrix = colorMatrix(0x10101, row.RedOfCr, row.GreenOfCb, row.GreenOfCr, row.BlueOfCb, 16, 0, 0)

	// filteredMatrix is JFIF's, rounded to nearest, with room for overshoot.
	filteredMatrix = colorMatrix(1<<14, 22970, -5638, -11700, 29032, 14, row.WideBits, 1<<(14+row.WideBits-1))
)

// WritePlanes stores a row of planes that have been resized, from (x, y) on.
func (w *Writer) WritePlanes(luma, cb, cr []int16, x, y int) {
	if w.store == StoreRGBA {
		w.ops.YCbCr(w.from(x, y)[:4*len(luma)], luma, cb, cr, filteredMatrix)
		return
	}
	w.ops.YCbCr(row.Grow(&w.bytes, 4*len(luma)), luma, cb, cr, filteredMatrix)
	w.WriteBytes(w.bytes, x, y)
}

// WriteFloatPlanes is WritePlanes for floats. The destination's layout is RGB or RGBA.
func (w *Writer) WriteFloatPlanes(luma, cb, cr []float32, x, y int) {
	n := 4 * len(luma)
	v := row.Grow(&w.old, n+Slack)[:n]
	w.ops.FloatYCbCr(v, luma, cb, cr)
	if w.layout == RGB {
		v = reduce(w.ops, &w.reduced, v, RGB)
	}
	w.WriteFloats(v, x, y)
}

// noAlpha stands in for the alpha plane of a piece.
var noAlpha = bytes.Repeat([]uint8{0xff}, piece)

// alphaFrom returns the alpha of at most a piece of pixels from (x, y) on.
func (m *Image) alphaFrom(x, y int) []uint8 {
	if m.A.Pix == nil {
		return noAlpha
	}
	return m.A.Pix[(y-m.Rect.Min.Y)*m.A.Stride+x-m.Rect.Min.X:]
}

// convertPlanes sets dst to at most piece pixels of m from (x, y) on, straight if there is alpha.
func (m *Image) convertPlanes(ops *row.Ops, dst []uint8, x, y int, matrix *row.ColorMatrix) {
	// Division truncates, so cells fall in other places left of zero.
	if left := -4 * x; left > 0 && left < len(dst) {
		m.convertPlanes(ops, dst[left:], 0, y, matrix)
		dst = dst[:left]
	}
	k := m.Sub.X
	s := row.Subsampling{Shift: k / 2, Phase: x % k, LumaAhead: rowsAhead * m.Stride, ChromaAhead: rowsAhead / m.Sub.Y * m.Cb.Stride}
	if x < 0 {
		s.Phase += k - 1
	}
	cell := (y/m.Sub.Y-m.Rect.Min.Y/m.Sub.Y)*m.Cb.Stride + x/k - m.Rect.Min.X/k
	ops.FromPlanes(dst, m.From(x, y), m.Cb.Pix[cell:], m.Cr.Pix[cell:], m.alphaFrom(x, y), matrix, s)
}

// convertCells is convertPlanes for each row of r, if that is whole chroma cells across.
// It prefetches the pixels that are ahead by the given step.
func (m *Image) convertCells(ops *row.Ops, dst []uint8, stride int, r image.Rectangle, ahead image.Point) bool {
	k, width := m.Sub.X, r.Dx()
	if min(r.Min.X, r.Min.Y) < 0 || r.Min.X%k != 0 || width > piece || m.A.Pix != nil {
		return false
	}
	s := row.Subsampling{Shift: k / 2, LumaAhead: ahead.Y*m.Stride + ahead.X, ChromaAhead: ahead.Y/m.Sub.Y*m.Cb.Stride + ahead.X/k}
	luma, first := m.From(r.Min.X, r.Min.Y), r.Min.X/k-m.Rect.Min.X/k-m.Rect.Min.Y/m.Sub.Y*m.Cb.Stride
	for j := range r.Dy() {
		cell := first + (r.Min.Y+j)>>(m.Sub.Y/2)*m.Cb.Stride
		ops.FromPlanes(dst[j*stride:][:4*width], luma[j*m.Stride:], m.Cb.Pix[cell:], m.Cr.Pix[cell:], noAlpha, storedMatrix, s)
	}
	return true
}
