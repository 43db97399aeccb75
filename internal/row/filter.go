package row

import (
	"context"
	"math/bits"
)

// Shape describes the registers of a back end, for packing tables. The zero
// Shape packs nothing.
type Shape struct {
	Lanes int // the int32 sums in a group of a Filter
	Menu  int // the bytes that one permute can choose from

	// Paired says that a permute can also choose from two menus, and that a
	// Filter's permutes index words, not bytes.
	Paired bool

	// PermutesFloats says that one permute makes Batch floats from FloatMenu.
	PermutesFloats bool
}

// MaxTaps bounds the work in one output pixel of a fixed-point pass.
const MaxTaps = 512

// FixedTaps lists the taps of each output pixel along an axis.
type FixedTaps struct {
	Start   []int32 // the first source pixel
	Count   []int32 // how many there are
	Weights []int16 // Taps for each pixel, padded with zeros
	Taps    int     // even, and at most MaxTaps in a Filter
	Shift   int     // the fraction bits of a weight, 14…16
}

// A Filter is a horizontal pass over pixels of a given number of channels.
//
// Vector back ends make Group.Pixels output pixels at a time. In each step
// they load a menu of the source, permute it so that each lane holds two
// neighbouring taps of one output sample, and multiply by a vector of
// weights. When the outputs lie far apart, few fit a menu; then 1<<Fold
// lanes share the taps of each sample, and are added at the end.
type Filter struct {
	*FixedTaps
	Channels int
	Group

	// Starts holds the first source sample of each group's menu.
	Starts []int32

	// Table holds, for each group, a vector of permute indices and then Steps
	// vectors of weights. A vector is two entries for each lane. Share s of
	// output sample j is in lane s×(Lanes>>Fold) + j.
	Table []int16
}

// Group is the layout of a packed Filter.
type Group struct {
	Lanes  int
	Pixels int
	Fold   int
	Steps  int // each moves the menu on by Channels×2<<Fold samples
	Menu   int // samples
}

// NewFilter packs t for a back end of the given shape.
func NewFilter(ctx context.Context, t *FixedTaps, channels int, shape Shape) *Filter {
	f := &Filter{FixedTaps: t, Channels: channels}
	if shape.Lanes > 0 {
		f.Group = cheapestGroup(ctx, t, channels, shape)
		if ctx.Err() == nil {
			f.pack(ctx, shape.Paired)
		}
	}
	return f
}

func cheapestGroup(ctx context.Context, t *FixedTaps, channels int, shape Shape) (best Group) {
	menus := 1
	if shape.Paired {
		menus = 2
	}
	bestCost := 0
	for n := 1; n <= menus; n++ {
		for fold := range bits.Len(uint(shape.Lanes / channels)) {
			g := Group{Lanes: shape.Lanes, Fold: fold, Menu: n * shape.Menu / 2}
			taps := 2 << fold
			g.Steps = (t.Taps + taps - 1) / taps
			g.Pixels = mostThatFit(ctx, t.Start, (shape.Lanes>>fold)/channels, g.Menu/channels-taps)
			// About cycles for four rows: loads dominate a step.
			cost := g.Steps*(1+4*n) + 2*fold + 4
			if g.Pixels > 0 && (best.Pixels == 0 || cost*best.Pixels < bestCost*g.Pixels) {
				best, bestCost = g, cost
			}
		}
	}
	return best
}

// mostThatFit returns a group size, at most limit, such that the starts in
// each group differ by at most spread; 0 if there is none.
func mostThatFit(ctx context.Context, start []int32, limit, spread int) int {
	if spread < 0 {
		return 0
	}
	// The mean step rules out most sizes without a scan.
	if whole := int64(start[len(start)-1] - start[0]); whole > 0 {
		limit = int(min(int64(limit), int64(spread+1)*int64(len(start))/whole+1))
	}
	for ; limit > 1; limit-- {
		fits := true
		for i, g := 0, 0; fits && i < len(start) && Alive(ctx, g); i, g = i+limit, g+1 {
			lo, hi := minMax(start[i:min(i+limit, len(start))])
			fits = hi-lo <= spread
		}
		if fits {
			break
		}
	}
	return limit
}

func minMax(v []int32) (lo, hi int) {
	least, greatest := v[0], v[0]
	for _, x := range v[1:] {
		least, greatest = min(least, x), max(greatest, x)
	}
	return int(least), int(greatest)
}

// GroupSize returns the entries of Table that one group takes.
func (f *Filter) GroupSize() int { return (1 + f.Steps) * 2 * f.Lanes }

func (f *Filter) pack(ctx context.Context, wordIndices bool) {
	groups := (len(f.Start) + f.Pixels - 1) / f.Pixels
	f.Starts = make([]int32, groups)
	f.Table = make([]int16, groups*f.GroupSize())
	// A byte permute names both bytes of word i: 2i and 2i+1.
	scale, bias := 0x0202, 0x0100
	if wordIndices {
		scale, bias = 1, 0
	}
	vector, shares, ch := 2*f.Lanes, 1<<f.Fold, f.Channels
	for g := 0; g < groups && Alive(ctx, g); g++ {
		starts := f.Start[g*f.Pixels : min((g+1)*f.Pixels, len(f.Start))]
		base, _ := minMax(starts)
		f.Starts[g] = int32(base * ch)
		table := f.Table[g*f.GroupSize():][:f.GroupSize()]
		for i, start := range starts {
			weights := f.Weights[(g*f.Pixels+i)*f.Taps:][:f.Taps]
			for share := range shares {
				at := share*(vector>>f.Fold) + 2*i*ch
				sample := (int(start) - base + 2*share) * ch
				for c := range ch {
					table[at+2*c] = int16((sample+c)*scale + bias)
					table[at+2*c+1] = int16((sample+c+ch)*scale + bias)
				}
				for k := 2 * share; k+1 < len(weights); k += 2 * shares {
					at += vector
					w0, w1 := weights[k], weights[k+1]
					for lanes := table[at : at+2*ch]; len(lanes) >= 2; lanes = lanes[2:] {
						lanes[0], lanes[1] = w0, w1
					}
				}
			}
		}
	}
}

// Bytes returns the memory of the packed table.
func (f *Filter) Bytes() int { return 4*len(f.Starts) + 2*len(f.Table) }

// Reach returns the source samples that a pass over output pixels [from, to)
// may load. Those that no tap names can hold anything.
func (f *Filter) Reach(from, to int) (lo, hi int) {
	if f.Pixels == 0 {
		lo, hi = minMax(f.Start[from:to])
		return lo * f.Channels, (hi + f.Taps) * f.Channels
	}
	lo, hi = minMax(f.Starts[from/f.Pixels : (to-1)/f.Pixels+1])
	return lo, hi + (f.Steps-1)*f.Channels*2<<f.Fold + f.Menu
}

// PassRows is the most rows in a Pass. They share each load of weights.
const PassRows = 4

// A Pass applies a Filter to part of a few rows.
type Pass struct {
	*Filter
	From, To  int // output pixels
	Rows      int // 1…PassRows
	Origin    int // the source sample at src[0]; each row of src covers Reach(From, To)
	SrcStride int
	Alpha     AlphaRule // for FilterToBytes with 4 channels

	// A vector store may run past the pixels asked for; those stores land here.
	SpillBytes [PassRows * SpillStride]uint8
	SpillWide  [PassRows * SpillStride]int16
}

// SpillStride holds the groups that start within one vector of a row's end.
const SpillStride = 64
