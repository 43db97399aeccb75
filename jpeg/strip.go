package jpeg

import (
	"context"
	"image"

	"github.com/resample/resample"
	"github.com/resample/resample/internal/exact"
	"github.com/resample/resample/internal/jpeg/dct"
	"github.com/resample/resample/internal/row"
	"github.com/resample/resample/kernels"
)

// stripRows is a whole number of MCUs.
const stripRows = 16

// A strip is a few rows of the source, as the components of the file. Each is whole groups of blocks wide.
type strip struct {
	source image.Image
	ready  []plane        // its planes, if they are those of the file
	plan   *resample.Plan // or else their conversion
	size   image.Point    // of the picture
	cell   int            // the side of a cell of chroma, in pixels; also the blocks of luma on a side of an MCU

	memory    []byte
	planes    []plane
	converted image.YCbCr // the same memory, for the plan
}

type plane struct {
	pix    []byte
	stride int
	cell   int
}

func (s *strip) start(m image.Image, fullChroma bool) (err error) {
	s.source, s.size = m, m.Bounds().Size()
	components, ratio := 3, image.YCbCrSubsampleRatio420
	if _, ok := m.(*image.Gray); ok {
		components = 1
	}
	s.cell = 2
	if components == 1 || fullChroma {
		s.cell, ratio = 1, image.YCbCrSubsampleRatio444
	}
	run := 8 * dct.Lanes * s.cell
	stride := exact.CeilDiv(s.size.X, run) * run
	memory := row.Grow(&s.memory, 3*stripRows*stride)
	cb, cr := memory[stripRows*stride:], memory[2*stripRows*stride:]
	s.converted = image.YCbCr{Y: memory, Cb: cb, Cr: cr, YStride: stride, CStride: stride / s.cell, SubsampleRatio: ratio}
	s.planes = planesOf(&s.converted, s.cell)[:components]

	kernel := kernels.Nearest
	switch m := m.(type) {
	case *image.Gray:
		s.ready = []plane{{m.Pix, m.Stride, 1}}
		return nil
	case *image.YCbCr:
		if corner := m.Rect.Min; m.SubsampleRatio == ratio && min(corner.X, corner.Y) >= 0 && (corner.X|corner.Y)%s.cell == 0 {
			s.ready = planesOf(m, s.cell)
			return nil
		}
		kernel = kernels.Box // to average its chroma
	}
	s.plan, err = resample.PlanResize(image.Rectangle{Max: s.size}, m.Bounds(), &resample.Options{Kernel: kernel})
	return err
}

func planesOf(m *image.YCbCr, cell int) []plane {
	return []plane{{m.Y, m.YStride, 1}, {m.Cb, m.CStride, cell}, {m.Cr, m.CStride, cell}}
}

// load fills the strip from row top on.
func (s *strip) load(top int) error {
	rows := min(stripRows, s.size.Y-top)
	if s.ready == nil {
		s.converted.Rect = image.Rect(0, top, s.size.X, top+rows)
		if err := s.plan.Run(context.Background(), &s.converted, s.source); err != nil {
			return err
		}
	}
	for i, p := range s.planes {
		width, height := exact.CeilDiv(s.size.X, p.cell), exact.CeilDiv(rows, p.cell)
		for y := 0; y < height && s.ready != nil; y++ {
			from := s.ready[i]
			copy(p.pix[y*p.stride:][:width], from.pix[(top/p.cell+y)*from.stride:])
		}
		p.extend(width, height)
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
