// Package lut computes the coefficient tables that the row operations read.
// It knows no instruction set, and its tables are the same on every machine.
package lut

import (
	"context"
	"math"

	"github.com/resample/resample/internal/edge"
	"github.com/resample/resample/internal/exact"
	"github.com/resample/resample/internal/row"
)

// A Window is the taps of one output sample along one axis.
type Window struct {
	Start   int
	Weights []float64
}

// A Weigher makes the windows of a Geometry.
type Weigher struct {
	g Geometry
	m Method

	// unit is the kernel's own unit of distance, and reach its support, both in the Geometry's units.
	unit, reach int64
}

// NewWeigher returns the Weigher that samples g.
func NewWeigher(g Geometry, m Method) Weigher {
	unit := g.Unit
	if m.Covers() {
		unit = max(g.Pitch(), g.Least)
		return Weigher{g, m, unit, (unit + g.Unit) / 2}
	}
	if m.Antialias && m.Kernel.Widens() {
		unit = max(unit, g.Pitch())
	}
	return Weigher{g, m, unit, int64(float64(unit) * m.Kernel.Support())}
}

// most returns how many taps a window may have.
func (w *Weigher) most() int64 { return 2*w.reach/w.g.Unit + 2 }

// Room returns the length of the memory that Window needs.
func (w *Weigher) Room() int { return WindowRoom(int(w.most()), w.m.Edge, w.g.Src) }

// Window returns that of output i, with its weights in room.
func (w *Weigher) Window(ctx context.Context, i int, room []float64) Window {
	g := &w.g
	centre := g.First + int64(i)*g.Step
	if g.Centres != nil {
		centre = g.Centres[i]
	}
	first := exact.FloorDiv(centre-w.reach-g.Unit/2+g.Unit-1, g.Unit)
	offset := first*g.Unit + g.Unit/2 - centre
	taps := Taps{First: int(first), Count: int(max(0, w.reach-offset)/g.Unit) + 1, Nearest: int(exact.FloorDiv(centre, g.Unit))}
	return taps.Window(ctx, room, w.m.Edge, g.Src, func(k int) float64 {
		at := offset + int64(k)*g.Unit
		if w.m.Covers() {
			return covered(float64(at), float64(w.unit), float64(g.Unit))
		}
		return w.m.Kernel.At(float64(at) / float64(w.unit))
	})
}

// covered returns how far two lengths overlap whose middles lie so far apart, as a part of the shorter.
func covered(apart, a, b float64) float64 {
	return min(max((float64((a+b)/2)-math.Abs(apart))/min(a, b), 0), 1)
}

// Taps are Count ≥ 1 samples of an endless source, from First on. If none is left
// with any weight, the sample at Nearest gets it all.
type Taps struct{ First, Count, Nearest int }

// WindowRoom returns the memory that Taps.Window needs. It never passes twice the source's n samples by much.
func WindowRoom(count int, mode edge.Mode, n int) int {
	if mode == edge.Reflect {
		return 2 * min(count, n+2)
	}
	return min(count, n+2)
}

// kept returns the taps that the edge mode does not drop.
func (t Taps) kept(mode edge.Mode, n int) (from, to int) {
	if mode.Drops() {
		return max(0, -t.First), min(t.Count, n-t.First)
	}
	return 0, t.Count
}

// Window gives tap k the weight at(k), and fits those to a source of n samples:
// it applies the edge mode, scales the weights to sum to one and trims zeros.
//
// Afterwards the taps lie in [0, n), but for two modes: a wrapped window may
// cross an end, and −1 and n stand for the background.
func (t Taps) Window(ctx context.Context, room []float64, mode edge.Mode, n int, at func(k int) float64) Window {
	from, to := t.kept(mode, n)
	w := Window{t.First + from, room[:0]}
	if to-from <= n+2 {
		for k := from; k < to && row.Alive(ctx, k); k++ {
			w.Weights = append(w.Weights, at(k))
		}
	} else {
		w.Start, w.Weights = -1, room[:n+2]
		clear(w.Weights)
		for k := from; k < to && row.Alive(ctx, k); k++ {
			i := min(max(t.First+k, -1), n)
			if mode != edge.Background {
				i = mode.Fold(t.First+k, n)
			}
			w.Weights[i+1] += at(k)
		}
	}
	w.settle(mode, n, t.Nearest)
	return w
}

func (w *Window) settle(mode edge.Mode, n, nearest int) {
	first := w.Weights[:1]
	w.trim()
	if w.Start < 0 || w.Start+len(w.Weights) > n {
		w.fold(mode, n)
		w.trim()
	}
	sum := 0.0
	for _, v := range w.Weights {
		sum += v
	}
	if math.Abs(sum) < 1e-30 {
		first[0] = 1
		*w = Window{Start: mode.Fold(nearest, n), Weights: first}
		return
	}
	scale := 1 / sum
	if scale == 0 { // the sum overflowed: say so, rather than leave no weight at all
		scale = math.NaN()
	}
	for i := range w.Weights {
		w.Weights[i] *= scale
	}
}

func (w *Window) trim() {
	for len(w.Weights) > 0 && w.Weights[0] == 0 {
		w.Start, w.Weights = w.Start+1, w.Weights[1:]
	}
	for len(w.Weights) > 0 && w.Weights[len(w.Weights)-1] == 0 {
		w.Weights = w.Weights[:len(w.Weights)-1]
	}
}

func (w *Window) fold(mode edge.Mode, n int) {
	if len(w.Weights) == 0 {
		return
	}
	switch mode {
	case edge.Clamp:
		w.clamp(0, n-1)
	case edge.Background:
		w.clamp(-1, n)
	case edge.Wrap:
		w.wrap(n)
	case edge.Reflect:
		w.reflect(n)
	}
}

// clamp moves the weights beyond lo and hi onto them.
func (w *Window) clamp(lo, hi int) {
	for w.Start < lo && len(w.Weights) > 1 {
		w.Weights[1] += w.Weights[0]
		w.Start, w.Weights = w.Start+1, w.Weights[1:]
	}
	for last := len(w.Weights) - 1; w.Start+last > hi && last > 0; last-- {
		w.Weights[last-1] += w.Weights[last]
		w.Weights = w.Weights[:last]
	}
	w.Start = min(max(w.Start, lo), hi)
}

// wrap leaves at most one period of weights.
func (w *Window) wrap(period int) {
	for i := len(w.Weights) - 1; i >= period; i-- {
		w.Weights[i-period] += w.Weights[i]
	}
	w.Weights = w.Weights[:min(len(w.Weights), period)]
}

func (w *Window) reflect(n int) {
	from, to := edge.Reflect.Span(w.Start, w.Start+len(w.Weights), n)
	// The folded weights are gathered past the end, then moved back.
	count := len(w.Weights)
	all := append(w.Weights, make([]float64, to-from)...)
	for i, v := range all[:count] {
		all[count+edge.Reflect.Fold(w.Start+i, n)-from] += v
	}
	w.Start, w.Weights = from, w.Weights[:copy(w.Weights, all[count:])]
}
