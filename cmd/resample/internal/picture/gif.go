package picture

import (
	"image"
	"image/color"
	"image/draw"
	"image/gif"
	"io"
)

// encodeGIF writes m with its palette, or one made for it. A GIF's pixel is either
// clear or opaque: those less than half opaque become clear, and the rest are flattened.
func encodeGIF(w io.Writer, m image.Image, matte color.Color) error {
	if _, ok := m.(*image.Paletted); ok {
		return gif.Encode(w, m, nil)
	}
	flat, err := flatten(m, matte)
	if err != nil {
		return err
	}
	colours := 256
	translucent, hasAlpha := m.(*image.NRGBA)
	if hasAlpha = hasAlpha && !translucent.Opaque(); hasAlpha {
		colours--
	}
	out := image.NewPaletted(flat.Rect, choosePalette(flat, colours))
	draw.FloydSteinberg.Draw(out, out.Rect, flat, image.Point{})
	if hasAlpha {
		out.Palette = append(out.Palette, color.Transparent)
		for i := range out.Pix {
			if translucent.Pix[4*i+3] < 128 {
				out.Pix[i] = uint8(len(out.Palette) - 1)
			}
		}
	}
	return gif.Encode(w, out, nil)
}

// suitsGIF reports whether a palette is opaque, but for one clear entry at most.
func suitsGIF(palette color.Palette) bool {
	seenClear := false
	for _, c := range palette {
		_, _, _, a := c.RGBA()
		if a != 0xffff && (a != 0 || seenClear) {
			return false
		}
		seenClear = seenClear || a == 0
	}
	return true
}
