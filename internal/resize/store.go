package resize

import (
	"image"
	"math/bits"

	"github.com/resample/resample/internal/pixel"
	"github.com/resample/resample/internal/row"
)

// The stages here come last, and write the destination. A plane on its way to RGB has none: see Planes.

const (
	// callRows is the most rows that are made in place at once.
	callRows = 64

	// heldRows is how many rows of integers wait to be stored.
	heldRows = 2 * row.PassRows
)

func (b *builder) addStore(s stage) {
	if b.route.Store != pixel.StoreRGBA {
		b.add(b.route.Store.String(), s, 0)
	}
}

func (b *builder) storeInPlace() { b.addStore(&storeInPlace{b.input()}) }

// storeInPlace has its input make the results in the destination itself.
type storeInPlace struct{ input stage }

func (t *storeInPlace) open(s *sweep, r image.Rectangle) int {
	if granule := t.input.open(s, r); granule > 1 {
		return granule
	}
	return callRows
}

func (t *storeInPlace) run(s *sweep, _ lines, r image.Rectangle) {
	pix, stride := s.pipe.Out.Memory(r.Min.X, r.Min.Y)
	t.input.run(s, lines{memory: pix, stride: stride, inImage: true}, r)
}

func (b *builder) storeBytes() {
	if b.route.Store == pixel.StoreInPlace {
		b.storeInPlace()
		return
	}
	b.addStore(&storeBytes{b.input()})
}

type storeBytes struct{ input stage }

func (t *storeBytes) open(s *sweep, r image.Rectangle) int {
	t.input.open(s, r)
	s.out.reserve(r.Dx()*s.channels, 1)
	return 1
}

func (t *storeBytes) run(s *sweep, _ lines, r image.Rectangle) {
	t.input.run(s, s.out.lines, r)
	if !s.stopped() {
		s.pipe.Out.WriteBytes(s.out.line(0)[:r.Dx()*s.channels], r.Min.X, r.Min.Y)
	}
}

func (b *builder) storeWide() { b.addStore(&storeWide{b.input()}) }

type storeWide struct{ input stage }

func (t *storeWide) open(s *sweep, r image.Rectangle) int {
	t.input.open(s, r)
	s.out.reserve(2*r.Dx()*s.channels, heldRows)
	return heldRows
}

func (t *storeWide) run(s *sweep, _ lines, r image.Rectangle) {
	t.input.run(s, s.out.lines, r)
	if !s.stopped() {
		wide, stride := samplesOf[int16](s.out.lines)
		s.pipe.WriteWide(wide, stride, r)
	}
}

func (b *builder) storeFloats() {
	if b.route.Store == pixel.StoreInPlace {
		b.storeInPlace()
		return
	}
	switch b.input().(type) {
	case *acrossFloats, *acrossLong:
		b.addStore(&storeFloatRows{b.input()})
	default:
		b.addStore(&storeFloats{b.input()})
	}
}

// storeFloats lays the rows of a vertical pass end to end, so that narrow ones are converted together.
type storeFloats struct{ input stage }

func (t *storeFloats) open(s *sweep, r image.Rectangle) int {
	t.input.open(s, r)
	width := r.Dx() * s.channels
	rows := 1 << bits.Len(uint(floatRow/4/width))
	s.out.reserveAt(0, 4*width, rows)
	return rows
}

func (t *storeFloats) run(s *sweep, _ lines, r image.Rectangle) {
	t.input.run(s, s.out.lines, r)
	if !s.stopped() {
		floats, width := samplesOf[float32](s.out.lines)
		s.pipe.Out.WriteFloatRows(floats[:r.Dy()*width], r)
	}
}

// storeFloatRows takes a strip from a horizontal pass, which needs room between its rows.
type storeFloatRows struct{ input stage }

func (t *storeFloatRows) open(s *sweep, r image.Rectangle) int { return t.input.open(s, r) }

func (t *storeFloatRows) run(s *sweep, _ lines, r image.Rectangle) {
	width := r.Dx() * s.channels
	out := s.out.reserve(4*width, row.RoundUp(r.Dy()))
	t.input.run(s, out, r)
	if s.stopped() {
		return
	}
	floats, stride := samplesOf[float32](out)
	for i := range r.Dy() {
		s.pipe.Out.WriteFloats(floats[i*stride:][:width], r.Min.X, r.Min.Y+i)
	}
}
