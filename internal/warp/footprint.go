package warp

import (
	"math"

	"golang.org/x/image/math/f64"

	"github.com/resample/resample/internal/exact"
)

// A footprint is the part of the source that a pixel averages. The samplers take only upright
// windows, so a slanted footprint is a line of smaller ones, its probes. They lie at ±½, ±1½ and
// so on steps from the pixel's position, and a tent weighs them.
type footprint struct {
	stretch [2]float32 // of the window, or of each probe
	step    f64.Vec2
	tent    float32 // half its width, in steps; 0 if the footprint is upright
}

const (
	// probeSpacing is a step, as a part of a probe's stretch along each axis. tentWidth is half the width of the
	// tent, in destination pixels. They ask for the fewest probes that fade all stripes finer than a pixel below 0.05.
	probeSpacing, tentWidth = 0.78, 0.9

	// leastTent holds two probes. In place of a narrower one, they move together.
	leastTent = 1.2
)

// footprint returns that of a pixel with the given stretch and row.Narrowing.
func (p *Plan) footprint(stretch [2]float32, narrowing float32) footprint {
	if narrowing == 1 {
		return footprint{stretch: stretch}
	}
	across, down := float32(stretch[0]*magnitude(narrowing)), float32(stretch[1]*narrowing)
	tent, spacing := tentOf(narrowing)
	return footprint{
		stretch: [2]float32{larger(across, p.least), larger(magnitude(down), p.least)},
		step:    f64.Vec2{float64(across * spacing), float64(down * spacing)},
		tent:    tent,
	}
}

// tentOf returns how many steps the line of probes spreads each way, and a step as a part of their stretch.
// The line makes up the footprint's length. Squares add: the length's is 2 − narrowing², and a probe's narrowing².
func tentOf(narrowing float32) (tent, spacing float32) {
	tent = tentWidth / probeSpacing * float32(math.Sqrt(float64(1/(narrowing*narrowing)-1)))
	if tent < leastTent {
		return leastTent, tent * (probeSpacing / leastTent)
	}
	return tent, probeSpacing
}

// larger is max for positive floats, which are in the order of their bits. It is quicker, as it knows no NaN.
func larger(a, b float32) float32 {
	return math.Float32frombits(max(math.Float32bits(a), math.Float32bits(b)))
}

func magnitude(v float32) float32 { return math.Float32frombits(math.Float32bits(v) &^ (1 << 31)) }

// probes returns how many windows f has.
func (f *footprint) probes() int {
	if f.tent == 0 {
		return 1
	}
	// One at the very end of the tent counts, since rounding may leave it a little weight.
	return 2 * int(exact.MulAdd(float64(f.tent), 1+1.0/(1<<22), 0.5))
}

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
