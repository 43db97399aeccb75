package generic

import (
	"encoding/binary"

	"github.com/resample/resample/internal/row"
)

// A horizontal pass takes its four rows at once, in two pairs.
type rowPairs struct{ upper, lower int64 }

// pairedChunk is how many source samples a pass pairs at once. It holds the
// window of any pixel of a pass in fixed point.
const pairedChunk = 4 * row.MaxTaps

// pairRows fills dst from the given byte of four rows on. Words become signed.
func pairRows(dst []rowPairs, src []uint8, rows []int, from int, source row.Source) {
	line := func(r int) []uint8 { return src[rows[r]+from:][:len(dst)*source.Size()] }
	a, b, c, d := line(0), line(1), line(2), line(3)
	if source == row.Bytes {
		for i := range dst {
			dst[i] = rowPairs{int64(a[i]) + int64(b[i])<<32, int64(c[i]) + int64(d[i])<<32}
		}
		return
	}
	high := highByte(source == row.BigWords)
	at := func(v []uint8, i int) int64 {
		if source == row.Wide {
			return int64(int16(binary.NativeEndian.Uint16(v[2*i:])))
		}
		return int64(v[2*i+high])<<8 + int64(v[2*i+1-high]) - 1<<15
	}
	for i := range dst {
		dst[i] = rowPairs{at(a, i) + at(b, i)<<32, at(c, i) + at(d, i)<<32}
	}
}

// sumAcross returns start plus the weighted sum of samples that lie step apart.
//
//go:noinline
func sumAcross(samples []rowPairs, step int, weights []int16, start int64) rowPairs {
	upper, lower, at := start, start, 0
	for _, w := range weights {
		v := samples[at]
		upper, lower, at = upper+v.upper*int64(w), lower+v.lower*int64(w), at+step
	}
	return rowPairs{upper, lower}
}

// sumTwoAcross is sumAcross for two neighbouring channels. Both stay functions of their own so that their loops have the registers.
//
//go:noinline
func sumTwoAcross(samples []rowPairs, step int, weights []int16, start int64) (first, second rowPairs) {
	a, b, c, d, at := start, start, start, start, 1
	for _, w := range weights {
		u, v := &samples[at-1], &samples[at]
		a, b, c, d, at = a+u.upper*int64(w), b+u.lower*int64(w), c+v.upper*int64(w), d+v.lower*int64(w), at+step
	}
	return rowPairs{a, b}, rowPairs{c, d}
}

// A stint is some output pixels of four rows of a pass, whose taps are paired from the first source pixel on.
type stint struct {
	paired               [pairedChunk]rowPairs
	top, from, to, first int
}

// next moves s, which starts as zero, on. It reports whether any of p was left.
func (s *stint) next(src []uint8, p *row.Pass) bool {
	if s.from = max(s.to, p.From); s.from == p.To {
		s.top, s.from = s.top+row.PassRows, p.From
	}
	if s.top == len(p.Rows) {
		return false
	}
	ch, end := p.Channels, 0
	s.first = int(p.Start[s.from])
	for s.to = s.from; s.to < p.To && (s.to-s.from+1)*ch <= chunk; s.to++ {
		start, stop := int(p.Start[s.to])-s.first, int(p.Start[s.to]+p.Count[s.to])-s.first
		if s.to > s.from && (start < 0 || stop*ch > pairedChunk || start > end+4) { // a wide gap is not worth pairing
			break
		}
		end = max(end, stop)
	}
	pairRows(s.paired[:end*ch], src, p.Rows[s.top:], s.first*ch*p.Source.Size(), p.Source)
	return true
}

// sum sets the first samples of sums to half plus those of s.
func (s *stint) sum(sums *[row.PassRows][chunk]int32, p *row.Pass, weights []int16, half int64) {
	ch, i, start := p.Channels, uint8(0), both(half)
	put := func(sum rowPairs) {
		sums[0][i], sums[1][i] = halves(sum.upper)
		sums[2][i], sums[3][i] = halves(sum.lower)
		i++
	}
	for x := s.from; x < s.to; x++ {
		own, samples := weights[x*p.Taps:][:p.Count[x]], s.paired[(int(p.Start[x])-s.first)*ch:]
		for c := 1; c < ch; c += 2 {
			first, second := sumTwoAcross(samples[c-1:], ch, own, start)
			put(first)
			put(second)
		}
		if ch%2 == 1 {
			put(sumAcross(samples[ch-1:], ch, own, start))
		}
	}
}

// place returns where row r of s lies in a destination whose samples take size bytes.
func (s *stint) place(p *row.Pass, r, size int) (from, to int) {
	start := row.Margin/size + (s.top+r)*p.DstStride - p.From*p.Channels
	return start + s.from*p.Channels, start + s.to*p.Channels
}

func filter(dst []int16, src []uint8, p *row.Pass) {
	var s stint
	var sums [row.PassRows][chunk]int32
	for shift := p.WideShift(); s.next(src, p); {
		s.sum(&sums, p, p.Weights, 1<<shift>>1)
		for r := range sums {
			from, to := s.place(p, r, 2)
			narrowToWide(dst[from:to], sums[r][:], shift)
		}
	}
}

func filterFine(dst []float32, src []uint8, p *row.Pass) {
	if p.Taps > row.MaxTaps {
		filterFineInPieces(dst, src, p)
		return
	}
	var s stint
	var high, low [row.PassRows][chunk]int32
	for s.next(src, p) {
		s.sum(&high, p, p.Weights, 0)
		s.sum(&low, p, p.Low, 0)
		for r := range high {
			from, to := s.place(p, r, 4)
			for i := range dst[from:to] {
				dst[from+i] = joinFine(high[r][i], low[r][i], p.LowBits, p.Source)
			}
		}
	}
}

// filterFineInPieces is for windows that are too long to be paired at once.
func filterFineInPieces(dst []float32, src []uint8, p *row.Pass) {
	var paired [pairedChunk]rowPairs
	ch := p.Channels
	for top := 0; top < len(p.Rows); top += row.PassRows {
		for x := p.From; x < p.To; x++ {
			var high, low [4][row.PassRows]int32 // by channel
			for k, count := 0, int(p.Count[x]); k < count; k += row.MaxTaps {
				n := min(row.MaxTaps, count-k)
				pairRows(paired[:n*ch], src, p.Rows[top:], (int(p.Start[x])+k)*ch*p.Source.Size(), p.Source)
				for c := range ch {
					sumAcross(paired[c:], ch, p.Weights[x*p.Taps+k:][:n], 0).addTo(&high[c])
					sumAcross(paired[c:], ch, p.Low[x*p.Taps+k:][:n], 0).addTo(&low[c])
				}
			}
			for r := range row.PassRows {
				for c := range ch {
					dst[row.Margin/4+(top+r)*p.DstStride+(x-p.From)*ch+c] = joinFine(high[c][r], low[c][r], p.LowBits, p.Source)
				}
			}
		}
	}
}

func (p rowPairs) addTo(sums *[row.PassRows]int32) {
	for i, pair := range [...]int64{p.upper, p.lower} {
		first, second := halves(pair)
		sums[2*i] += first
		sums[2*i+1] += second
	}
}

func pick(dst, src []uint8, p *row.Pass) {
	index, size := p.Start[p.From:p.To], p.Channels
	for r, origin := range p.Rows {
		switch out := dst[row.Margin+r*p.DstStride:]; size {
		case 1:
			for i, x := range index {
				out[i] = src[origin+int(x)]
			}
		case 4:
			for i, x := range index {
				*(*[4]uint8)(out[4*i:]) = [4]uint8(src[origin+4*int(x):])
			}
		default:
			for i, x := range index {
				copy(out[i*size:][:size], src[origin+int(x)*size:][:size])
			}
		}
	}
}
