package lut

import (
	"cmp"
	"math"
	"math/bits"

	"github.com/resample/resample/internal/edge"
	"github.com/resample/resample/internal/exact"
	"github.com/resample/resample/internal/row"
	"github.com/resample/resample/kernels"
)

// A Geometry places Dst output samples among Src source samples. The centre of
// output i lies at (First + i×Step) / Unit; whole numbers keep ties exact and
// let nothing drift.
type Geometry struct {
	Src, Dst          int
	First, Step, Unit int64   // Unit is even
	Least             int64   // the least width of an output, for a Method that Covers
	Centres           []int64 // if not nil, these replace First + i×Step
}

// Uniform returns the Geometry that lays src samples over dst.
func Uniform(src, dst int) Geometry {
	return Geometry{Src: src, Dst: dst, First: int64(src), Step: 2 * int64(src), Unit: 2 * int64(dst)}
}

// Pitch returns the size of a step, which is negative in a mirror.
func (g *Geometry) Pitch() int64 { return max(g.Step, -g.Step) }

func (g *Geometry) extent() int { return max(1, int(g.Pitch()*int64(g.Dst)/g.Unit)) }

// MaxExtent is how far from the source's start a Placement may reach.
const MaxExtent = 1 << 24

// A Placement puts the centre of output i at First + i×Step. If Step is 0, it lays Src samples over Dst, or those of Crop if that is set.
type Placement struct {
	Src, Dst    int
	First, Step float64
	Crop        Crop
}

// A Crop has Dst outputs for each Src samples, from the position From on.
type Crop struct {
	From     float64
	Src, Dst int
}

// Ratio returns the samples for each output, if Step is 0.
func (p Placement) Ratio() float64 {
	return float64(cmp.Or(p.Crop.Src, p.Src)) / float64(cmp.Or(p.Crop.Dst, p.Dst))
}

// Geometry rounds the centres as a warp does, so that one which all but lies on a sample or between two does.
func (p Placement) Geometry() Geometry {
	if c := p.Crop; c.Dst > 0 {
		g := Uniform(c.Src, c.Dst)
		finer := int64(1) << max(0, 24-bits.Len64(uint64(g.Unit)))
		g.Src, g.Dst, g.Step, g.Unit = p.Src, p.Dst, g.Step*finer, g.Unit*finer
		g.First = g.Step/2 + int64(math.RoundToEven(c.From*float64(g.Unit)))
		return g
	}
	if p.Step == 0 {
		return Uniform(p.Src, p.Dst)
	}
	const unit, grain = 1 << 32, 1 << (32 - row.FineBits)
	round := func(v float64) int64 { return int64(math.RoundToEven(v*(unit/grain))) * grain }
	g := Geometry{Src: p.Src, Dst: p.Dst, First: round(p.First), Step: int64(math.RoundToEven(p.Step * unit)), Unit: unit, Least: unit * LeastCover}
	if float64(round(p.Step)) != p.Step*unit {
		g.Centres = make([]int64, p.Dst)
		for i := range g.Centres {
			g.Centres[i] = round(exact.MulAdd(p.Step, float64(i), p.First))
		}
	}
	return g
}

// A Method is how a Geometry is sampled.
type Method struct {
	Kernel    kernels.Kernel
	Edge      edge.Mode
	Antialias bool
}

// Covers reports whether a weight is the share of a pixel that the output covers.
func (m Method) Covers() bool { return m.Antialias && m.Kernel == kernels.Area }

// LeastCover is the least width that such an output has in a warp, whose positions are rounded.
const LeastCover = 1.0 / 64
