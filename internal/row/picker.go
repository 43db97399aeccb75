package row

import "context"

// A Picker is a horizontal pass that copies one source pixel to each output pixel.
//
// Vector back ends make Pixels of them at a time, by permuting a menu of
// the source.
type Picker struct {
	Index []int32 // the source pixel of each output pixel; never decreasing
	Size  int     // bytes in a pixel, 1…16

	Pixels   int     // in a group; 0 if not packed
	Vector   int     // the bytes that a group stores
	Menu     int     // the bytes that it loads
	Starts   []int32 // the first source byte of each group; never decreasing
	Patterns []uint8 // Vector permute indices for each group
}

// NewPicker packs index, into a row of width pixels, for a back end of the given shape.
func NewPicker(ctx context.Context, index []int32, width, size int, shape Shape) *Picker {
	p := &Picker{Index: index, Size: size, Vector: shape.Menu, Menu: shape.Menu}
	if shape.Menu == 0 || width*size < p.Menu {
		return p
	}
	p.Pixels = mostThatFit(ctx, index, p.Vector/size, p.Menu/size-1)
	if shape.Paired && p.Pixels < p.Vector/size && width*size >= 2*p.Menu {
		p.Menu *= 2
		p.Pixels = mostThatFit(ctx, index, p.Vector/size, p.Menu/size-1)
	}
	p.Starts = make([]int32, (len(index)+p.Pixels-1)/p.Pixels)
	p.Patterns = make([]uint8, len(p.Starts)*p.Vector)
	for g := 0; g < len(p.Starts) && Alive(ctx, g); g++ {
		group := index[g*p.Pixels : min((g+1)*p.Pixels, len(index))]
		// The last menus move back, to end within the row.
		start := min(int(group[0])*size, width*size-p.Menu)
		p.Starts[g] = int32(start)
		pattern := p.Patterns[g*p.Vector:]
		for i, from := range group {
			for b := range size {
				pattern[i*size+b] = uint8(int(from)*size - start + b)
			}
		}
	}
	return p
}

// Bytes returns the memory of the packed table.
func (p *Picker) Bytes() int { return 4*len(p.Starts) + len(p.Patterns) }

// A PickRun applies a Picker to part of a row.
type PickRun struct {
	*Picker
	From, To int // output pixels
	Origin   int // the source pixel at src[0]

	// Spill takes the stores that would run past the pixels asked for.
	Spill [192]uint8
}
