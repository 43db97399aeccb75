package tiff

import (
	"bytes"
	"errors"
	"image"
	"image/jpeg"

	"github.com/resample/resample"
	"github.com/resample/resample/internal/container"
	"github.com/resample/resample/kernels"
)

// decodeJPEG returns the components of a block as they are stored: the
// directory says what they mean, whatever the JPEG's own markers say.
func (p *page) decodeJPEG(b block) (rowReader, error) {
	if b.samples == 2 || b.samples > 4 {
		return nil, container.Unsupportedf("JPEG compression of %d samples", b.samples)
	}
	file := container.BareJPEG(p.jpegTables, b.data)
	config, err := jpeg.DecodeConfig(bytes.NewReader(file))
	if err != nil {
		return nil, container.ExplainJPEG(file, err)
	}
	const widestUnit = 32 // a JPEG may be padded to whole units of coding
	if config.Width < b.Dx() || config.Height < b.shown.Y || config.Width > b.Dx()+widestUnit || config.Height > b.Dy()+maxPadding {
		return nil, errors.New("a JPEG in it has the wrong size")
	}
	if err := p.spend(jpegWork(file, config, b.samples)); err != nil {
		return nil, err
	}
	m, err := jpeg.Decode(bytes.NewReader(file))
	if err != nil {
		return nil, container.ExplainJPEG(file, err)
	}
	var c components
	switch m := m.(type) {
	case *image.Gray:
		c = components{planes: [][]byte{m.Pix}, stride: m.Stride, step: 1}
	case *image.YCbCr:
		full := image.NewYCbCr(m.Rect, image.YCbCrSubsampleRatio444)
		err = resample.Resize(full, m, &resample.Options{Kernel: kernels.Bilinear})
		c = components{planes: [][]byte{full.Y, full.Cb, full.Cr}, stride: full.YStride, step: 1}
	case *image.CMYK:
		invert(m.Pix) // as the decoder did, for Adobe's files
		c = components{planes: [][]byte{m.Pix, m.Pix[1:], m.Pix[2:], m.Pix[3:]}, stride: m.Stride, step: 4}
	}
	if len(c.planes) != b.samples {
		return nil, errors.New("a JPEG in it has the wrong number of components")
	}
	return &c, err
}

// components are the rows of a decoded JPEG.
type components struct {
	planes       [][]byte
	stride, step int // from a sample to the one below, and to the one on its right
	y            int
}

func (c *components) ReadRow(row []byte) error {
	n := len(c.planes)
	for i, plane := range c.planes {
		copyEvery(row[i:], n, plane[c.y*c.stride:], c.step, len(row)/n)
	}
	c.y++
	return nil
}
