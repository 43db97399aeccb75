package generic

import "github.com/resample/resample/internal/row"

// A horizontal pass takes its four rows at once, in two pairs.
type rowPairs struct{ upper, lower int64 }

// pairedChunk is how many source samples a pass pairs at once. It holds the
// window of any pixel of a pass in fixed point.
const pairedChunk = 4 * row.MaxTaps

// pairRows fills dst from the rows of src. Missing rows repeat the last.
func pairRows(dst []rowPairs, src []int16, p *row.Pass) {
	line := func(r int) []int16 { return src[min(r, p.Rows-1)*p.SrcStride:][:len(dst)] }
	a, b, c, d := line(0), line(1), line(2), line(3)
	for i := range dst {
		dst[i] = rowPairs{int64(a[i]) + int64(b[i])<<32, int64(c[i]) + int64(d[i])<<32}
	}
}

// sumAcross returns start plus the weighted sum of samples that lie step apart.
func sumAcross(samples []rowPairs, step int, weights []int16, start int64) rowPairs {
	upper, lower, at := start, start, 0
	for _, w := range weights {
		v := samples[at]
		upper, lower, at = upper+v.upper*int64(w), lower+v.lower*int64(w), at+step
	}
	return rowPairs{upper, lower}
}

// sumColumns sets the first samples of sums to those of output pixels [from, to),
// plus half of 1<<shift. paired starts at source pixel first.
func sumColumns(sums *[row.PassRows][chunk]int32, paired []rowPairs, p *row.Pass, first, from, to, shift int) {
	half, ch, i := int64(1)<<shift>>1, p.Channels, uint8(0)
	for x := from; x < to; x++ {
		weights, samples := p.Weights[x*p.Taps:][:p.Count[x]], paired[(int(p.Start[x])-first)*ch:]
		for c := range ch {
			sum := sumAcross(samples[c:], ch, weights, both(half))
			sums[0][i], sums[1][i] = halves(sum.upper)
			sums[2][i], sums[3][i] = halves(sum.lower)
			i++
		}
	}
}

// filterRows calls store with each run of n sums of row r, and where in the row it starts.
// They go by value, which keeps them off the heap.
func filterRows(src []int16, p *row.Pass, shift int, store func(r, at int, sums [chunk]int32, n int)) {
	var paired [pairedChunk]rowPairs
	var sums [row.PassRows][chunk]int32
	ch := p.Channels
	for from, to := p.From, p.From; from < p.To; from = to {
		first, end := int(p.Start[from]), 0
		for ; to < p.To && (to-from+1)*ch <= chunk; to++ {
			start, stop := int(p.Start[to]), int(p.Start[to]+p.Count[to])
			if to > from && (start < first || (stop-first)*ch > pairedChunk) {
				break
			}
			end = max(end, stop-first)
		}
		pairRows(paired[:end*ch], src[first*ch-p.Origin:], p)
		sumColumns(&sums, paired[:], p, first, from, to, shift)
		for r := range p.Rows {
			store(r, (from-p.From)*ch, sums[r], (to-from)*ch)
		}
	}
}

func filter(dst []int16, dstStride int, src []int16, p *row.Pass) {
	filterRows(src, p, p.Shift, func(r, at int, sums [chunk]int32, n int) {
		narrowToWide(dst[r*dstStride+at:][:n], sums[:], p.Shift)
	})
}

func filterToBytes(dst []uint8, dstStride int, src []int16, p *row.Pass) {
	shift := p.Shift + row.WideBits
	filterRows(src, p, shift, func(r, at int, sums [chunk]int32, n int) {
		narrowToBytes(dst[r*dstStride+at:][:n], sums[:], shift, p.Alpha)
	})
}

func pick(dst, src []uint8, r *row.PickRun) {
	index, size, origin := r.Index[r.From:r.To], r.Size, r.Origin
	switch size {
	case 1:
		for i, x := range index {
			dst[i] = src[int(x)-origin]
		}
	case 4:
		for i, x := range index {
			*(*[4]uint8)(dst[4*i:]) = [4]uint8(src[4*(int(x)-origin):])
		}
	default:
		for i, x := range index {
			copy(dst[i*size:][:size], src[(int(x)-origin)*size:][:size])
		}
	}
}
