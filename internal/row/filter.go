package row

import "math"

const (
	// MaxTaps bounds the work in one output pixel of a fixed-point pass.
	MaxTaps = 512

	// MaxFineTaps bounds it where the weights are fine.
	MaxFineTaps = 4096

	// LowBits is the most fraction bits that the low part of a fine weight adds to the high part's WeightBits.
	LowBits = 9

	// MostUnrolledTaps is the most for which a horizontal pass has a loop of its own.
	MostUnrolledTaps = 8

	// MostLaneTaps is that for weights in words, where a vector has two groups.
	MostLaneTaps = 12

	// PassRows is how many rows of a horizontal pass share each load of its table.
	PassRows = 4

	// Margin is the bytes on either side of a row that a horizontal pass may overwrite.
	Margin = 64
)

// FixedTaps lists the taps of each output pixel along an axis.
type FixedTaps struct {
	Start   []int32 // the first source pixel
	Count   []int32 // how many there are
	Weights []int16 // Taps for each pixel, padded with zeros
	Low     []int16 // likewise their low parts, if they are fine
	LowBits int     // the fraction bits that those add
	Taps    int     // even, and at most MaxTaps or MaxFineTaps in a Filter
	Shift   int     // the fraction bits of a weight, 12…16
	Period  int     // if positive, most pixels have the taps of the one so many before
}

// A Source is a kind of sample that a Filter reads.
type Source uint8

const (
	Bytes    Source = iota
	Wide            // in the machine's own order
	Words           // little-endian
	BigWords        // big-endian
)

// Size returns the bytes in a sample.
func (s Source) Size() int { return 1 + int(min(s, 1)) }

// Flip has the top bit of two samples as they lie in memory. Flipping it makes a word signed.
func (s Source) Flip() int32 { return [...]int32{Words: -0x7fff8000, BigWords: 0x00800080}[s] }

// Bias is what that takes from a result in 0…1.
func (s Source) Bias() float32 {
	if s.Flip() == 0 {
		return 0
	}
	return 1 << (15 + WeightBits) * s.FineScale()
}

// FineScale takes a sum of the high parts of fine weights to 0…1.
func (s Source) FineScale() float32 {
	switch s {
	case Bytes:
		return 1.0 / math.MaxUint8 / (1 << WeightBits)
	case Wide:
		return 1.0 / WideScale / (1 << WeightBits)
	}
	return 1.0 / math.MaxUint16 / (1 << WeightBits)
}

// A Filter is a horizontal pass over pixels of a given number of channels.
//
// Vector back ends make a group of output pixels at a time. They load a menu of
// the source. In each step they permute it so that each lane holds two neighbouring
// taps of one output sample, and multiply by a vector of weights. When the outputs lie
// far apart, few fit a menu; then 1<<Fold lanes share the taps of each sample, and are
// added at the end. Share s of output sample j is in lane s×(Lanes>>Fold) + j.
//
// A filter of bytes whose outputs each lie between two taps a and b Lerps, for the same result. Its lanes have 16 bits and
// hold both taps. Its one weight is that of b, negated and with 15 fraction bits, so that the result is a + weight×(a − b).
//
// A filter of bytes with few taps and a Shift of ByteShift may be InBytes, again for the same result. Its lanes have 16 bits, and its weights two
// parts of a byte each. The high parts have WideBits fraction bits, so that their sum is a wide sample; the sum of the low parts is rounded to one.
//
// One channel with fine weights may be InColumns, again for the same result, if a menu would hold the taps of too few outputs.
// The menus of a group then follow one another, and those of a Batch of rows are transposed into columns of two taps.
// A step multiplies a column by one pair of weights. A group's table has the shuffle that makes words of a menu. Then, for
// each output, it has the offset of its first column and both parts of each pair of weights.
type Filter struct {
	*FixedTaps
	Channels int
	Source   Source
	Layout

	// Starts holds the first byte of each group's first menu.
	Starts []int32

	// Table holds, for each group, the bytes that its first step picks from a menu, and then the
	// weights of each step: a vector of them, or two if they are fine. Pick has only the bytes.
	Table []uint8
}

// A Layout is how a Filter is packed. The zero one is not.
type Layout struct {
	Pixels int // in a group

	// Turn is the groups that a turn of the loop takes. If it is more than 1, a vector holds two of them: one from the first
	// half of the turn, and that from the same place in the second. Starts and Table alternate between those two.
	Turn int

	Fold         int
	Menus, Steps int // of a group, and of a menu
	Paired       bool
	Lerps        bool
	InBytes      bool
	InColumns    bool
	cost         int // of a group
	menu, group  int // the bytes of a menu, and of a group's part of the table
}

// pixel returns the bytes of a source pixel.
func (f *Filter) pixel() int { return f.Channels * f.Source.Size() }

// step returns the bytes by which a step moves on.
func (f *Filter) step() int {
	if f.InColumns {
		return f.pixel() * ColumnMenu
	}
	return f.pixel() * 2 << f.Fold
}

// menuStep returns those by which a menu does.
func (f *Filter) menuStep() int {
	if f.InColumns {
		return f.step()
	}
	return f.Steps * f.step()
}

// Granule returns the rows that a Pass should be given at once.
func (f *Filter) Granule() int {
	if f.InColumns {
		return Batch
	}
	return PassRows
}

// advance returns the samples that a turn makes.
func (f *Filter) advance() int { return f.Turn * f.Pixels * f.Channels }

// MostLaneSteps is the most steps of a menu, times the parts of a weight, for which a back end with TwoGroups has registers.
const MostLaneSteps = 4

// LerpShape is the shape of a Filter that Lerps.
const LerpShape = 0x10

// ColumnsShape is that of one that is InColumns.
const ColumnsShape = 0x0f

// ByteShapes is added to the shape of a Filter that is InBytes.
const ByteShapes = 0x100

// shape returns the steps of a menu, if they are few, plus 16 times all the steps that have taps, if those are few and not folded.
func (f *Filter) shape() int {
	switch {
	case f.Lerps:
		return LerpShape
	case f.InColumns:
		return ColumnsShape
	case f.InBytes:
		return ByteShapes + f.Taps/2<<4 + f.Steps
	case f.Fold == 0 && (f.Taps <= MostUnrolledTaps || f.Turn > 1 && f.Taps <= MostLaneTaps):
		return f.Taps/2<<4 + f.Steps
	case f.Steps <= 2:
		return f.Steps
	}
	return 0
}

// WideShift returns the bits that a sum loses as it becomes a wide sample.
func (f *Filter) WideShift() int {
	if f.Source == Bytes {
		return f.Shift - WideBits
	}
	return f.Shift
}

// Bytes returns the memory of the packed table, and of fine weights.
func (f *Filter) Bytes() int { return 4*len(f.Starts) + len(f.Table) + 4*len(f.Low) }

// A Pass applies a Filter to part of some rows.
type Pass struct {
	*Filter
	From, To int // output pixels

	// Lo and Hi bound the bytes of a row that it may load. Those that no tap names can hold anything.
	Lo, Hi int

	Rows      []int // where source pixel 0 of each would be; a positive multiple of PassRows
	DstStride int   // leaves a Margin between rows
	Ahead     int

	starts []int32
	table  []uint8
	skip   int // the samples of the first turn that lie before From
}

// Aim sets p to make the pixels [from, to) of f, whose taps lie in the source's pixels [lo, hi).
func (p *Pass) Aim(f *Filter, from, to, lo, hi int) {
	p.Filter, p.From, p.To, p.Lo, p.Hi = f, from, to, lo*f.pixel(), hi*f.pixel()
	if f.Pixels == 0 {
		return
	}
	pixels := f.Turn * f.Pixels
	first, end := from/pixels*f.Turn, ((to-1)/pixels+1)*f.Turn
	p.starts = f.Starts[first:end]
	p.table = f.Table[first*f.group : end*f.group]
	p.skip = (from - first*f.Pixels) * f.Channels
	lo, hi = minMax(p.starts)
	p.Lo, p.Hi = lo, max(p.Hi, hi+(f.Menus-1)*f.menuStep()+f.menu)
}

// Drop ends p's hold on its Filter.
func (p *Pass) Drop() { p.Filter, p.starts, p.table = nil, nil, nil }

// check takes the length of the destination, the size of its samples, and the length of the source.
func (p *Pass) check(dst, size, src int) {
	holds(len(p.starts) > 0 && len(p.Rows) > 0 && len(p.Rows)%PassRows == 0 && p.DstStride >= 0)
	holds(dst >= (len(p.Rows)-1)*p.DstStride+(p.To-p.From)*p.Channels+2*Margin/size)
	lo, room := p.Lo, src-(p.Hi-p.Lo)
	outside := room // negative if any row is
	for _, at := range p.Rows {
		outside |= (at + lo) | (room - at - lo)
	}
	holds(outside >= 0)
}
