package lut

import (
	"math"
	"sync"

	"github.com/resample/resample/internal/exact"
	"github.com/resample/resample/internal/row"
	"github.com/resample/resample/kernels"
)

// MaxSteps is the most steps in a lookup kernel: a fraction has 14 bits.
const MaxSteps = 1 << 14

// Sampling is what a warp needs to know of a kernel. Each table is nil if the
// kernel has none.
type Sampling struct {
	Cubic  *row.CubicTable
	Pieces *row.Pieces
	Snap   *row.Snap // set if the kernel is Bilinear, with or without steps

	kernel kernels.Kernel
	dense  []float64
}

// denseSteps samples a smooth kernel finely enough that the lines between
// the samples are off by less than 1e-7.
const denseSteps = 2048

var samplings = map[kernels.Kernel]func() *Sampling{
	kernels.Bicubic:  sync.OnceValue(func() *Sampling { return fourTaps(kernels.Bicubic) }),
	kernels.Mitchell: sync.OnceValue(func() *Sampling { return fourTaps(kernels.Mitchell) }),
	kernels.Bilinear: sync.OnceValue(func() *Sampling { return stepped(kernels.Bilinear, MaxSteps) }),
	kernels.BicubicWide: sync.OnceValue(func() *Sampling {
		return &Sampling{kernel: kernels.BicubicWide, Pieces: fitPieces(kernels.BicubicWide)}
	}),
	kernels.Lanczos3: sync.OnceValue(func() *Sampling {
		s := &Sampling{kernel: kernels.Lanczos3, dense: make([]float64, 3*denseSteps+1)}
		for i := range s.dense {
			s.dense[i] = s.kernel.At(float64(i) / denseSteps)
		}
		return s
	}),
}

// SamplingOf returns the tables of k.
func SamplingOf(k kernels.Kernel) *Sampling {
	if shared, ok := samplings[k]; ok {
		return shared()
	}
	if steps := k.Steps(); steps > 0 {
		return stepped(k, steps)
	}
	return &Sampling{kernel: k}
}

// At returns the kernel's weight at t, from a table where that is quicker.
func (s *Sampling) At(t float64) float64 {
	if s.dense == nil {
		return s.kernel.At(t)
	}
	return s.denseAt(t)
}

// Weigh sets each dst[k] to the weight at (first + k)×step, and returns their sum.
func (s *Sampling) Weigh(dst []float64, first, step float64) (sum float64) {
	for k := range dst {
		if t := float64(first * step); s.dense == nil {
			dst[k] = s.kernel.At(t)
		} else {
			dst[k] = s.denseAt(t)
		}
		sum += dst[k]
		first++
	}
	return sum
}

func (s *Sampling) denseAt(t float64) float64 {
	at := float64(math.Abs(t) * denseSteps)
	if at >= float64(len(s.dense)-1) {
		return 0
	}
	i := int(at)
	return exact.MulAdd(s.dense[i+1]-s.dense[i], at-float64(i), s.dense[i])
}

// SnapFine moves a position with row.FineBits fraction bits to one of the kernel's steps.
func (s *Sampling) SnapFine(pos int32) int32 {
	const one = 1 << row.FineBits
	fraction, steps := int64(pos&(one-1)), int64(s.kernel.Steps())
	step := (fraction*int64(s.Snap.Mul)>>row.FineBits + int64(s.Snap.Bias)) >> 1
	return pos&^(one-1) + int32((step*one+steps/2)/steps)
}

// Corners returns the bilinear weights of a cell's four corners, row by row and
// with 14 fraction bits, for each two fractions [y][x] in 64ths.
var Corners = sync.OnceValue(func() *[65][65][4]int16 {
	table := new([65][65][4]int16)
	for y := range int16(65) {
		for x := range int16(65) {
			table[y][x] = [4]int16{4 * (64 - x) * (64 - y), 4 * x * (64 - y), 4 * (64 - x) * y, 4 * x * y}
		}
	}
	return table
})

var linearPieces = row.Pieces{8: -1, 12: 1}

func stepped(k kernels.Kernel, steps int) *Sampling {
	// Spread and Unit are 16 bits each, and their product is 1<<30 / steps,
	// rounded up so that the last step is exactly one.
	spread := 1 << 15 / steps
	snap := &row.Snap{Mul: uint16(2 * steps), Bias: 1, Spread: uint16(spread), Unit: uint16((1<<30-1)/(spread*steps) + 1)}
	if k == kernels.Compromise3x3 {
		snap.Mul, snap.Bias = 2*3, 0
	}
	return &Sampling{kernel: k, Pieces: &linearPieces, Snap: snap}
}

func fourTaps(k kernels.Kernel) *Sampling {
	table := new(row.CubicTable)
	for phase := range row.Phases + 1 {
		f := float64(phase) / row.Phases
		roundCumulatively(table[4*phase:], []float64{k.At(-1 - f), k.At(-f), k.At(1 - f), k.At(2 - f)}, 14)
	}
	return &Sampling{kernel: k, Cubic: table, Pieces: fitPieces(k)}
}

// fitPieces recovers the cubics of k from four values of each, by forward differences.
func fitPieces(k kernels.Kernel) *row.Pieces {
	p := new(row.Pieces)
	for i := range int(k.Support()) {
		t := float64(i)
		a, b, c, d := k.At(t), k.At(t+0.25), k.At(t+0.5), k.At(t+0.75)
		first, second, third := b-a, (c-b)-(b-a), (d-c)-(c-b)-((c-b)-(b-a))
		p[i] = float32(third / 6 * 64)
		p[4+i] = float32((second - third) * 8)
		p[8+i] = float32((first - float64(second/2) + third/3) * 4)
		p[12+i] = float32(a)
	}
	return p
}
