package orient

import (
	"errors"
	"image"

	"github.com/resample/resample"
	"github.com/resample/resample/internal/pixel"
	"github.com/resample/resample/kernels"
)

// Upright returns m turned, in its own type, with bounds from (0, 0). Under the zero Turn it returns m itself.
// Subsampled chroma that would not lie on the cells of the result is first interpolated to 4:4:4.
func (t Turn) Upright(m image.Image) (image.Image, error) {
	if t == (Turn{}) {
		return m, nil
	}
	r := image.Rectangle{Max: t.Size(m.Bounds().Size())}
	var dst image.Image
	switch m := m.(type) {
	case *image.YCbCr:
		return t.uprightPlanes(m)
	case *image.NYCbCrA:
		planes, err := t.uprightPlanes(&m.YCbCr)
		if err != nil {
			return nil, err
		}
		alpha, err := t.uprightPlane(m.A, m.AStride, m.Rect.Size())
		return &image.NYCbCrA{YCbCr: *planes, A: alpha.Pix, AStride: alpha.Stride}, err
	case *image.Gray:
		dst = image.NewGray(r)
	case *image.Gray16:
		dst = image.NewGray16(r)
	case *image.Paletted:
		dst = image.NewPaletted(r, m.Palette)
	case *image.RGBA:
		dst = image.NewRGBA(r)
	case *image.NRGBA:
		dst = image.NewNRGBA(r)
	case *image.NRGBA64:
		dst = image.NewNRGBA64(r)
	case *image.CMYK:
		dst = image.NewCMYK(r)
	default:
		dst = image.NewRGBA64(r)
	}
	return dst, t.copy(dst, m)
}

func (t Turn) copy(dst, src image.Image) error {
	r := src.Bounds()
	m := resample.Compose(resample.Translation(-float64(r.Min.X), -float64(r.Min.Y)), t.Matrix(r.Size()))
	return resample.Warp(dst, src, resample.Affine(m), &resample.Options{Kernel: kernels.Nearest, Edge: resample.EdgeClamp})
}

// turnedRatio returns the subsampling of m once it is turned, if it has one and its first cell is then whole.
func (t Turn) turnedRatio(m *image.YCbCr) (_ image.YCbCrSubsampleRatio, ok bool) {
	cell, first := pixel.CellOf(m.SubsampleRatio), m.Rect.Min
	if t.FlipX {
		first.X = m.Rect.Max.X
	}
	if t.FlipY {
		first.Y = m.Rect.Max.Y
	}
	ratio, ok := pixel.RatioOf(t.Size(cell))
	return ratio, ok && first.X%cell.X == 0 && first.Y%cell.Y == 0 && min(m.Rect.Min.X, m.Rect.Min.Y) >= 0
}

func (t Turn) uprightPlanes(m *image.YCbCr) (*image.YCbCr, error) {
	ratio, ok := t.turnedRatio(m)
	if !ok {
		full := image.NewYCbCr(image.Rectangle{Max: m.Rect.Size()}, image.YCbCrSubsampleRatio444)
		if err := resample.Resize(full, m, &resample.Options{Kernel: kernels.Bilinear}); err != nil {
			return nil, err
		}
		m, ratio = full, full.SubsampleRatio
	}
	size, cell := m.Rect.Size(), pixel.CellOf(m.SubsampleRatio)
	chroma := image.Pt((size.X-1)/cell.X+1, (size.Y-1)/cell.Y+1)
	y, errY := t.uprightPlane(m.Y, m.YStride, size)
	cb, errCb := t.uprightPlane(m.Cb, m.CStride, chroma)
	cr, errCr := t.uprightPlane(m.Cr, m.CStride, chroma)
	return &image.YCbCr{Y: y.Pix, Cb: cb.Pix, Cr: cr.Pix, YStride: y.Stride, CStride: cb.Stride, SubsampleRatio: ratio, Rect: y.Rect},
		errors.Join(errY, errCb, errCr)
}

func (t Turn) uprightPlane(pix []byte, stride int, size image.Point) (*image.Gray, error) {
	dst := image.NewGray(image.Rectangle{Max: t.Size(size)})
	return dst, t.copy(dst, &image.Gray{Pix: pix, Stride: stride, Rect: image.Rectangle{Max: size}})
}
