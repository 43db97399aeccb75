package row

import "context"

// FloatTaps lists taps as SumFloats takes them: those of output i are entries
// Bounds[i]…Bounds[i+1], Counts[i] ≥ 1 of them.
type FloatTaps struct {
	Bounds, Counts, Index []int32
	Weights               []float32
}

// Of returns the taps of output i.
func (f *FloatTaps) Of(i int) (index []int32, weights []float32) { return f.Range(i, i+1) }

// Range returns the taps of outputs [from, to).
func (f *FloatTaps) Range(from, to int) (index []int32, weights []float32) {
	lo, hi := f.Bounds[from], f.Bounds[to]
	return f.Index[lo:hi], f.Weights[lo:hi]
}

// Bytes returns the memory of the lists.
func (f *FloatTaps) Bytes() int {
	return 4 * (len(f.Bounds) + len(f.Counts) + cap(f.Index) + cap(f.Weights))
}

// FloatMenu is the floats that a permute of a FloatFilter chooses from.
const FloatMenu = 2 * Batch

// A FloatFilter is a horizontal pass over rows of floats as they lie.
//
// A back end with a wide enough permute makes Advance samples at a time from
// one menu of the source, which holds all their taps. That is quicker than
// transposing, as long as the menu holds enough of them.
type FloatFilter struct {
	*FloatTaps
	Channels int

	Advance int     // 0 if it is not packed
	Taps    int     // of every sample
	Starts  []int32 // the first source sample of each group's menu

	// For each tap of each group, Batch places in the menu and Batch weights.
	Places  []uint8
	Factors []float32
}

// NewFloatFilter packs t if that pays on a back end of the given shape.
func NewFloatFilter(ctx context.Context, t *FloatTaps, channels int, shape Shape) *FloatFilter {
	f := &FloatFilter{FloatTaps: t, Channels: channels}
	fewest, most := minMax(t.Counts)
	if !shape.PermutesFloats || fewest != most {
		return f
	}
	firsts, width := make([]int32, len(t.Counts)), 0
	for i := 0; i < len(firsts) && Alive(ctx, i); i++ {
		index, _ := t.Of(i)
		lo, hi := minMax(index)
		firsts[i], width = int32(lo), max(width, hi-lo+1)
	}
	pixels := mostThatFit(ctx, firsts, Batch/channels, FloatMenu/channels-width)
	if pixels*channels >= Batch*3/4 && ctx.Err() == nil {
		f.Advance, f.Taps = pixels*channels, most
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
			index, weights := f.Of(g*pixels + i)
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

// groups returns those that hold the pass's samples.
func (p *FloatPass) groups() (first, end int) {
	return p.From * p.Channels / p.Advance, (p.To*p.Channels-1)/p.Advance + 1
}
