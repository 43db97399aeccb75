package pixel

import (
	"errors"
	"math"
)

// SetSamples makes the background a pixel of the source if that is a Buffer, or else of the destination if that is.
func (j *Ends) SetSamples(samples *[4]float32) error {
	m := j.Src
	if !m.Independent {
		if m = j.Dst; !m.Independent {
			return nil
		}
	}
	full := [...]float32{1: math.MaxUint8, 2: math.MaxUint16, 4: 1}[m.Depth]
	whole := m.Depth != 4
	for c, v := range samples[:m.Layout.Channels()] {
		if j.Src.Depth != 4 && j.Dst.Depth != 4 && v-v != 0 {
			return errors.New("the background's Samples are not finite, and neither image holds floats")
		}
		j.raw[c], whole = v*(1/full), whole && v >= 0 && v <= full && v == float32(int32(v))
	}
	if m.Layout != RGBA {
		j.given = j.raw
		expand(j.Ops, j.raw[:], j.given[:m.Layout.Channels()], m.Layout)
	}
	if j.Background = ColorOfFloats(j.raw); !whole {
		j.Raw = &j.raw
	}
	return nil
}

// ColorOfFloats clips and rounds each channel on its own. NaN becomes 0.
func ColorOfFloats(v [4]float32) (c Color) {
	for i, f := range v {
		if f > 0 {
			c[i] = uint16(math.Round(float64(min(f, 1)) * math.MaxUint16))
		}
	}
	return c
}
