package photo

import (
	"bytes"
	"errors"
	"image"
	"image/color"
	"image/draw"
	_ "image/gif" // for image.Decode
	"slices"
)

// decodeOther decodes any format but JPEG.
func (f *File) decodeOther() (m image.Image, err error) {
	if f.format == "webp" {
		m, err = decodeWebP(f.data)
	} else {
		m, _, err = image.Decode(bytes.NewReader(f.data))
	}
	if err != nil {
		return nil, err
	}
	return onCanvas(m, image.Rectangle{Max: f.stored})
}

var errOutside = errors.New("a frame lies outside the canvas")

// onCanvas puts a frame that covers only part of an animation in its place, with transparency around it.
func onCanvas(frame image.Image, r image.Rectangle) (image.Image, error) {
	place := frame.Bounds()
	if place == r {
		return frame, nil
	}
	if !place.In(r) {
		return nil, errOutside
	}
	if m, ok := frame.(*image.Paletted); ok {
		if palette, index := withTransparency(m.Palette); index < 256 {
			canvas := &image.Paletted{Pix: bytes.Repeat([]byte{byte(index)}, r.Dx()*r.Dy()), Stride: r.Dx(), Rect: r, Palette: palette}
			for y := place.Min.Y; y < place.Max.Y && !place.Empty(); y++ {
				copy(canvas.Pix[canvas.PixOffset(place.Min.X, y):], m.Pix[m.PixOffset(place.Min.X, y):][:place.Dx()])
			}
			return canvas, nil
		}
	}
	canvas := image.NewNRGBA(r)
	draw.Draw(canvas, place, frame, place.Min, draw.Src)
	return canvas, nil
}

func withTransparency(p color.Palette) (_ color.Palette, index int) {
	index = slices.IndexFunc(p, func(c color.Color) bool { return color.RGBA64Model.Convert(c) == color.RGBA64{} })
	if index < 0 {
		return append(slices.Clip(p), color.Transparent), len(p)
	}
	return p, index
}
