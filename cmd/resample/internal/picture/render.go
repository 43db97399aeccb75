package picture

import (
	"context"
	"errors"
	"image"
	"image/color"
	"slices"

	"github.com/resample/resample"
	"github.com/resample/resample/internal/container"
)

// A Canvas describes what a plan makes of a picture.
type Canvas struct {
	Size     image.Point // once it is upright
	Turn     Turn        // what the plan leaves undone to get it so
	Backdrop color.Color // the colour that may show beside the picture, or nil if none can
	Picks    bool        // each pixel is one of the picture's or the backdrop, and never a blend
}

// bandPixels is about how many are made before they are turned: enough to share
// among cores, and few beside a photograph.
const bandPixels = 1 << 20

// Render runs plan from p's stored image onto an upright one that loses nothing of it.
func (p Picture) Render(plan *resample.Plan, c Canvas) (image.Image, error) {
	src, l := p.Image, layoutOf(p.Image)
	if c.Backdrop != nil {
		_, _, _, a := c.Backdrop.RGBA()
		l.alpha = l.alpha || a != 0xffff
		l.gray = l.gray && isGray(c.Backdrop)
	}
	// No format lets a gray profile describe a palette.
	if m, ok := src.(*image.Paletted); ok && c.Picks && p.Profile.Space() != container.Gray {
		if extended, _, ok := withColour(*m, c.Backdrop); ok {
			src, l.palette = extended, extended.Palette
		}
	}
	dst := l.blank(c.Size)
	if c.Turn == (Turn{}) {
		return dst, plan.Run(context.Background(), dst, src)
	}
	stored := c.Turn.Size(c.Size)
	rows := min(stored.Y, max(64, bandPixels/stored.X))
	pix := make([]byte, l.pixelSize()*stored.X*rows)
	for y := 0; y < stored.Y; y += rows {
		band := l.over(pix, image.Rect(0, y, stored.X, min(y+rows, stored.Y)))
		if err := plan.Run(context.Background(), band, src); err != nil {
			return nil, err
		}
		if err := c.Turn.copy(dst, band); err != nil {
			return nil, err
		}
	}
	return dst, nil
}

// withColour returns m with c in its palette, if there is room, and its index
// there. A nil c needs none.
func withColour(m image.Paletted, c color.Color) (extended *image.Paletted, index int, ok bool) {
	if c == nil {
		return &m, 0, true
	}
	exact := color.RGBA64Model.Convert
	index = slices.IndexFunc(m.Palette, func(entry color.Color) bool { return exact(entry) == exact(c) })
	if index < 0 {
		index, m.Palette = len(m.Palette), append(slices.Clip(m.Palette), c)
	}
	return &m, index, index < 256
}

// storedPlanes returns the bounds of planes that turn into upright ones of the
// given size. Where a flipped side is odd, its half cell of chroma must come first.
func storedPlanes(turn Turn, size image.Point) image.Rectangle {
	stored := image.Rectangle{Max: turn.Size(size)}
	if turn.FlipX {
		stored = stored.Add(image.Pt(stored.Dx()%2, 0))
	}
	if turn.FlipY {
		stored = stored.Add(image.Pt(0, stored.Dy()%2))
	}
	return stored
}

// WarpsByPlanes reports whether MakePlanes suits a warp: chroma keeps its scale, and the result starts at the origin.
func WarpsByPlanes(src *image.YCbCr, turn Turn, size image.Point) bool {
	return src.SubsampleRatio == image.YCbCrSubsampleRatio420 && storedPlanes(turn, size).Min == image.Point{}
}

// MakePlanes returns the upright planes that a JPEG stores, so that RGB is never
// visited. paint fills them as they are before the turn.
func MakePlanes(turn Turn, size image.Point, paint func(dst *image.YCbCr) error) (image.Image, error) {
	m := image.NewYCbCr(storedPlanes(turn, size), image.YCbCrSubsampleRatio420)
	if err := paint(m); err != nil || turn == (Turn{}) {
		return m, err
	}
	dst := image.NewYCbCr(image.Rectangle{Max: size}, m.SubsampleRatio)
	plane := func(pix []byte, stride int) *image.Gray {
		return &image.Gray{Pix: pix, Stride: stride, Rect: image.Rect(0, 0, stride, len(pix)/stride)}
	}
	return dst, errors.Join(
		turn.copy(plane(dst.Y, dst.YStride), plane(m.Y, m.YStride)),
		turn.copy(plane(dst.Cb, dst.CStride), plane(m.Cb, m.CStride)),
		turn.copy(plane(dst.Cr, dst.CStride), plane(m.Cr, m.CStride)))
}
