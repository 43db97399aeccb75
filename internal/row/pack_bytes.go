package row

import (
	"encoding/binary"
	"slices"
)

// ByteShift returns the most fraction bits with which so many weights, from 3 to MostUnrolledTaps, are sure to suit a Filter that is InBytes.
//
// The sum of the low parts times the samples must fit an int16, so the positive low parts may add up to 128. splitWeights
// leaves them at most a quarter of the high parts' last bit for each tap.
func ByteShift(taps int) int {
	if taps <= 4 {
		return WideBits + 7
	}
	return WideBits + 6
}

// fitBytes reports whether t can be InBytes. Its weights must also sum to one, and have a gain below 1¾, so that no product saturates.
func (t *FixedTaps) fitBytes() bool {
	if t.Low != nil || t.Taps < 4 || t.Taps > MostUnrolledTaps || t.Shift > ByteShift(t.Taps) {
		return false
	}
	for weights := range slices.Chunk(t.Weights, t.Taps) {
		sum, gain := 0, 0
		for _, w := range weights {
			sum += int(w)
			gain += max(int(w), -int(w))
		}
		if sum != 1<<t.Shift || gain >= 7<<t.Shift/4 {
			return false
		}
	}
	return true
}

// splitWeights returns their high parts, and their low parts of so many bits. The low parts sum to zero, and are as small as that allows.
func splitWeights(weights []int16, lowBits int) (high, low [MostUnrolledTaps]int16) {
	unit, excess := int16(1)<<lowBits, int16(0)
	for k, w := range weights {
		high[k] = (w + unit/2) >> lowBits
		low[k] = w - high[k]*unit
		excess += low[k]
	}
	for excess != 0 {
		sign, furthest := min(max(excess, -1), 1), 0
		for k := range weights {
			if sign*low[k] > sign*low[furthest] {
				furthest = k
			}
		}
		high[furthest] += sign
		low[furthest] -= sign * unit
		excess -= sign * unit
	}
	return high, low
}

// packBytes is the fill of a filter that is InBytes, whose vectors take so many bytes.
func (f *Filter) packBytes(table []uint8, first, end, base, vector int) {
	ch := f.Channels
	put := func(at int, a, b int16) { binary.LittleEndian.PutUint16(table[at:], uint16(uint8(a))|uint16(b)<<8) }
	for i := first; i < end; i++ {
		high, low := splitWeights(f.Weights[i*f.Taps:][:f.Taps], f.Shift-WideBits)
		for c := range ch {
			lane, tap := 2*((i-first)*ch+c), (int(f.Start[i])-base)*ch+c
			put(lane, int16(tap), int16(tap+ch))
			for k := 0; k < f.Taps; k += 2 {
				put(lane+(k+1)*vector, high[k], high[k+1])
				put(lane+(k+2)*vector, low[k], low[k+1])
			}
		}
	}
}
