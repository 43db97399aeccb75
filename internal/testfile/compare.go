package testfile

import (
	"fmt"
	"image"
	"image/color"
)

// Compare returns an error unless m has the size w×h, and premultiplied colours
// within so many 8-bit levels of those that want gives.
func Compare(m image.Image, w, h int, want func(x, y int) color.Color, levels float64) error {
	if m.Bounds() != image.Rect(0, 0, w, h) {
		return fmt.Errorf("the bounds are %v, want %dx%d", m.Bounds(), w, h)
	}
	for i := range w * h {
		if err := ComparePixel(m, i%w, i/w, want(i%w, i/w), levels); err != nil {
			return err
		}
	}
	return nil
}

// ComparePixel is Compare for one pixel.
func ComparePixel(m image.Image, x, y int, want color.Color, levels float64) error {
	a, b := color.RGBA64Model.Convert(m.At(x, y)).(color.RGBA64), color.RGBA64Model.Convert(want).(color.RGBA64)
	apart := func(a, b uint16) float64 { return float64(max(a, b)-min(a, b)) / 257 }
	if !image.Pt(x, y).In(m.Bounds()) || max(apart(a.R, b.R), apart(a.G, b.G), apart(a.B, b.B), apart(a.A, b.A)) > levels {
		return fmt.Errorf("pixel (%d,%d) is %v, want %v within %v", x, y, m.At(x, y), want, levels)
	}
	return nil
}
