package picture

import (
	"image"
	"image/png"
	"io"

	"github.com/resample/resample/internal/container"
)

func encodePNG(w io.Writer, m image.Image, l layout, tags container.Tags) error {
	depth := 0
	if l.gray && l.alpha {
		m, depth = packGrayAlpha(m)
	}
	edit := func(header []byte) []byte { return container.PNGHeader(header, tags, depth) }
	return png.Encode(&headEditor{w: w, size: container.PNGHeaderSize, edit: edit}, m)
}

// packGrayAlpha gets round image/png having no gray with alpha. PNG filters
// see only how many bytes a pixel has, so it packs gray and alpha into a type
// with as many, and returns the depth that the header must then declare.
func packGrayAlpha(m image.Image) (packed image.Image, depth int) {
	switch m := m.(type) {
	case *image.NRGBA:
		return &image.Gray16{Pix: lastHalves(m.Pix, 4), Stride: m.Stride / 2, Rect: m.Rect}, 8
	case *image.NRGBA64:
		return fourBytes{&image.NRGBA{Pix: lastHalves(m.Pix, 8), Stride: m.Stride / 2, Rect: m.Rect}}, 16
	}
	return m, 0
}

// lastHalves returns the blue and alpha of pixels that have size bytes each.
func lastHalves(pix []uint8, size int) []uint8 {
	out := make([]uint8, 0, len(pix)/2)
	for ; len(pix) >= size; pix = pix[size:] {
		out = append(out, pix[size/2:size]...)
	}
	return out
}

// fourBytes stops the encoder from dropping a fourth byte that is always 0xff.
type fourBytes struct{ *image.NRGBA }

func (fourBytes) Opaque() bool { return false }
