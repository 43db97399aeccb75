package row

import "context"

// FloatMenu is the floats that a permute of a FloatFilter chooses from.
const FloatMenu = 2 * Batch

// A FloatFilter is a horizontal pass over rows of floats as they lie.
//
// A back end with a wide enough permute makes Advance samples at a time from
// one menu of the source, which holds all their taps. That is quicker than
// transposing, as long as the menu holds enough of them.
type FloatFilter struct {
	*Listed[float32]
	Channels int

	Advance int     // 0 if it is not packed
	Starts  []int32 // the first source sample of each group's menu

	// For each tap of each group, Batch places in the menu and Batch weights.
	Places  []uint8
	Factors []float32
}

// NewFloatFilter packs t if that pays on a back end of the given shape.
func NewFloatFilter(ctx context.Context, t *Listed[float32], channels int, shape Shape) *FloatFilter {
	f := &FloatFilter{Listed: t, Channels: channels}
	if !shape.PermutesFloats || t.Taps*channels > FloatMenu {
		return f
	}
	firsts, width := make([]int32, len(t.Index)/t.Taps), 0
	for i := 0; i < len(firsts) && Alive(ctx, i); i++ {
		index, _ := t.Range(i, i+1)
		lo, hi := minMax(index)
		firsts[i], width = int32(lo), max(width, hi-lo+1)
	}
	pixels := Batch / channels
	for pixels*channels >= Batch*3/4 && spread(ctx, firsts, pixels)+width > FloatMenu/channels {
		pixels--
	}
	if pixels*channels >= Batch*3/4 && ctx.Err() == nil {
		f.Advance = pixels * channels
		f.pack(ctx, firsts, pixels)
	}
	return f
}

func (f *FloatFilter) pack(ctx context.Context, firsts []int32, pixels int) {
	ch := f.Channels
	f.Starts = make([]int32, (len(firsts)+pixels-1)/pixels)
	f.Places, f.Factors = make([]uint8, len(f.Starts)*f.Taps*Batch), make([]float32, len(f.Starts)*f.Taps*Batch)
	for g := 0; g < len(f.Starts) && Alive(ctx, g); g++ {
		group := firsts[g*pixels : min((g+1)*pixels, len(firsts))]
		base, _ := minMax(group)
		f.Starts[g] = int32(base * ch)
		for i := range group {
			index, weights := f.Range(g*pixels+i, g*pixels+i+1)
			for k, pixel := range index {
				for c := range ch {
					lane := (g*f.Taps+k)*Batch + i*ch + c
					f.Places[lane], f.Factors[lane] = uint8((int(pixel)-base)*ch+c), weights[k]
				}
			}
		}
	}
}

// Bytes returns the memory of the packed table.
func (f *FloatFilter) Bytes() int { return 4*len(f.Starts) + len(f.Places) + 4*len(f.Factors) }

// A FloatPass applies a FloatFilter to part of PassRows rows.
type FloatPass struct {
	*FloatFilter
	From, To int // output pixels
	Origin   int // the source sample at src[0]
}

// A FloatRowsRoutine makes len(starts) ≥ 1 groups of advance samples in each of
// PassRows rows, leaves out the first skip samples, and stores exactly the next samples at dst.
type FloatRowsRoutine func(dst []float32, dstStride int, src []float32, srcStride int, starts []int32, places []uint8, factors []float32,
	origin, taps, advance, skip, samples int)

func (t *Tier) runFilterFloatRows(lower *Ops, dst []float32, dstStride int, src []float32, srcStride int, p *FloatPass) {
	if p.Advance == 0 {
		lower.FilterFloatRows(dst, dstStride, src, srcStride, p)
		return
	}
	first, end := p.From*p.Channels/p.Advance, (p.To*p.Channels-1)/p.Advance+1
	samples, size := (p.To-p.From)*p.Channels, p.Taps*Batch
	has(dst, (PassRows-1)*dstStride+samples)
	t.FilterFloatRows(dst, dstStride, src, srcStride, p.Starts[first:end], p.Places[first*size:end*size], p.Factors[first*size:end*size],
		p.Origin, p.Taps, p.Advance, p.From*p.Channels-first*p.Advance, samples)
}
