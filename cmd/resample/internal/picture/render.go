package picture

import (
	"context"
	"image"
	"image/color"
	"slices"

	"github.com/resample/resample"
	"github.com/resample/resample/internal/container"
)

// A Canvas describes what a plan makes of a picture.
type Canvas struct {
	Size     image.Point
	Backdrop color.Color // the colour that may show beside the picture, or nil if none can
	Picks    bool        // each pixel is one of the picture's or the backdrop, and never a blend
}

// Render runs plan from p's image onto one that loses nothing of it.
func (p Picture) Render(plan *resample.Plan, c Canvas) (image.Image, error) {
	src, l := p.Image, layoutOf(p.Image)
	if c.Backdrop != nil {
		_, _, _, a := c.Backdrop.RGBA()
		l.alpha = l.alpha || a != 0xffff
		l.gray = l.gray && isGray(c.Backdrop)
	}
	// No format lets a gray profile describe a palette.
	if m, ok := src.(*image.Paletted); ok && c.Picks && p.Profile.Space() != container.Gray {
		if extended, ok := withColour(*m, c.Backdrop); ok {
			src, l.palette = extended, extended.Palette
		}
	}
	dst := l.blank(c.Size)
	return dst, plan.Run(context.Background(), dst, src)
}

// withColour returns m with c in its palette, if there is room. A nil c needs none.
func withColour(m image.Paletted, c color.Color) (extended *image.Paletted, ok bool) {
	exact := color.RGBA64Model.Convert
	if c != nil && !slices.ContainsFunc(m.Palette, func(entry color.Color) bool { return exact(entry) == exact(c) }) {
		m.Palette = append(slices.Clip(m.Palette), c)
	}
	return &m, len(m.Palette) <= 256
}
