package resize

import (
	"image"

	"github.com/resample/resample/internal/pixel"
	"github.com/resample/resample/internal/row"
)

// widen adds the stage that turns the source into wide samples, where a pass cannot read it as it is.
func (b *builder) widen() {
	b.schedule()
	switch {
	case b.route.Size == 0:
		b.add("to fixed point", widenFloats{}, 0)
	case b.route.Form == pixel.Centred:
		b.add("times alpha", widenBytes{}, 0)
	default:
		b.add("to light", widenBytes{}, 0)
	}
}

// widenBytes multiplies bytes by their alpha, or takes them to linear light.
type widenBytes struct{}

func (widenBytes) open(s *sweep, r image.Rectangle) int {
	s.bytes.open(&s.pipe.Bytes, s.plan.sourceRows(r))
	return 1
}

func (widenBytes) run(s *sweep, dst lines, r image.Rectangle) {
	wide, stride := samplesOf[int16](dst)
	first, width := r.Min.X*s.channels, r.Dx()*s.channels
	data, offsets := s.bytes.rows(s.scheduled(r), first, first+width)
	ahead := s.bytes.ahead(r.Dy())
	for i, at := range offsets {
		s.pipe.Widen(wide[i*stride:][:width], data[at+first:], ahead)
	}
}

// widenFloats takes a source that has no bytes by way of floats.
type widenFloats struct{}

func (widenFloats) open(s *sweep, r image.Rectangle) int {
	s.floats.open(&s.pipe.Floats, s.plan.sourceRows(r))
	return 1
}

func (widenFloats) run(s *sweep, dst lines, r image.Rectangle) {
	wide, stride := samplesOf[int16](dst)
	for i, y := range s.scheduled(r) {
		s.pipe.ReadWide(wide[i*stride:], r.Min.X, r.Max.X, s.floats.limit(y))
	}
}

// roundToWide adds the stage that takes sums in floats back to wide samples, so that they are stored as those are.
func (b *builder) roundToWide() { b.add("to fixed point", &floatsToWide{b.input()}, 0) }

type floatsToWide struct{ input stage }

func (f *floatsToWide) open(s *sweep, r image.Rectangle) int {
	s.spare.reserve(4*r.Dx()*s.channels, 1)
	f.input.open(s, r)
	return 1
}

func (f *floatsToWide) run(s *sweep, dst lines, r image.Rectangle) {
	wide, stride := samplesOf[int16](dst)
	floats, _ := samplesOf[float32](s.spare.lines)
	for i := range r.Dy() {
		f.input.run(s, s.spare.lines, withRows(r, r.Min.Y+i, r.Min.Y+i+1))
		s.ops.ToWide(wide[i*stride:][:row.RoundUp(r.Dx()*s.channels)], floats)
	}
}
