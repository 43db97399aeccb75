package generic

import (
	"math"

	"github.com/resample/resample/internal/exact"
	"github.com/resample/resample/internal/row"
)

func sumFloats(dst, src, weights []float32, s *row.Sums) {
	for r := range s.Rows {
		if s.Kind != row.Transposed {
			sumFloatRow(dst[r*s.DstStride:][:s.Width], src, weights, s, r)
			continue
		}
		var sums [row.Batch]float32
		sumFloatRow(sums[:], src, weights, s, r)
		for c, v := range &sums {
			dst[c*s.DstStride+r] = v
		}
	}
}

func sumFloatRow(sums, src, weights []float32, s *row.Sums, r int) {
	first := src[s.Offset(r*s.Taps):][:len(sums)]
	clear(sums)
	for k := r*s.Taps + 1; k < (r+1)*s.Taps; k++ {
		exact.AddFused(sums, first, src[s.Offset(k):], -weights[k])
	}
	for i, v := range first {
		sums[i] += v
	}
}

func sumFloatsToWords(dst []uint8, src, weights []float32, s *row.Sums, rule row.AlphaRule, bigEndian bool) {
	var buffer, zeros [chunk]float32
	high := highByte(bigEndian)
	for r := range s.Rows {
		for x := 0; x < s.Width; x += chunk {
			sums, out := buffer[:min(chunk, s.Width-x)], dst[r*s.DstStride+2*x:]
			clear(sums)
			for k := r * s.Taps; k < (r+1)*s.Taps; k++ {
				exact.AddFused(sums, src[s.Offset(k)+x:], zeros[:], weights[k])
			}
			for i, v := range sums {
				most := float32(math.MaxUint16)
				if rule.Clamp {
					alpha := sums[i|3]
					if most = limit(alpha, most); rule.Divide && alpha > row.MostWordAlpha {
						v *= math.MaxUint16 / alpha
					}
				}
				word := roundToEven(limit(v, most))
				out[2*i+high], out[2*i+1-high] = uint8(word>>8), uint8(word)
			}
		}
	}
}

func filterFloatRows(dst []float32, dstStride int, src []float32, srcStride int, p *row.FloatPass) {
	ch := p.Channels
	for r := range row.PassRows {
		for x := p.From; x < p.To; x++ {
			index, weights := p.Range(x, x+1)
			for c := range ch {
				origin := p.Origin - r*srcStride - c
				ref, sum := src[int(index[0])*ch-origin], float32(0)
				for k := 1; k < len(index); k++ {
					sum = exact.Fused(ref-src[int(index[k])*ch-origin], -weights[k], sum)
				}
				dst[r*dstStride+(x-p.From)*ch+c] = ref + sum
			}
		}
	}
}

func transpose(dst []float32, dstStride int, src []float32, srcStride, rows, cols int) {
	for r := range rows {
		for c, v := range src[r*srcStride:][:cols] {
			dst[c*dstStride+r] = v
		}
	}
}

// controls takes a third of limitedSlope from each sample, and adds one to it. The curve between
// two samples is a mean of them and their control points, so those must not pass the neighbours.
func controls(dst []float32, dstStride int, src []float32, srcStride, width int) {
	for i := range width {
		a, b, c := src[i], src[srcStride+i], src[2*srcStride+i]
		before, after := b-a, c-b
		sixth := float32((before + after) * (1.0 / 6))
		third := min(max(sixth, min(max(before, after), 0)), max(min(before, after), 0))
		// CPUs differ in what min and max make of NaN, so it is added back.
		third, b = float32(third*row.AlmostOne), b+(sixth-sixth)
		dst[i], dst[dstStride+i] = b-third, b+third
	}
}
