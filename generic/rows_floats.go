package generic

import "github.com/resample/resample/internal/row"

func sumFloats(dst, src []float32, offsets []int, weights []float32, _ int) {
	ref := src[offsets[0]:][:len(dst)]
	clear(dst)
	for k := 1; k < len(offsets); k++ {
		w := weights[k]
		for i, v := range src[offsets[k]:][:len(dst)] {
			dst[i] += float32((v - ref[i]) * w)
		}
	}
	for i, r := range ref {
		dst[i] += r
	}
}

func filterFloatRows(dst []float32, dstStride int, src []float32, srcStride int, p *row.FloatPass) {
	ch := p.Channels
	for r := range row.PassRows {
		for x := p.From; x < p.To; x++ {
			index, weights := p.Of(x)
			for c := range ch {
				origin := p.Origin - r*srcStride - c
				ref, sum := src[int(index[0])*ch-origin], float32(0)
				for k := 1; k < len(index); k++ {
					sum += float32((src[int(index[k])*ch-origin] - ref) * weights[k])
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

func filterFloats(dst, src []float32, counts, index []int32, weights []float32, origin, channels int) {
	size := channels * row.Batch
	for _, n := range counts {
		out, ref := dst[:size], src[(int(index[0])-origin)*size:][:size]
		clear(out)
		for k := 1; k < int(n); k++ {
			w := weights[k]
			for i, v := range src[(int(index[k])-origin)*size:][:size] {
				out[i] += float32((v - ref[i]) * w)
			}
		}
		for i, r := range ref {
			out[i] += r
		}
		dst, index, weights = dst[size:], index[n:], weights[n:]
	}
}
