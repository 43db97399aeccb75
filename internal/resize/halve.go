package resize

import (
	"image"

	"github.com/resample/resample/internal/lut"
	"github.com/resample/resample/internal/pixel"
)

// halves reports whether a route takes bytes to bytes, and each output is the plain mean of two by two pixels of its own.
func (p *Plan) halves(r *pixel.Route) bool {
	return takesPlainBytes(r) && (r.Store == pixel.StoreInPlace || r.Store == pixel.StoreShuffled) && halvesAxis(p.x) && halvesAxis(p.y)
}

func halvesAxis(a *lut.Axis) bool {
	for i, start := range a.Start {
		if w := a.Of(i); len(w) != 2 || w[0] != 0.5 || w[1] != 0.5 || start != a.Start[0]+2*int32(i) {
			return false
		}
	}
	return true
}

func (b *builder) halve() {
	b.limitOutputs(callBudget / callRows)
	b.add("halve", halve{}, 0)
}

// halve does both passes at once. It gives the bytes that they would.
type halve struct{}

func (halve) open(s *sweep, r image.Rectangle) int {
	s.bytes.open(&s.pipe.Bytes, s.plan.sourceRows(s.plan.sourceColumns(r)))
	return 1
}

func (halve) run(s *sweep, dst lines, r image.Rectangle) {
	src, width, clampAlpha := &s.bytes, r.Dx()*s.channels, s.pipe.Rule().Clamp
	if src.direct {
		first := src.reader.Offset(src.span.Min.X, int(s.plan.y.Start[r.Min.Y]))
		s.ops.Halve(dst.line(0), dst.stride, src.reader.Pix[first:], src.reader.Stride, width, r.Dy(), s.channels, clampAlpha)
		return
	}
	two := s.strip.reserve(2*width, 2)
	for i, top := range s.plan.y.Start[r.Min.Y:r.Max.Y] {
		src.readRows(two, []int32{top, top + 1})
		s.ops.Halve(dst.line(i), 0, two.line(0), two.stride, width, 1, s.channels, clampAlpha)
	}
}
