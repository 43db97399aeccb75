package container

import (
	"fmt"
	"math"
)

// A Resolution is how many pixels go to an inch, across and down. The zero
// Resolution says nothing.
type Resolution struct {
	X, Y     float64
	Relative bool // only the ratio of X to Y is known
}

// How many of each unit go to an inch. With no unit, a resolution is relative.
const (
	noUnit      = 0
	inches      = 1
	centimetres = 2.54
	metres      = 0.0254
)

// newResolution takes the pixels in a unit, as a file gives them.
func newResolution(x, y, unit float64) Resolution {
	switch {
	case x <= 0 || y <= 0 || unit == noUnit && x == y:
		return Resolution{}
	case unit == noUnit:
		return Resolution{x, y, true}
	}
	perInch := func(v float64) float64 {
		// 11811 to the metre is how 300 to the inch is written.
		if whole := math.Round(v * unit); unit == metres && whole > 0 && math.Abs(whole/unit-v) < 1 {
			return whole
		}
		return v * unit
	}
	return Resolution{X: perInch(x), Y: perInch(y)}
}

func (r Resolution) String() string {
	if r.Relative {
		return fmt.Sprintf("%.4g across to %.4g down", r.X, r.Y)
	}
	return fmt.Sprintf("%.4gx%.4g dpi", r.X, r.Y)
}

// Scaled returns the resolution that keeps the printed size, once there are x
// times as many pixels across and y times as many down.
func (r Resolution) Scaled(x, y float64) Resolution {
	return Resolution{r.X * x, r.Y * y, r.Relative}
}

// Transposed returns the resolution after a quarter turn.
func (r Resolution) Transposed() Resolution { return Resolution{r.Y, r.X, r.Relative} }

// Square reports whether pixels are as wide as they are tall, as near as can be seen.
func (r Resolution) Square() bool { return math.Abs(r.X-r.Y) <= 0.01*r.X }

// wholeNumbers returns the pixels in a unit, from 1 to most. If they do not fit
// or are not known, it returns their ratio, and known is false.
func (r Resolution) wholeNumbers(unit, most float64) (x, y uint32, known bool) {
	if x, y := math.Round(r.X/unit), math.Round(r.Y/unit); !r.Relative && min(x, y) >= 1 && max(x, y) <= most {
		return uint32(x), uint32(y), true
	}
	if r.Square() {
		return 1, 1, false
	}
	scale := 10000 / max(r.X, r.Y)
	return uint32(max(1, math.Round(r.X*scale))), uint32(max(1, math.Round(r.Y*scale))), false
}
