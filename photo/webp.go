package photo

import (
	"bytes"
	"image"
	"image/draw"
	"math"

	"golang.org/x/image/webp"

	"github.com/resample/resample/internal/container"
)

// decodeWebP is webp.Decode, but it also reads the first frame of an
// animation, as gif.Decode does, and its colours are right.
func decodeWebP(file []byte) (image.Image, error) {
	still, place := container.FirstWebPFrame(file)
	if still == nil {
		return decodeStillWebP(file)
	}
	// The canvas has passed the limit on pixels; the frame has not.
	canvas, err := webp.DecodeConfig(bytes.NewReader(file))
	if err != nil {
		return nil, err
	}
	if !place.In(image.Rect(0, 0, canvas.Width, canvas.Height)) {
		return nil, errOutside
	}
	m, err := decodeStillWebP(still)
	if err != nil {
		return nil, err
	}
	frame := image.NewNRGBA(place)
	draw.Draw(frame, place, m, image.Point{}, draw.Src)
	return frame, nil
}

func decodeStillWebP(file []byte) (image.Image, error) {
	m, err := webp.Decode(bytes.NewReader(file))
	switch m := m.(type) {
	case *image.YCbCr:
		toFullRange(m)
	case *image.NYCbCrA:
		toFullRange(&m.YCbCr)
	}
	return m, err
}

// toFullRange rescales lossy WebP's planes, which have luma from 16 to 235 and
// chroma from 16 to 240, to the 0 to 255 that image.YCbCr stands for.
func toFullRange(m *image.YCbCr) {
	stretch(m.Y, 16, 255.0/219, 0)
	stretch(m.Cb, 128, 255.0/224, 128)
	stretch(m.Cr, 128, 255.0/224, 128)
}

// stretch multiplies each sample's distance from the level from by gain, and
// measures it from the level to.
func stretch(plane []uint8, from, gain, to float64) {
	var table [256]uint8
	for v := range table {
		table[v] = uint8(min(255, max(0, to+math.Round((float64(v)-from)*gain))))
	}
	for i, v := range plane {
		plane[i] = table[v]
	}
}
