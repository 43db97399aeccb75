// Package lut computes the coefficient tables that the row operations read.
// It knows no instruction set, and its tables are the same on every machine.
package lut

import (
	"math"

	"github.com/resample/resample/internal/edge"
	"github.com/resample/resample/internal/exact"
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
	if m.Antialias && m.Kernel.Widens() {
		unit = max(unit, g.Step)
	}
	return Weigher{g, m, unit, int64(float64(unit) * m.Kernel.Support())}
}

// most returns how many taps a window may have.
func (w *Weigher) most() int64 { return 2*w.reach/w.g.Unit + 2 }

// Room returns the length of the memory that Window needs.
func (w *Weigher) Room() int { return int(2 * w.most()) }

// Window returns that of output i, with its weights in room.
func (w *Weigher) Window(i int, room []float64) Window {
	g := &w.g
	centre := g.First + int64(i)*g.Step
	if g.Centres != nil {
		centre = g.Centres[i]
	}
	first, weights := exact.FloorDiv(centre-w.reach-g.Unit/2+g.Unit-1, g.Unit), room[:0]
	for d := first*g.Unit + g.Unit/2 - centre; d <= w.reach || len(weights) == 0; d += g.Unit {
		weights = append(weights, w.m.Kernel.At(float64(d)/float64(w.unit)))
	}
	window := Window{int(first), weights}
	window.Settle(w.m.Edge, g.Src, int(exact.FloorDiv(centre, g.Unit)))
	return window
}

// Settle fits w, which holds raw kernel values, to a source of n samples: it
// applies the edge mode, scales the weights to sum to one and trims zeros. It
// works in place, and needs one weight at least. If no weight is left, the
// sample at index nearest gets it all.
//
// Afterwards the taps lie in [0, n), but for two modes: a wrapped window may
// cross an end, and −1 and n stand for the background.
func (w *Window) Settle(mode edge.Mode, n, nearest int) {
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
	case edge.Renormalize, edge.Keep:
		lo, hi := mode.Span(w.Start, w.Start+len(w.Weights), n)
		if lo == hi {
			w.Weights = nil
			return
		}
		w.Start, w.Weights = lo, w.Weights[lo-w.Start:hi-w.Start]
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
