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

	// TwoGroups says that a vector is two halves, each with a group and a menu of its own.
	TwoGroups bool

	// Paired says that a permute can also choose from two menus.
	Paired bool

	// PermutesFloats says that one permute makes Batch floats from FloatMenu.
	PermutesFloats bool
}

// SummedFloats returns how wide a long sum of floats must be, to keep the multipliers busy.
func (s Shape) SummedFloats() int { return max(2*Batch, 4*s.Lanes) }

// FloatPiece returns how many columns of a large image to sum at a time. They are whole turns of the loop for long sums.
func (s Shape) FloatPiece() int {
	if s.TwoGroups {
		return 6 * Batch
	}
	return 8 * Batch
}

// OutrunsCache reports whether a short vertical sum is faster than the second-level cache can feed it.
func (s Shape) OutrunsCache() bool { return s.Lanes >= Batch }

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
	if shape.TwoGroups && source == Bytes && t.fitBytes() {
		f.chooseLayout(ctx, shape.Menu/2/channels, 1, func(l *Layout, _, room int) int { return f.layInBytes(l, room, shape) }, shape)
	}
	pixels := shape.Lanes / channels
	f.chooseLayout(ctx, pixels, bits.Len(uint(pixels)), func(l *Layout, menus, room int) int { return f.layInWords(l, menus, room, shape) }, shape)
	if shape.TwoGroups && channels == 1 && t.Low != nil {
		longest := t.longest()
		f.chooseLayout(ctx, Batch, 1, func(l *Layout, _, room int) int { return f.layInColumns(l, l.menu/f.pixel()-room, longest) }, shape)
	}
	switch {
	case f.InColumns:
		f.pack(ctx, f.packColumns)
	case f.InBytes:
		f.pack(ctx, func(table []uint8, first, end, base int) { f.packBytes(table, first, end, base, shape.Menu) })
	default:
		f.pack(ctx, func(table []uint8, first, end, base int) { f.packSums(table, first, end, base, 4*shape.Lanes) })
	}
	return f
}

// shareSteps shares those of a group evenly among the fewest menus, each of which has at most so many. It returns how many steps there are.
func (f *Filter) shareSteps(l *Layout, most int) (steps int) {
	steps = (f.Taps-1)>>(1+l.Fold) + 1
	l.Menus = (steps-1)/most + 1
	l.Steps = (steps-1)/l.Menus + 1
	return steps
}

// layInWords is a finish for chooseLayout.
func (f *Filter) layInWords(l *Layout, menus, room int, shape Shape) (cost int) {
	parts, most := 1+min(len(f.Low), 1), room>>(1+l.Fold)
	if shape.TwoGroups {
		most = min(most, MostLaneSteps/parts)
	}
	// With two groups, only those that are not folded may leave lanes empty.
	if most <= 0 || shape.TwoGroups && l.Fold > 0 && l.Pixels*f.Channels<<l.Fold < shape.Lanes {
		return 0
	}
	steps := f.shareSteps(l, most)
	l.group = 4 * shape.Lanes * (1 + parts*l.Menus*l.Steps)
	if !shape.TwoGroups { // about cycles for four rows
		return l.Menus*(max(4*menus, l.Steps*(2+2*parts))+menus) + parts*(3*l.Fold+5)
	}
	l.Turn = 4 / parts << l.Fold // which make a vector of words, or of floats
	ending := 2
	if l.Fold > 0 || f.Taps > MostLaneTaps {
		steps = l.Menus * l.Steps
		ending = 5
	}
	// About instructions for one row.
	return l.Menus*(1+parts) + steps*(1+2*parts) + ending*parts
}

// layInBytes is another, whose cost is comparable where there are TwoGroups.
func (f *Filter) layInBytes(l *Layout, room int, shape Shape) (cost int) {
	if room < 2 {
		return 0
	}
	steps := f.shareSteps(l, min(room, MostLaneSteps)/2)
	l.InBytes = true
	l.Turn = 2
	l.group = shape.Menu * (1 + 2*l.Menus*l.Steps)
	return 2*l.Menus + 5*steps + 1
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
		if room < taps {
			return 0
		}
		l.Menus = 1
		l.group = taps * shape.Menu
		if shape.TwoGroups {
			l.Turn = 2
		}
		return 2 + menus
	}, shape)
}

// chooseLayout takes the one with the least cost for a pixel, unless f has a better one. A group has at most so many pixels
// before it is folded. finish completes a layout of so many menus, which hold room pixels from the
// last start of a group on, and returns the cost of a group; or 0 if that is too little.
func (f *Filter) chooseLayout(ctx context.Context, pixels, folds int, finish func(l *Layout, menus, room int) (cost int), shape Shape) {
	last := len(f.Start) - 1
	whole := int64(max(f.Start[last]-f.Start[0], f.Start[0]-f.Start[last]))
	for fold := range folds {
		for n := pixels >> fold; n > 0; n-- {
			// The mean step rules out most layouts without a scan.
			apart, scanned := int(whole*int64(min(n-1, last))/int64(max(last, 1))), n == 1
			for menus := 1; menus <= shape.menus(); menus++ {
				l := Layout{Pixels: n, Turn: 1, Fold: fold, Paired: menus > 1, menu: menus * shape.Menu}
				l.cost = finish(&l, menus, l.menu/f.pixel()-apart)
				switch {
				case l.cost == 0 || f.Pixels > 0 && l.cost*f.Pixels >= f.cost*n: // it does not fit, or is no better
				case scanned:
					f.Layout = l
				default: // try again with the true spread
					apart = spread(ctx, f.Start, n)
					scanned = true
					menus = 0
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
	padded := (groups + f.Turn - 1) / f.Turn * f.Turn
	f.Starts = make([]int32, padded)
	f.Table = make([]uint8, padded*f.group)
	for g := 0; g < groups && Alive(ctx, g); g++ {
		first, end := g*f.Pixels, min((g+1)*f.Pixels, len(f.Start))
		base, _ := minMax(f.Start[first:end])
		table := f.Table[g*f.group:][:f.group]
		f.Starts[g] = int32(base * f.pixel())
		if f.Period > 0 && g >= f.Period && g < groups-1 && f.repeats(first, end, f.Period*f.Pixels) {
			copy(table, f.Table[(g-f.Period)*f.group:])
		} else {
			fill(table, first, end, base)
		}
	}
	for g := groups; g < padded; g++ {
		f.Starts[g] = f.Starts[groups-1]
	}
	if f.Turn > 1 {
		f.pairGroups(ctx)
	}
}

// pairGroups interleaves the two halves of each turn, whose vectors take 16 bytes for each group.
func (f *Filter) pairGroups(ctx context.Context) {
	const lane = 16
	half := f.Turn / 2
	starts, table := make([]int32, f.Turn), make([]uint8, f.Turn*f.group)
	for turn := 0; turn*f.Turn < len(f.Starts) && Alive(ctx, turn); turn++ {
		ownStarts, ownTable := f.Starts[turn*f.Turn:], f.Table[turn*len(table):]
		copy(starts, ownStarts)
		for i := range half {
			ownStarts[2*i] = starts[i]
			ownStarts[2*i+1] = starts[half+i]
		}
		copy(table, ownTable)
		first, second := table[:half*f.group], table[half*f.group:]
		for at := 0; at < len(first); at += lane {
			both := (*[2 * lane]uint8)(ownTable[2*at:])
			*(*[lane]uint8)(both[:]) = [lane]uint8(first[at:])
			*(*[lane]uint8)(both[lane:]) = [lane]uint8(second[at:])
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
