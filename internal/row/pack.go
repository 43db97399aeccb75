package row

import (
	"context"
	"encoding/binary"
	"math/bits"
	"slices"
)

// Shape describes the registers of a back end, for packing tables. The zero
// Shape packs nothing.
type Shape struct {
	Lanes int // the int32 sums in a group of a Filter
	Menu  int // the bytes that one permute can choose from

	// Paired says that a permute can also choose from two menus.
	Paired bool

	// PermutesFloats says that one permute makes Batch floats from FloatMenu.
	PermutesFloats bool
}

// menus returns how many a permute can choose from.
func (s Shape) menus() int {
	if s.Paired {
		return 2
	}
	return 1
}

// NewFilter packs t for a back end of the given shape, unless ctx ends.
func NewFilter(ctx context.Context, t *FixedTaps, channels int, source Source, shape Shape) *Filter {
	f := &Filter{FixedTaps: t, Channels: channels, Source: source}
	if shape.Lanes == 0 {
		return f
	}
	if source == Bytes && t.between() {
		f.packLerps(ctx, shape)
		return f
	}
	parts := 1 + min(len(t.Low), 1)
	f.chooseLayout(ctx, shape.Lanes/channels, bits.Len(uint(shape.Lanes/channels)), func(l *Layout, menus, room int) (cost int) {
		steps := (t.Taps-1)>>(1+l.Fold) + 1
		if l.Steps = min(room>>(1+l.Fold), steps); l.Steps <= 0 {
			return 0
		}
		l.Menus = (steps-1)/l.Steps + 1
		l.Steps = (steps-1)/l.Menus + 1
		l.group = 4 * shape.Lanes * (1 + parts*l.Menus*l.Steps)
		// About cycles for four rows.
		return l.Menus*(max(4*menus, l.Steps*(2+2*parts))+menus) + parts*(3*l.Fold+5)
	}, shape)
	f.pack(ctx, func(table []uint8, first, end, base int) { f.packSums(table, first, end, base, 4*shape.Lanes) })
	return f
}

// NewPicker returns the Filter for Pick that copies the given pixels, each of size bytes.
func NewPicker(ctx context.Context, index []int32, size int, shape Shape) *Filter {
	f := &Filter{FixedTaps: &FixedTaps{Start: index}, Channels: size}
	if shape.Menu == 0 {
		return f
	}
	f.chooseSingleStep(ctx, 1, shape)
	f.pack(ctx, func(table []uint8, first, end, base int) {
		for i, from := range index[first:end] {
			for b := range size {
				table[i*size+b] = uint8((int(from)-base)*size + b)
			}
		}
	})
	return f
}

// between reports whether each output is a mean of two taps.
func (t *FixedTaps) between() bool {
	for w := t.Weights; len(w) > 0; w = w[2:] {
		if t.Taps != 2 || t.Low != nil || t.Shift > 15 || min(w[0], w[1]) < 0 || int(w[0])+int(w[1]) != 1<<t.Shift {
			return false
		}
	}
	return true
}

func (f *Filter) packLerps(ctx context.Context, shape Shape) {
	ch := f.Channels
	f.chooseSingleStep(ctx, 2, shape)
	f.Lerps = true
	f.pack(ctx, func(table []uint8, first, end, base int) {
		for i := first; i < end; i++ {
			from, weight := (int(f.Start[i])-base)*ch, uint16(-int(f.Weights[2*i+1])<<(15-f.Shift))
			for c := range ch {
				at := 2 * ((i-first)*ch + c)
				table[at], table[at+1] = uint8(from+c), uint8(from+c+ch)
				binary.LittleEndian.PutUint16(table[shape.Menu+at:], weight)
			}
		}
	})
}

// chooseSingleStep is chooseLayout for one permute that gives so many bytes for each sample, and a table of so many vectors.
func (f *Filter) chooseSingleStep(ctx context.Context, taps int, shape Shape) {
	f.chooseLayout(ctx, shape.Menu/taps/f.Channels, 1, func(l *Layout, menus, room int) (cost int) {
		if l.Menus, l.group = 1, taps*shape.Menu; room < taps {
			return 0
		}
		return 2 + menus
	}, shape)
}

// chooseLayout takes the one with the least cost for a pixel. A group has at most so many pixels
// before it is folded. finish completes a layout of so many menus, which hold room pixels from the
// last start of a group on, and returns the cost of a group; or 0 if that is too little.
func (f *Filter) chooseLayout(ctx context.Context, pixels, folds int, finish func(l *Layout, menus, room int) (cost int), shape Shape) {
	last, bestCost := len(f.Start)-1, 0
	whole := int64(max(f.Start[last]-f.Start[0], f.Start[0]-f.Start[last]))
	for fold := range folds {
		for n := pixels >> fold; n > 0; n-- {
			// The mean step rules out most layouts without a scan.
			apart, scanned := int(whole*int64(min(n-1, last))/int64(max(last, 1))), n == 1
			for menus := 1; menus <= shape.menus(); menus++ {
				l := Layout{Pixels: n, Fold: fold, Paired: menus > 1, menu: menus * shape.Menu}
				switch cost := finish(&l, menus, l.menu/f.pixel()-apart); {
				case cost == 0 || f.Pixels > 0 && cost*f.Pixels >= bestCost*n:
				case scanned:
					f.Layout, bestCost = l, cost
				default:
					apart, scanned, menus = spread(ctx, f.Start, n), true, 0
				}
			}
		}
	}
}

// spread returns the most that the starts differ by within a group of n.
func spread(ctx context.Context, start []int32, n int) (most int) {
	for i, g := 0, 0; i < len(start) && Alive(ctx, g); i, g = i+n, g+1 {
		lo, hi := minMax(start[i:min(i+n, len(start))])
		most = max(most, hi-lo)
	}
	return most
}

func minMax(v []int32) (lo, hi int) {
	least, greatest := v[0], v[0]
	for _, x := range v[1:] {
		least, greatest = min(least, x), max(greatest, x)
	}
	return int(least), int(greatest)
}

// pack has fill make the table of each group: that of the output pixels [first, end), whose menu starts at pixel base.
func (f *Filter) pack(ctx context.Context, fill func(table []uint8, first, end, base int)) {
	if ctx.Err() != nil {
		return
	}
	groups := (len(f.Start)-1)/f.Pixels + 1
	f.Starts, f.Table = make([]int32, groups), make([]uint8, groups*f.group)
	for g := 0; g < groups && Alive(ctx, g); g++ {
		first, end := g*f.Pixels, min((g+1)*f.Pixels, len(f.Start))
		base, _ := minMax(f.Start[first:end])
		table := f.Table[g*f.group:][:f.group]
		if f.Starts[g] = int32(base * f.pixel()); f.Period > 0 && g >= f.Period && g < groups-1 && f.repeats(first, end, f.Period*f.Pixels) {
			copy(table, f.Table[(g-f.Period)*f.group:])
		} else {
			fill(table, first, end, base)
		}
	}
}

// repeats reports whether the pixels [first, end) have the taps of those so many before, moved along.
func (f *Filter) repeats(first, end, back int) bool {
	for i := first + 1; i < end; i++ {
		if f.Start[i]-f.Start[first] != f.Start[i-back]-f.Start[first-back] {
			return false
		}
	}
	same := func(w []int16) bool {
		return w == nil || slices.Equal(w[first*f.Taps:end*f.Taps], w[(first-back)*f.Taps:(end-back)*f.Taps])
	}
	return same(f.Weights) && same(f.Low)
}

// packSums is the fill of a filter whose vectors take so many bytes.
func (f *Filter) packSums(table []uint8, first, end, base, vector int) {
	ch, size, shares := f.Channels, f.Source.Size(), 1<<f.Fold
	// A lane names the low and the high byte of two taps. 0x80 gives zero, also once it has moved on.
	lane, moves := uint32(0x0100), uint32(0x01010101)
	switch f.Source {
	case Bytes:
		lane, moves = 0x8000, 0x00010001
	case BigWords:
		lane = 0x0001
	}
	lane += lane<<16 + uint32(f.pixel())*(moves&^0xffff)
	parts := [][]int16{f.Weights, f.Low}[:1+min(len(f.Low), 1)]
	for i := first; i < end; i++ {
		for share := range shares {
			at := share*(vector>>f.Fold) + 4*(i-first)*ch
			for c := range ch {
				binary.LittleEndian.PutUint32(table[at+4*c:], lane+moves*uint32(((int(f.Start[i])-base+2*share)*ch+c)*size))
			}
			for k := i*f.Taps + 2*share; k < (i+1)*f.Taps; k += 2 * shares {
				for _, weights := range parts {
					at += vector
					pair := uint32(uint16(weights[k])) | uint32(weights[k+1])<<16
					for lanes := table[at : at+4*ch]; len(lanes) >= 4; lanes = lanes[4:] {
						binary.LittleEndian.PutUint32(lanes, pair)
					}
				}
			}
		}
	}
}
