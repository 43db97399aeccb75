package tensor

import (
	"context"
	"image"
	"image/color"
	"slices"

	"github.com/resample/resample/internal/edge"
	"github.com/resample/resample/internal/engine"
	"github.com/resample/resample/internal/lut"
	"github.com/resample/resample/internal/pixel"
	"github.com/resample/resample/internal/row"
	"github.com/resample/resample/kernels"
)

// A source gives any part of a picture, resized, as RGB and a fourth byte that means nothing.
// It drives the engine itself, because package resample has no option to ignore alpha.
type source struct {
	ops        *row.Ops
	job        *engine.Job
	background [pixelSize]uint8
	over       bool // the background shows through the picture

	// highBytes, if not nil, makes pixels of 16-bit samples as Pillow's decoders do.
	highBytes *row.Shuffle

	gray []uint8 // gray is resized to gray: a resize to RGBA may round otherwise

	// The palette without its alpha. Pointers make it without allocating.
	palette color.Palette
	colours [256]color.RGBA64
}

var (
	spreadGray               = row.NewShuffle(1, 0, 0, 0, row.Opaque)
	highOfGray, highOfColour = row.NewShuffle(2, 0, 0, 0, row.Opaque), row.NewShuffle(2, 0)
)

func (s *source) open(ops *row.Ops, src image.Image, spec *Spec) error {
	s.ops, s.job = ops, engine.TakeJob()
	m := &s.job.Src
	if err := m.Describe(src); err != nil {
		return err
	}
	if err := engine.CheckSource(m.Frame()); err != nil {
		return err
	}
	isBuffer := m.Independent
	for i, v := range pixel.ColorOf(spec.Background) {
		s.background[i] = uint8((uint32(v) + 128) / 257)
	}
	s.background[3] = 0xff
	// With Pillow, each source pixel would be composited. That costs more than a look at them, and rounds 16 bits.
	if s.over = spec.Background != nil && !isOpaque(m, spec.Pillow); !s.over {
		s.dropAlpha(m)
	}
	switch s.highBytes = nil; {
	case !spec.Pillow || s.over || m.Kind != pixel.Packed || m.Depth != 2 || isBuffer: // a Buffer has no decoder
	case m.Layout == pixel.Gray:
		s.highBytes = highOfGray
	case m.Layout == pixel.RGBA:
		s.highBytes = highOfColour
	}
	return nil
}

// isOpaque goes by the format or the palette, and if asked by the pixels too.
func isOpaque(m *pixel.Image, byPixels bool) bool {
	if m.Kind == pixel.Paletted {
		return !slices.ContainsFunc(m.Palette, func(c color.Color) bool { return !pixel.ColorOf(c).Opaque() })
	}
	scanned, ok := m.Source.(interface{ Opaque() bool })
	return m.LacksAlpha() || byPixels && ok && scanned.Opaque()
}

// dropAlpha makes m's alpha full, or else a channel that the others do not depend on.
func (s *source) dropAlpha(m *pixel.Image) {
	m.Straight, m.Independent, m.A = false, m.Kind == pixel.Packed, pixel.Plane{}
	if m.Kind != pixel.Paletted {
		return
	}
	s.palette = s.palette[:0]
	for i, c := range m.Palette {
		s.colours[i] = storedColour(c)
		s.palette = append(s.palette, &s.colours[i])
	}
	m.Palette = s.palette
}

// storedColour returns c made opaque. Straight colour survives even an alpha of zero.
func storedColour(c color.Color) color.RGBA64 {
	v := pixel.ColorOf(c)
	switch c := c.(type) {
	case color.NRGBA:
		v = pixel.Color{257 * uint16(c.R), 257 * uint16(c.G), 257 * uint16(c.B)}
	case color.NRGBA64:
		v = pixel.Color{c.R, c.G, c.B}
	}
	v[3] = 0xffff
	return v.RGBA64()
}

func (s *source) close() {
	if s.job != nil {
		s.job.Release()
		s.job = nil
	}
}

func (s *source) frame() image.Rectangle { return s.job.Src.Frame() }

func (s *source) overlaps(memory []uint8) bool {
	m := pixel.Image{Format: pixel.Format{Layout: pixel.Gray, Depth: 1}, Plane: pixel.Plane{Pix: memory, Stride: len(memory)}}
	m.Rect = image.Rect(0, 0, len(memory), 1)
	return pixel.Overlap(&m, m.Rect, &s.job.Src, s.frame())
}

// longestTable is the longest side that has weights for the pixels that are cropped away too.
// Up to there, a crop has the very bytes of resample.Resize.
const longestTable = 1 << 16

// resize has Read give part of the picture at the given size.
func (s *source) resize(size image.Point, part image.Rectangle, k kernels.Kernel, antialias bool) error {
	settings := engine.Settings{
		DR: image.Rectangle{Max: size}, SR: s.frame(), Ops: s.ops, Over: s.over, Endless: s.job.Src.Kind == pixel.Uniform,
		Method: lut.Method{Kernel: k, Edge: edge.Renormalize, Antialias: antialias},
	}
	crop := func(from, src, dst int) lut.Crop {
		return lut.Crop{From: float64(from) * float64(src) / float64(dst), Src: src, Dst: dst}
	}
	if dr := &settings.DR; size.X > max(longestTable, part.Dx()) {
		dr.Min.X, dr.Max.X, settings.Crop[0] = part.Min.X, part.Max.X, crop(part.Min.X, settings.SR.Dx(), size.X)
	}
	if dr := &settings.DR; size.Y > max(longestTable, part.Dy()) {
		dr.Min.Y, dr.Max.Y, settings.Crop[1] = part.Min.Y, part.Max.Y, crop(part.Min.Y, settings.SR.Dy(), size.Y)
	}
	return s.job.OneShot.SetResize(&settings, true)
}

// Read stores the pixels of r in dst.
func (s *source) Read(dst []uint8, stride int, r image.Rectangle) error {
	shuffle := func(src []uint8, srcStride, size int, order *row.Shuffle) {
		for j := range r.Dy() {
			s.ops.Shuffle(dst[j*stride:][:pixelSize*r.Dx()], src[j*srcStride:][:size*r.Dx()], order)
		}
	}
	switch m := &s.job.Src; {
	case s.highBytes != nil:
		shuffle(m.From(m.Rect.Min.X+r.Min.X, m.Rect.Min.Y+r.Min.Y), m.Stride, m.Size(), s.highBytes)
		return nil
	case m.Layout == pixel.Gray:
		err := s.run(row.Grow(&s.gray, r.Dx()*r.Dy()), r.Dx(), 1, r)
		shuffle(s.gray, r.Dx(), 1, spreadGray)
		return err
	case s.over:
		s.fill(dst, stride, r.Size())
	}
	return s.run(dst, stride, pixelSize, r)
}

func (s *source) run(dst []uint8, stride, channels int, r image.Rectangle) error {
	if err := pixel.DescribeBuffer(&s.job.Dst, dst, stride, channels, r); err != nil {
		return err
	}
	return s.job.Run(context.Background(), &s.job.OneShot)
}

// View returns the picture's own pixels from p on, if a copy would not change them.
func (s *source) View(p image.Point) (pix []uint8, stride int) {
	if m := &s.job.Src; !s.over && m.Format == (pixel.Format{Layout: pixel.RGBA, Depth: 1}) {
		return m.From(m.Rect.Min.X+p.X, m.Rect.Min.Y+p.Y), m.Stride
	}
	return nil, 0
}

func (s *source) fill(dst []uint8, stride int, size image.Point) {
	pixel.Repeat(dst[:(size.Y-1)*stride+pixelSize*size.X], s.background[:])
}

func (s *source) readBackground(dst []uint8, stride int, r image.Rectangle) error {
	s.fill(dst, stride, r.Size())
	return nil
}
