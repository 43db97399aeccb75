package generic

import (
	"encoding/binary"
	"math"

	"github.com/resample/resample/internal/row"
)

func offsets(dst, xs, ys []int32, bits, base, stride, size int32) {
	for i := range dst {
		dst[i] = base + ys[i]>>(bits&31)*stride + xs[i]>>(bits&31)*size
	}
}

// tapWeight returns the weight of tap k, from a pixel's first pair on.
func tapWeight(pairs []int32, k int) int32 { return int32(int16(pairs[k/2*row.Batch] >> (k % 2 * 16))) }

// sumPairs returns the weighted sums of a row of taps, two channels to each as in pairs.
// It reads four bytes of each, whatever their size.
func sumPairs(taps []uint8, size int, weights []int32, count int) (rb, ga int64) {
	for k := 0; k < count; k += 2 {
		both := weights[k/2*row.Batch]
		rb0, ga0 := pairs(taps[k*size:])
		rb1, ga1 := pairs(taps[(k+1)*size:])
		rb += rb0*int64(int16(both)) + rb1*int64(both>>16)
		ga += ga0*int64(int16(both)) + ga1*int64(both>>16)
	}
	return rb, ga
}

// sumCentred is sumPairs for straight pixels, with one more fraction bit than centre gives them.
func sumCentred(taps []uint8, weights []int32, count int) (sums [4]int32) {
	for k := range count {
		p := (*[4]uint8)(taps[4*k:])
		w := tapWeight(weights, k) * int32(p[3])
		sums[0], sums[1], sums[2] = sums[0]+w*(int32(p[0])-128), sums[1]+w*(int32(p[1])-128), sums[2]+w*(int32(p[2])-128)
		sums[3] += w * 128
	}
	return sums
}

func sumWindows(dst []int16, w *row.Windows, wx, wy []int32, straight bool) {
	shift := row.WeightBits - row.WideBits
	if straight {
		shift = row.WeightBits + 1
	}
	for i, offset := range w.Offsets {
		across, down := wx[row.Place(i, w.Across/2):], wy[row.Place(i, w.Down/2):]
		var sums, line [4]int32
		for k := range w.Down {
			if taps := w.Src[int(offset)+k*w.Stride:]; straight {
				line = sumCentred(taps, across, w.Across)
			} else {
				rb, ga := sumPairs(taps, w.Channels, across, w.Across)
				line[0], line[2] = halves(rb)
				line[1], line[3] = halves(ga)
			}
			weight := tapWeight(down, k)
			for c, v := range &line {
				sums[c] += int32(int16((v+1<<shift>>1)>>shift)) * weight
			}
		}
		narrowToWide(dst[i*w.Channels:][:w.Channels], sums[:], row.WeightBits)
	}
}

func floatAt(src []uint8, at int) float32 {
	return math.Float32frombits(binary.NativeEndian.Uint32(src[at:]))
}

func sumFloatWindows(dst []float32, w *row.Windows, wx, wy []float32, words, bigEndian bool) {
	depth, high := 4, highByte(bigEndian)
	if words {
		depth = 2
	}
	sample := func(at int) float32 {
		if words {
			return float32(uint16(w.Src[at+high])<<8 | uint16(w.Src[at+1-high]))
		}
		return floatAt(w.Src, at)
	}
	size := depth * w.Channels
	for i, offset := range w.Offsets {
		across, down := wx[row.Place(i, w.Across):], wy[row.Place(i, w.Down):]
		for c := range w.Channels {
			first := int(offset) + c*depth
			ref, total := sample(first+(w.Down/2-1)*w.Stride+(w.Across/2-1)*size), float32(0)
			if ref-ref != 0 {
				ref = 0
			}
			for x := range w.Across {
				if across[x*row.Batch] == 0 {
					continue
				}
				column := float32(0)
				for y := range w.Down {
					if weight := down[y*row.Batch]; weight != 0 {
						column += float32((sample(first+y*w.Stride+x*size) - ref) * weight)
					}
				}
				total += float32(column * across[x*row.Batch])
			}
			if total += ref; words {
				total *= 1.0 / math.MaxUint16
			}
			dst[i*w.Channels+c] = total
		}
	}
}

func average(dst, src, shares []float32, width, count, channels int) {
	for i := range width {
		total := float32(0)
		for k := range count {
			total += shares[k*width+i]
		}
		scale := 1 / total
		for at := i * channels; at < (i+1)*channels; at++ {
			ref, sum := src[at], float32(0)
			if ref-ref != 0 {
				ref = 0
			}
			for k := range count {
				if share := shares[k*width+i] * scale; share != 0 {
					sum += float32((src[k*width*channels+at] - ref) * share)
				}
			}
			dst[at] = sum + ref
		}
	}
}

// limitedSlope is the mean of the differences on the two sides of a sample, and that limited
// to three times the smaller, or to zero at a peak or a trough.
func limitedSlope(before, after float32) (mean, slope float32) {
	mean = float32((before + after) * 0.5)
	return mean, min(max(mean, float32(3*min(max(before, after), 0))), float32(3*max(min(before, after), 0)))
}

// monotoneCurve is BicubicMonotone's curve in float32, from v[1] at t = 0 to v[2].
func monotoneCurve(v *[4]float32, t float32) float32 {
	if t == 0 {
		return v[1]
	}
	rise := v[2] - v[1]
	first, start := limitedSlope(v[1]-v[0], rise)
	second, end := limitedSlope(rise, v[3]-v[2])
	cube := (start + end) - (rise + rise)
	y := float32((float32((float32(cube*t)+((rise-start)-cube))*t)+start)*t) + v[1]
	// CPUs differ in what min and max make of NaN, so it is added back: all − all is 0 or NaN.
	all := (first + second) + y
	return min(max(y, min(v[1], v[2])), max(v[1], v[2])) + (all - all)
}

func monotone(dst []float32, w *row.Windows, xs, ys []int32) {
	fraction := row.NewFraction(row.FineBits, false)
	for i, offset := range w.Offsets {
		for c := range w.Channels {
			var line, column [4]float32
			for y := range column {
				for x := range line {
					line[x] = floatAt(w.Src, int(offset)+y*w.Stride+4*(x*w.Channels+c))
				}
				column[y] = monotoneCurve(&line, fraction.Of(xs[i]))
			}
			dst[i*w.Channels+c] = monotoneCurve(&column, fraction.Of(ys[i]))
		}
	}
}
