package row

import "math"

// A Sum is a colour in float64, with the arithmetic of DrawOps.
type Sum struct{ R, G, B, A float64 }

// SumOf converts a colour.
func SumOf(c uint64) Sum {
	return Sum{float64(uint16(c)), float64(uint16(c >> 16)), float64(uint16(c >> 32)), float64(uint16(c >> 48))}
}

// Times returns s×k.
func (s Sum) Times(k float64) Sum {
	return Sum{float64(s.R * k), float64(s.G * k), float64(s.B * k), float64(s.A * k)}
}

// Plus returns s + t×k.
func (s Sum) Plus(t Sum, k float64) Sum {
	return Sum{s.R + float64(t.R*k), s.G + float64(t.G*k), s.B + float64(t.B*k), s.A + float64(t.A*k)}
}

// PlusRow adds a row of a window. The weights across lie Octet apart.
func (s Sum) PlusRow(colors []uint64, across []float64, down float64) Sum {
	for k, c := range colors {
		s = s.Plus(SumOf(c), across[k*Octet]*down)
	}
	return s
}

// Limited returns s with no colour above its alpha. Unlike min, it lets an alpha of NaN limit nothing.
func (s Sum) Limited() Sum {
	if s.R > s.A {
		s.R = s.A
	}
	if s.G > s.A {
		s.G = s.A
	}
	if s.B > s.A {
		s.B = s.A
	}
	return s
}

// Color adds half to each channel, truncates and clips.
func (s Sum) Color(half float64) uint64 {
	channel := func(v float64) uint64 { return uint64(min(max(int32(v+half), 0), math.MaxUint16)) }
	return channel(s.R) | channel(s.G)<<16 | channel(s.B)<<32 | channel(s.A)<<48
}

// Rounded is the end of SumColors.
func (s Sum) Rounded(opaque bool) uint64 {
	if opaque {
		return s.Color(0.5) | math.MaxUint16<<48
	}
	return s.Limited().Color(0.5)
}
