package tiff

import (
	"context"
	"errors"
	"image"

	"github.com/resample/resample/internal/container"
	"github.com/resample/resample/internal/jpeg/decoder"
)

// decodeJPEG returns the components of a block as they are stored: the
// directory says what they mean, whatever the JPEG's own markers say.
func (p *page) decodeJPEG(b block) (rowReader, error) {
	if b.samples == 2 || b.samples > 4 {
		return nil, container.Unsupportedf("JPEG compression of %d samples", b.samples)
	}
	header, err := decoder.ReadHeader(b.data)
	if err != nil {
		return nil, err
	}
	const widestUnit = 32 // a JPEG may be padded to whole units of coding
	if size := header.Size; size.X < b.Dx() || size.Y < b.shown.Y || size.X > b.Dx()+widestUnit || size.Y > b.Dy()+maxPadding {
		return nil, errors.New("a JPEG in it has the wrong size")
	}
	if len(header.Components) != b.samples {
		return nil, errors.New("a JPEG in it has the wrong number of components")
	}
	if err := p.spend(jpegWork(b.data, header.Size, b.samples)); err != nil {
		return nil, err
	}
	picture, err := decoder.Decode(context.Background(), b.data, decoder.Options{Tables: p.jpegTables})
	if err != nil {
		return nil, err
	}
	planes, err := picture.FullPlanes()
	return &components{planes: planes}, err
}

// components are the rows of a decoded JPEG.
type components struct {
	planes []*image.Gray
	y      int
}

func (c *components) ReadRow(row []byte) error {
	n := len(c.planes)
	for i, plane := range c.planes {
		copyEvery(row[i:], n, plane.Pix[c.y*plane.Stride:], 1, len(row)/n)
	}
	c.y++
	return nil
}
