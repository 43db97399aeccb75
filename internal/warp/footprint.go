package warp

import (
	"math"

	"golang.org/x/image/math/f64"

	"github.com/resample/resample/internal/exact"
	"github.com/resample/resample/internal/row"
)

// A footprint is the part of the source that a pixel averages. The samplers take only upright
// windows, so a slanted footprint is a line of smaller ones, its probes. They lie at ±½, ±1½ and
// so on steps from the pixel's position, and a tent weighs them.
type footprint struct {
	stretch [2]float32 // of the window, or of each probe
	step    f64.Vec2
	tent    float32 // half its width, in steps; 0 if the footprint is upright
}

// footprint returns that of a pixel with the given stretch and row.Narrowing.
func (p *Plan) footprint(stretch [2]float32, narrowing float32) footprint {
	if narrowing == 1 {
		return footprint{stretch: stretch}
	}
	across, down := float32(stretch[0]*magnitude(narrowing)), float32(stretch[1]*narrowing)
	tent, spacing := row.ProbeTent(narrowing)
	return footprint{
		stretch: [2]float32{max(across, p.least), max(magnitude(down), p.least)},
		step:    f64.Vec2{float64(across * spacing), float64(down * spacing)},
		tent:    tent,
	}
}

func magnitude(v float32) float32 { return math.Float32frombits(math.Float32bits(v) &^ (1 << 31)) }

// probes returns how many windows f has.
func (f *footprint) probes() int {
	if f.tent == 0 {
		return 1
	}
	return probesUnder(f.tent)
}

func probesUnder(tent float32) int { return 2 * int(math.Ceil(float64(tent)-0.5)) }

// probe returns where the kth of those lies, for a pixel at the given position, and its share of the whole.
func (p *Plan) probe(f *footprint, at f64.Vec2, k int) (f64.Vec2, float64) {
	if f.tent == 0 {
		return at, 1
	}
	n := float64(f.probes())
	steps := float64(k) - float64((n-1)/2)
	for axis := range at {
		at[axis] = exact.MulAdd(steps, f.step[axis], at[axis])
		if p.edge.Drops() { // a window must keep some taps
			at[axis] = min(max(at[axis], 0), float64(along(p.sr.Size(), axis)))
		}
	}
	tent := float64(f.tent)
	return at, (tent - math.Abs(steps)) / (n * (tent - float64(n/4)))
}

// extent returns how far from its position the centres of f's taps may lie, along each axis.
func (p *Plan) extent(f footprint) f64.Vec2 {
	outermost := float64(f.probes()-1) / 2
	return f64.Vec2{
		exact.MulAdd(outermost, f.step[0], p.reach(f.stretch[0])),
		exact.MulAdd(outermost, math.Abs(f.step[1]), p.reach(f.stretch[1])),
	}
}
