package methods

import (
	"bytes"
	"image"
	"image/color"
	"image/png"
	"math"
	"os"
	"path/filepath"

	"github.com/resample/resample"
	"github.com/resample/resample/internal/chart"
	"github.com/resample/resample/internal/reference"
)

const (
	columns    = 5
	panelWidth = 160
)

// WritePictures draws the pictures of methods.md in dir.
func WritePictures(trials []Trial, dir string) error {
	for name, paint := range map[string]func(Trial) (image.Image, error){
		"methods-sample.png": Trial.plot, "methods-enlarged.png": Trial.enlarged, "methods-turned.png": Trial.crop,
	} {
		var section chart.Section
		for _, t := range trials {
			m, err := paint(t)
			if err != nil {
				return err
			}
			section.Panels = append(section.Panels, chart.Panel{Label: t.String(), Image: m})
		}
		var file bytes.Buffer
		encoder := png.Encoder{CompressionLevel: png.BestCompression}
		if err := encoder.Encode(&file, chart.Sheet(columns, section)); err != nil {
			return err
		}
		if err := os.WriteFile(filepath.Join(dir, name), file.Bytes(), 0o666); err != nil {
			return err
		}
	}
	return nil
}

// plot draws the middle 3×3 cells of the review's sample in false colour.
func (m Method) plot() (image.Image, error) {
	const side = len(reference.ReviewSample)
	src := resample.NewBuffer[float32](image.Rect(0, 0, side, side), 1)
	for i := range src.Pix {
		src.Pix[i] = float32(reference.ReviewSample[i/side][i%side])
	}
	heights := resample.NewBuffer[float32](image.Rect(0, 0, panelWidth, panelWidth), 1)
	const first, zoom = 1.5, panelWidth / 3.0 // sample 1 is centred at 1½
	if err := m.warp(heights, src, resample.Compose(resample.Translation(-first, -first), resample.Scaling(zoom, zoom))); err != nil {
		return nil, err
	}
	plot := image.NewRGBA(heights.Rect)
	for i, v := range heights.Pix {
		plot.SetRGBA(i%panelWidth, i/panelWidth, falseColour(float64(v)))
	}
	return plot, nil
}

// falseColour rounds v to a hundredth, and gives it a hue from red at 0 to blue
// at 0.6. Below that range is black, and above it white.
func falseColour(v float64) color.RGBA {
	const hundredths = 60
	band := math.Round(100 * v)
	switch {
	case band < 0:
		return color.RGBA{0, 0, 0, 255}
	case band > hundredths:
		return color.RGBA{255, 255, 255, 255}
	}
	hue := 4 * band / hundredths // red, yellow, green, cyan and blue are 0 to 4
	primary := func(at float64) uint8 { return uint8(math.Round(255 * min(1, max(0, 2-math.Abs(hue-at))))) }
	return color.RGBA{primary(0), primary(2), primary(4), 255}
}

// enlarged draws a detail five times its size.
func (m Method) enlarged() (image.Image, error) {
	const zoom, w, h = 5, panelWidth / 5, 24
	dst := image.NewRGBA(image.Rect(0, 0, zoom*w, zoom*h))
	return dst, m.warp(dst, chart.Detail(w, h), resample.Scaling(zoom, zoom))
}

// crop cuts out the place where the star, the gratings, the square and the text meet.
func (t Trial) crop() (image.Image, error) {
	side := t.turned.Rect.Dx()
	corner := image.Pt(side*2/3-panelWidth/2, side/2-panelWidth/2)
	return t.turned.SubImage(image.Rect(0, 0, panelWidth, panelWidth).Add(corner)), nil
}
