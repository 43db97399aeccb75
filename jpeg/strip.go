package jpeg

import (
	"context"
	"image"

	"github.com/resample/resample"
	"github.com/resample/resample/internal/jpeg/dct"
	"github.com/resample/resample/internal/row"
	"github.com/resample/resample/kernels"
)

// stripRows is a whole number of MCUs.
const stripRows = 16

// A strip is a few rows of the source, as the components of the file. Each is whole groups of blocks wide.
type strip struct {
	source image.Image
	plan   *resample.Plan
	size   image.Point // of the picture
	cell   int         // the side of a cell of chroma, in pixels; also the blocks of luma on a side of an MCU

	memory []byte
	planes []plane
	gray   image.Gray
	colour image.YCbCr
}

type plane struct {
	pix    []byte
	stride int
	cell   int
}

func ceilDiv(a, b int) int { return (a + b - 1) / b }

func (s *strip) start(m image.Image, fullChroma bool) (err error) {
	s.source, s.size, s.cell = m, m.Bounds().Size(), 2
	components, kernel, ratio := 3, kernels.Nearest, image.YCbCrSubsampleRatio420
	switch m.(type) {
	case *image.Gray:
		components = 1
	case *image.YCbCr:
		kernel = kernels.Box // planes of the right subsampling are copied, and others averaged
	}
	if components == 1 || fullChroma {
		s.cell, ratio = 1, image.YCbCrSubsampleRatio444
	}
	run := 8 * dct.Lanes * s.cell
	stride := ceilDiv(s.size.X, run) * run
	memory := row.Grow(&s.memory, components*stripRows*stride)
	s.planes = append(s.planes[:0], plane{memory, stride, 1})
	for i := 1; i < components; i++ {
		s.planes = append(s.planes, plane{memory[i*stripRows*stride:], stride / s.cell, s.cell})
	}
	s.gray = image.Gray{Pix: memory, Stride: stride}
	if components > 1 {
		s.colour = image.YCbCr{Y: memory, Cb: s.planes[1].pix, Cr: s.planes[2].pix, YStride: stride, CStride: stride / s.cell, SubsampleRatio: ratio}
	}
	s.plan, err = resample.PlanResize(image.Rectangle{Max: s.size}, m.Bounds(), &resample.Options{Kernel: kernel})
	return err
}

// load fills the strip from row y on.
func (s *strip) load(y int) error {
	r := image.Rect(0, y, s.size.X, min(y+stripRows, s.size.Y))
	s.gray.Rect, s.colour.Rect = r, r
	var dst image.Image = &s.colour
	if len(s.planes) == 1 {
		dst = &s.gray
	}
	if err := s.plan.Run(context.Background(), dst, s.source); err != nil {
		return err
	}
	for _, p := range s.planes {
		p.extend(ceilDiv(r.Dx(), p.cell), ceilDiv(r.Dy(), p.cell))
	}
	return nil
}

// extend repeats the last column and the last row up to a whole block, which costs the fewest bits (A.2.4).
func (p plane) extend(width, height int) {
	for y := 0; y < height && width%8 != 0; y++ {
		samples := p.pix[y*p.stride:]
		for x := width; x%8 != 0; x++ {
			samples[x] = samples[width-1]
		}
	}
	for y := height; y%8 != 0; y++ {
		copy(p.pix[y*p.stride:][:p.stride], p.pix[(height-1)*p.stride:])
	}
}
