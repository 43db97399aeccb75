package lut

import (
	"math"
	"sync"
	"sync/atomic"

	"github.com/resample/resample/internal/exact"
	"github.com/resample/resample/internal/row"
	"github.com/resample/resample/kernels"
)

// MaxSteps is the most steps in a lookup kernel: a fraction has 14 bits.
const MaxSteps = 1 << 14

// Sampling is what a warp needs to know of a kernel.
type Sampling struct {
	// Fixed says that weights in fixed point, for row.Phases, keep 8-bit results within 1.
	Fixed bool
	// Snap is set if the kernel is Bilinear, with or without steps.
	Snap *row.Snap

	kernel            kernels.Kernel
	support, slack    float64
	pieces            row.Pieces // unless it has no Coefs
	cubicSums, cubics []float32  // or nil
	dense             []float64
	cubic             atomic.Pointer[row.CubicTable]
}

// denseSteps samples a smooth kernel finely enough that the lines between
// the samples are off by less than 1e-7.
const denseSteps = 2048

// denseTable returns k's weights from the distance 0 on, up to the zero at its support.
func denseTable(k kernels.Kernel) []float64 {
	steps := int(k.Support()) * denseSteps
	table := make([]float64, steps+1)
	for i := range steps {
		table[i] = k.At(float64(i) / denseSteps)
	}
	return table
}

var samplings = func() map[kernels.Kernel]func() *Sampling {
	all := map[kernels.Kernel]func() *Sampling{}
	for _, k := range []kernels.Kernel{kernels.Bicubic, kernels.Mitchell, kernels.BicubicWide, kernels.Box, kernels.Lanczos3} {
		all[k] = sync.OnceValue(func() *Sampling {
			s := &Sampling{Fixed: true, kernel: k, support: k.Support()}
			s.fit()
			if k == kernels.Box { // Scales moves its fractions
				s.slack = 1.0 / row.Phases
			}
			if k != kernels.Box {
				s.dense = denseTable(k)
			}
			return s
		})
	}
	all[kernels.Bilinear] = sync.OnceValue(func() *Sampling {
		s := stepped(kernels.Bilinear, row.Phases) // as its stretched windows round their positions
		s.dense = denseTable(kernels.Bilinear)
		s.cubicSums = runningSums(s.cubics) // the kernels with steps get none: row.Ops.FixedCubics cannot snap
		return s
	})
	all[kernels.Area] = sync.OnceValue(func() *Sampling {
		ramp := row.Pieces{Coefs: make([]float32, 2*row.Batch), PerUnit: 1, Plateau: true}
		ramp.Coefs[0], ramp.Coefs[row.Batch] = -1, 1
		return &Sampling{Fixed: true, kernel: kernels.Area, pieces: ramp}
	})
	return all
}()

// SamplingOf returns the tables of k. A custom kernel gets them only if it is
// worth studying, which takes as long as a warp of a few thousand pixels.
func SamplingOf(k kernels.Kernel, worthStudy bool) *Sampling {
	if shared, ok := samplings[k]; ok {
		return shared()
	}
	if steps := k.Steps(); steps > 0 {
		return stepped(k, steps)
	}
	s := &Sampling{kernel: k, support: k.Support()}
	if worthStudy && k.Widens() && tame(k) {
		s.Fixed = suitsPhases(k)
		s.fit()
	}
	return s
}

func (s *Sampling) fit() {
	if s.pieces = fitPieces(s.kernel); s.pieces.Coefs != nil {
		s.cubics = fitCubics(s.kernel)
		s.cubicSums = runningSums(s.cubics)
	}
}

// At returns the weight of a tap that lies t times the stretch away, from a table where that is quicker.
func (s *Sampling) At(t, stretch float64) float64 {
	switch {
	case s.pieces.Plateau:
		return covered(float64(t*stretch), stretch, 1)
	case s.dense == nil:
		return s.kernel.At(t)
	}
	return s.denseAt(t)
}

func (s *Sampling) denseAt(t float64) float64 {
	at := float64(math.Abs(t) * denseSteps)
	if at >= float64(len(s.dense)-1) {
		return 0
	}
	i := int(at)
	return exact.MulAdd(s.dense[i+1]-s.dense[i], at-float64(i), s.dense[i])
}

// Reach returns how far from a position a tap may have weight.
func (s *Sampling) Reach(stretch float32) float64 {
	if s.pieces.Plateau {
		return (float64(stretch) + 1) / 2
	}
	return float64(s.support*float64(stretch)) + s.slack
}

// snapFine returns the step, from 0 to 1, that the fraction of a position moves to. Both have row.FineBits.
func (s *Sampling) snapFine(pos int32) int32 {
	const one = 1 << row.FineBits
	fraction, steps := int64(pos&(one-1)), int64(s.kernel.Steps())
	step := (fraction*int64(s.Snap.Mul)>>row.FineBits + int64(s.Snap.Bias)) >> 1
	return int32((step*one + steps/2) / steps)
}

var linearCubics = []float32{0, 0, -1, 1, 0, 0, 1, 0}

var linearPieces = sync.OnceValue(func() row.Pieces { return fitPieces(kernels.Bilinear) })

func stepped(k kernels.Kernel, steps int) *Sampling {
	// Spread and Unit are 16 bits each, and their product is 1<<30 / steps,
	// rounded up so that the last step is exactly one.
	spread := 1 << 15 / steps
	snap := &row.Snap{Mul: uint16(2 * steps), Bias: 1, Spread: uint16(spread), Unit: uint16((1<<30-1)/(spread*steps) + 1)}
	if k == kernels.Compromise3x3 {
		snap.Mul, snap.Bias = 2*3, 0
	}
	return &Sampling{Fixed: true, kernel: k, support: k.Support(), pieces: linearPieces(), cubics: linearCubics, Snap: snap}
}
