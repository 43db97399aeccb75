package lut

import (
	"math"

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
	Centres           []int64 // if not nil, these replace First + i×Step
}

// Uniform returns the Geometry that lays src samples over dst.
func Uniform(src, dst int) Geometry {
	return Geometry{Src: src, Dst: dst, First: int64(src), Step: 2 * int64(src), Unit: 2 * int64(dst)}
}

// Pitch returns the size of a step, which is negative in a mirror.
func (g *Geometry) Pitch() int64 { return max(g.Step, -g.Step) }

// MaxExtent is how far from the source's start a Placement may reach.
const MaxExtent = 1 << 24

// A Placement puts the centre of output i at First + i×Step. If Step is 0, it lays Src samples over Dst.
type Placement struct {
	Src, Dst    int
	First, Step float64
}

// Geometry rounds the centres as a warp does, so that one which all but lies on a sample or between two does.
func (p Placement) Geometry() Geometry {
	if p.Step == 0 {
		return Uniform(p.Src, p.Dst)
	}
	const unit, grain = 1 << 32, 1 << (32 - row.FineBits)
	round := func(v float64) int64 { return int64(math.RoundToEven(v*(unit/grain))) * grain }
	g := Geometry{Src: p.Src, Dst: p.Dst, First: round(p.First), Step: int64(math.RoundToEven(p.Step * unit)), Unit: unit}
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
