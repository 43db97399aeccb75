package row

import "math"

const (
	// LeastNarrowing bounds the number of probes in a footprint.
	LeastNarrowing = 1.0 / 16

	// A slant below LeastSlant leaves the box less than a fifth too wide, which does not show.
	// From there it counts SlantRamp times over, until it counts in full.
	LeastSlant, SlantRamp = 0.3, 6

	// NoSlant spares most positions the work of Narrowing: that is 1 unless NoSlant×xy² is above xx×yy.
	NoSlant = 1.01 / (LeastSlant * LeastSlant)

	// ProbeSpacing is a step, as a part of a probe's stretch along each axis. TentWidth is half the width of the
	// tent, in destination pixels. They ask for the fewest probes that fade all stripes finer than a pixel below 0.05.
	ProbeSpacing, TentWidth = 0.78, 0.9

	// LeastTent holds two probes. In place of a narrower one, they move together.
	LeastTent = 1.15
)

// Narrowing returns the width of a slanted footprint, as a part of the upright box around it. It is
// negative if x falls along the footprint as y rises, and 1 if the box is as good.
//
// xx, yy and xy are the dot products of the gradients of x and y. No stretch is below least.
func Narrowing(xx, yy, xy float64, least float32) float32 {
	floor := float64(least) * float64(least)
	xx, yy = max(xx, floor), max(yy, floor)
	if !(NoSlant*float64(xy*xy) > xx*yy) {
		return 1
	}
	// In a box scaled to a square, the footprint is an ellipse along a diagonal, and this is the square of its width.
	squared := 1 - math.Abs(xy)/math.Sqrt(xx*yy)
	squared = max(squared, floor/max(xx, yy), LeastNarrowing*LeastNarrowing)
	squared = max(squared, float64(SlantRamp*squared)-(SlantRamp*(1-LeastSlant)-1))
	width := float32(math.Sqrt(float64(float32(squared))))
	if width >= 1 {
		return 1
	}
	return float32(math.Copysign(float64(width), xy))
}

// ProbeTent returns how many steps the line of probes spreads each way, and a step as a part of their stretch.
// The line makes up the footprint's length. Squares add: the length's is 2 − narrowing², and a probe's narrowing².
func ProbeTent(narrowing float32) (tent, spacing float32) {
	tent = TentWidth / ProbeSpacing * float32(math.Sqrt(float64(1/float32(narrowing*narrowing)-1)))
	return max(tent, LeastTent), min(float32(tent*(ProbeSpacing/LeastTent)), ProbeSpacing)
}

// Slants are the footprints of a row of pixels, which is whole batches.
type Slants struct {
	Xs, Ys       []float64 // their positions
	Across, Down []float32 // their stretch
	Narrowing    []float32
}

func (f *Slants) check() {
	hasBatches(f.Narrowing)
	n := len(f.Narrowing)
	holds(min(len(f.Xs), len(f.Ys), len(f.Across), len(f.Down)) >= n)
}

// Probes are those of some Slants. They have a packed row for each probe: those
// at +½ and −½ a step from the position, then at +1½ and −1½, and so on.
type Probes struct {
	Xs, Ys       []float64
	Across, Down []float32
	Shares       []float32 // the height of the tent, which is 0 past its ends
	Pairs        int
}

func (p *Probes) check(width int) {
	holds(p.Pairs > 0 && min(len(p.Xs), len(p.Ys), len(p.Across), len(p.Down), len(p.Shares)) >= 2*p.Pairs*width)
}

// hasNeighbours checks the positions of Stretch.
func hasNeighbours(src []float64, stride, width, height int) {
	hasBlock(src[StretchMargin:], stride, width, height+2*StretchMargin)
	has(src, (height+StretchMargin-1)*stride+width+2*StretchMargin)
}
