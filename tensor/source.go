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

// A source gives any part of a picture, resized. It drives the engine
// itself, for the settings that package resample has no option for.
type source struct {
	ops        *row.Ops
	job        *engine.Job
	background [colourSize]uint8
	over       bool // the background shows through the picture

	// size is the bytes in a pixel that Read gives, and loaded those in one that the engine makes.
	// They differ if gray is wanted from colour. Gray is resized as gray: RGBA may round otherwise.
	size, loaded int
	colours      []uint8

	// highBytes says that 16-bit samples count by those, as in Pillow's decoders.
	highBytes bool
}

var highByte = row.NewShuffle(2, 0)

func (s *source) open(ops *row.Ops, src image.Image, spec *Spec) error {
	s.ops, s.job = ops, engine.TakeJob()
	m := &s.job.Src
	if err := m.Describe(src); err != nil {
		return err
	}
	if err := engine.CheckSource(m.Frame()); err != nil {
		return err
	}
	for i, v := range pixel.ColorOf(spec.Background) {
		s.background[i] = uint8((uint32(v) + 128) / 257)
	}
	s.background[3] = 0xff
	// With Pillow, each source pixel would be composited. That costs more than a look at them, and rounds 16 bits.
	s.over = spec.Background != nil && !isOpaque(m, spec.Pillow)
	s.size, s.loaded = colourSize, colourSize
	if m.Layout == pixel.Gray {
		s.loaded = graySize
	}
	if m.Layout == pixel.Gray || spec.Layout == Gray {
		s.size = graySize
	}
	decoded := m.Kind == pixel.Packed && !m.Independent // a Buffer has no decoder
	s.highBytes = spec.Pillow && !s.over && decoded && m.Depth == 2 && m.Layout != pixel.Alpha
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

// settings returns those of a job from the picture to the given size.
func (s *source) settings(size image.Point) engine.Settings {
	return engine.Settings{
		DR: image.Rectangle{Max: size}, SR: s.frame(), Ops: s.ops,
		Over: s.over, IgnoresAlpha: !s.over, Endless: s.job.Src.Kind == pixel.Uniform,
	}
}

// convert has Read give the picture at its own size, in the colours that Pillow would decode.
func (s *source) convert() {
	settings := s.settings(s.frame().Size())
	settings.LikeLibjpeg = true
	s.job.OneShot.SetCopy(&settings)
}

// resize has Read give part of the picture at the given size.
func (s *source) resize(size image.Point, part image.Rectangle, k kernels.Kernel, antialias bool) error {
	settings := s.settings(size)
	settings.Method = lut.Method{Kernel: k, Edge: edge.Renormalize, Antialias: antialias}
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
	if s.size == s.loaded {
		return s.load(dst, stride, r)
	}
	// The colours go a few rows at a time, so that they stay in the cache.
	width := r.Dx()
	height := row.RoundUp(1 + tilePixels/width)
	for y := r.Min.Y; y < r.Max.Y; y += height {
		part := image.Rect(r.Min.X, y, r.Max.X, min(y+height, r.Max.Y))
		if err := s.load(row.Grow(&s.colours, colourSize*width*part.Dy()), colourSize*width, part); err != nil {
			return err
		}
		for j := range part.Dy() {
			s.ops.ToLuma(dst[(y-r.Min.Y+j)*stride:][:width], s.colours[colourSize*width*j:])
		}
	}
	return nil
}

// load is Read for pixels of s.loaded bytes.
func (s *source) load(dst []uint8, stride int, r image.Rectangle) error {
	if s.highBytes {
		m := &s.job.Src
		for j := range r.Dy() {
			s.ops.Shuffle(dst[j*stride:][:s.loaded*r.Dx()], s.from(r.Min.Add(image.Pt(0, j)))[:m.Size()*r.Dx()], highByte)
		}
		return nil
	}
	if s.over {
		s.fill(dst, stride, r.Size())
	}
	if err := pixel.DescribeBuffer(&s.job.Dst, dst, stride, s.loaded, r); err != nil {
		return err
	}
	return s.job.Run(context.Background(), &s.job.OneShot)
}

// from returns the picture's memory from p on, which is counted from its corner.
func (s *source) from(p image.Point) []uint8 {
	m := &s.job.Src
	return m.From(m.Rect.Min.X+p.X, m.Rect.Min.Y+p.Y)
}

// View returns the picture's own pixels from p on, if a copy would not change them.
func (s *source) View(p image.Point) (pix []uint8, stride int) {
	if m := &s.job.Src; !s.over && m.Kind == pixel.Packed && m.Depth == 1 && m.Layout == pixel.Layout(s.size) {
		return s.from(p), m.Stride
	}
	return nil, 0
}

func (s *source) fill(dst []uint8, stride int, size image.Point) {
	pixel.Repeat(dst[:(size.Y-1)*stride+colourSize*size.X], s.background[:])
}

func (s *source) readBackground(dst []uint8, stride int, r image.Rectangle) error {
	s.fill(dst, stride, r.Size())
	return nil
}
