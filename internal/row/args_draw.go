package row

import "math"

const (
	// Octet is the granule of DrawOps, in pixels.
	Octet = 8

	// A strip is rows that are summed across together: as many as make a column of StripBytes.
	StripBytes   = 128
	ExactRows    = StripBytes / (4 * 8)
	EstimateRows = StripBytes / (4 * 4)

	// MostTaps is the longest window whose sums, for an octet, are a short call of assembly.
	MostTaps = 1 << 16
)

// The factors of color.YCbCr's RGBA method, which give 24 bits. That of Y is 0x10101.
const (
	RedOfCr, BlueOfCb    = 91881, 116130
	GreenOfCb, GreenOfCr = -22554, -46802
)

// WholeOctets returns the least multiple of Octet that is at least n.
func WholeOctets(n int) int { return (n + Octet - 1) &^ (Octet - 1) }

// hasOctets panics unless n is a positive number of whole octets, and there is room for it.
func hasOctets(n, room int) { holds(n > 0 && n%Octet == 0 && room >= n) }

// hasStrip panics unless there is room to sum a strip across. A routine keeps each window within the strip, whatever its start.
func hasStrip[T float32 | float64](dst []T, stride, rows int, strip []T, starts []int32, weights []T, taps int) {
	holds(taps > 0 && len(strip) >= taps*4*rows && len(weights) >= taps*len(starts))
	hasOctets(len(starts), len(starts))
	hasBlock(dst, stride, 4*len(starts), rows)
}

// hasRing panics unless there is at least one row of n samples to sum down, and a weight for each.
func hasRing[T float32 | float64](src []T, offsets []int, weights []T, n int) {
	holds(len(offsets) > 0 && len(weights) >= len(offsets))
	hasRows(src, offsets, n)
}

// Tent and CatmullRom are the kernels that vector code knows, for t in [0, 1] and [0, 2].
func Tent(t float64) float64 { return 1 - t }

// CatmullRom rounds as x/image/draw's does, which kernels.Bicubic does not.
func CatmullRom(t float64) float64 {
	if t < 1 {
		return float64(float64((float64(1.5*t)-2.5)*t)*t) + 1
	}
	return float64((float64((2.5-float64(0.5*t))*t)-4)*t) + 2
}

// A Line gives one source coordinate along a run of pixels.
type Line struct {
	Centre              float64 // of the run's first pixel
	Slope, OfRow, Shift float64
}

// Position returns the coordinate of pixel i.
func (l Line) Position(i int) float64 {
	return float64(l.Slope*(l.Centre+float64(i))) + l.OfRow + l.Shift
}

// An Axis places a kernel along a Line.
type Axis struct {
	Line
	Bias   float64 // a whole number that is added to each position
	Lo, Hi float64 // whole numbers less than 2³¹ apart: only the taps in [Lo, Hi) count

	// At is the kernel. Nil means Tent for a Support of 1, and CatmullRom for 2.
	At      func(t float64) float64
	Support float64

	HalfWidth float64 // Support, stretched
	ArgScale  float64 // undoes the stretch
	Taps      int     // of a window; at most one more than Hi−Lo
	Normalise bool    // divide a window's weights by their sum
}

// Place returns where pixel i lies among the taps, whose centres are whole numbers.
func (a *Axis) Place(i int) float64 { return a.Position(i) + a.Bias - 0.5 }

// LastStart returns the first tap of the window that ends at Hi.
func (a *Axis) LastStart() float64 { return a.Hi - float64(a.Taps) }

// plain reports whether the kernel keeps its width, and windows are just as wide, fit between Lo and Hi, and are normalised.
func (a *Axis) plain() bool {
	return a.Normalise && a.ArgScale == 1 && float64(a.Taps) == 2*a.Support && a.LastStart() >= a.Lo
}

// Window sets the weights of pixel i, and returns its first tap, counted from Lo.
// If the weights of At sum to nothing, the nearest tap stands alone.
func (a *Axis) Window(weights []float64, i int) int32 {
	return a.window(weights[WeightIndex(i, a.Taps):], Octet, i)
}

// LoneWindow is Window for weights that lie side by side, from the first.
func (a *Axis) LoneWindow(weights []float64, i int) int32 { return a.window(weights, 1, i) }

func (a *Axis) window(weights []float64, step, i int) int32 {
	at := a.At
	if at == nil {
		if at = Tent; a.Support == 2 {
			at = CatmullRom
		}
	}
	place := a.Place(i)
	start := math.Floor(place - a.HalfWidth)
	if !((place-start)*a.ArgScale < a.Support) {
		start++
	}
	start = max(min(start, a.LastStart()), a.Lo)

	weights = weights[:step*(a.Taps-1)+1]
	end, total := min(place+a.HalfWidth, a.Hi), 0.0
	for k, tap := 0, start; k < len(weights); k, tap = k+step, tap+1 {
		weight := 0.0
		if t := math.Abs((place - tap) * a.ArgScale); t < a.Support && tap < end {
			weight = at(t)
		}
		weights[k], total = weight, total+weight
	}
	switch {
	case total == 0 && a.At != nil:
		nearest := max(min(math.Floor(place+0.5), a.Hi-1), a.Lo)
		start = max(min(start, nearest), nearest-float64(a.Taps-1))
		for k := 0; k < len(weights); k += step {
			weights[k] = 0
		}
		weights[step*int(nearest-start)] = 1
	case a.Normalise:
		for k := 0; k < len(weights); k += step {
			weights[k] /= total
		}
	}
	return int32(start - a.Lo)
}

// WeightIndex returns where the first weight of pixel i is. Its others follow Octet apart.
func WeightIndex(i, taps int) int { return i&^(Octet-1)*taps + i&(Octet-1) }

// AxisWindows are the windows of some pixels along one axis.
type AxisWindows struct {
	Taps    int
	Starts  []int32
	Weights []float64 // see WeightIndex
}

// Resize makes room for the windows of n pixels, in whole octets.
func (w *AxisWindows) Resize(n, taps int) {
	w.Taps = taps
	Grow(&w.Weights, taps*len(Grow(&w.Starts, WholeOctets(n))))
}

func (w *AxisWindows) check(n int) {
	hasOctets(n, len(w.Starts))
	holds(w.Taps > 0 && len(w.Weights) >= n*w.Taps)
}

// Footprints are the windows of some pixels in a patch of colours.
type Footprints struct {
	Src          []uint64
	Stride       int
	Across, Down AxisWindows
	Opaque       bool // alpha is not summed, but full
}

// last returns the greatest offset at which a window fits. A routine goes no further, whatever the starts.
func (f *Footprints) last() int { return len(f.Src) - (f.Down.Taps-1)*f.Stride - f.Across.Taps }

func (f *Footprints) check(n int) {
	f.Across.check(n)
	f.Down.check(n)
	holds(f.Across.Taps%2 == 0 && f.Stride >= 0 && f.last() >= 0)
}
