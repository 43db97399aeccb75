package pixel

import (
	"fmt"
	"image"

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

func (m *Image) describeYCbCr(i *image.YCbCr) error {
	if uint(i.SubsampleRatio) >= uint(len(subsampling)) {
		return fmt.Errorf("%w: unknown subsample ratio %d", ErrLayout, i.SubsampleRatio)
	}
	m.Format, m.Rect, m.Sub = Format{Kind: YCbCr, Layout: RGBA, Depth: 1}, i.Rect, subsampling[i.SubsampleRatio]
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

func colorMatrix(luma, redCr, greenCb, greenCr, blueCb, bits, round int32) *row.ColorMatrix {
	const zero = 128 << row.WideBits
	return &row.ColorMatrix{
		row.Luma: luma, row.RedCr: redCr, row.GreenCb: greenCb, row.GreenCr: greenCr, row.BlueCb: blueCb,
		row.RedBias:     round - zero*redCr,
		row.GreenBias:   round - zero*(greenCb+greenCr),
		row.BlueBias:    round - zero*blueCb,
		row.MatrixShift: bits + row.WideBits,
	}
}

var (
	// storedMatrix gives exactly the colours of color.YCbCrToRGB.
	storedMatrix = colorMatrix(0x10101, 91881, -22554, -46802, 116130, 16, 0)

	// filteredMatrix is JFIF's, rounded to nearest, with room for overshoot.
	filteredMatrix = colorMatrix(1<<14, 22970, -5638, -11700, 29032, 14, 1<<(14+row.WideBits-1))

	repeats = [...]*row.Shuffle{2: row.NewShuffle(1, 0, 0), 4: row.NewShuffle(1, 0, 0, 0, 0)}
)

// A Converter turns YCbCr into RGBA bytes, straight if there is alpha.
type Converter struct {
	planes   [4][]int16
	opaque   []int16
	repeated []uint8
}

func (c *Converter) opaqueRow(n int) []int16 {
	if len(c.opaque) < n {
		for i := range row.Grow(&c.opaque, n) {
			c.opaque[i] = 255 << row.WideBits
		}
	}
	return c.opaque
}

// Filtered converts rows of planes that have been resized.
func (c *Converter) Filtered(ops *row.Ops, dst []uint8, y, cb, cr []int16) {
	ops.YCbCr(dst, y, cb, cr, c.opaqueRow(len(dst)/4), filteredMatrix)
}

// stored converts the pixels of m from (x, y) on.
func (c *Converter) stored(ops *row.Ops, dst []uint8, m *Image, x, y int) {
	n := len(dst) / 4
	widen := func(plane int, src []uint8) []int16 {
		wide := row.Grow(&c.planes[plane], n)
		ops.Widen(wide, src)
		return wide
	}
	alpha := c.opaqueRow(n)
	if m.A.Pix != nil {
		alpha = widen(3, m.A.Pix[(y-m.Rect.Min.Y)*m.A.Stride+x-m.Rect.Min.X:])
	}
	luma := widen(0, m.From(x, y))
	cb := widen(1, c.chroma(ops, m, &m.Cb, x, y, n))
	cr := widen(2, c.chroma(ops, m, &m.Cr, x, y, n))
	ops.YCbCr(dst, luma, cb, cr, alpha, storedMatrix)
}

// chroma returns a sample of p for each of the n pixels from (x, y) on.
func (c *Converter) chroma(ops *row.Ops, m *Image, p *Plane, x, y, n int) []uint8 {
	k, first := m.Sub.X, m.Rect.Min.X/m.Sub.X
	cells := p.Pix[(y/m.Sub.Y-m.Rect.Min.Y/m.Sub.Y)*p.Stride:]
	if k == 1 {
		return cells[x-first:]
	}
	out := row.Grow(&c.repeated, n+2*k)
	// Left of zero a cell ends at a multiple of k, instead of starting there.
	done := min(max(-x, 0), n)
	if done > 0 {
		skip := k - 1 + x%k
		ops.Shuffle(out[:(skip+done+k-1)/k*k], cells[x/k-first:], repeats[k])
		copy(out, out[skip:skip+done])
	}
	if done == n {
		return out
	}
	x += done
	skip := x % k // 0 if any pixel lay left of zero
	ops.Shuffle(out[done:][:(skip+n-done+k-1)/k*k], cells[x/k-first:], repeats[k])
	return out[skip:]
}
