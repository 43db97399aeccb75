package pixel

import (
	"image/color"
	"math"

	"github.com/resample/resample/internal/row"
)

// This file finds the colour of a palette that is nearest to another.

// apart is one channel's part of the distance that color.Palette.Index uses.
func apart(a, b uint16) uint32 {
	d := uint32(a) - uint32(b)
	return d * d >> 2
}

// everyIndex lists them in order.
var everyIndex = func() (all [256]uint8) {
	for i := range all {
		all[i] = uint8(i)
	}
	return all
}()

// Nearest returns the index that color.Palette.Index would.
func (p *Palette) Nearest(c color.RGBA64) uint8 { return p.nearestOf(everyIndex[:p.size], c) }

// nearestOf returns the first of some indices whose colour is as near to c as any of theirs.
func (p *Palette) nearestOf(indices []uint8, c color.RGBA64) uint8 {
	least := uint64(math.MaxUint64) // a distance, and below it an index
	for _, i := range indices {
		v := &p.Colors[i]
		distance := apart(v[0], c.R) + apart(v[1], c.G) + apart(v[2], c.B) + apart(v[3], c.A)
		least = min(least, uint64(distance)<<8|uint64(i))
	}
	return uint8(least)
}

// The opaque colours are cut into cubes, by the high cubeBits of each channel.
const (
	cubeBits = 4
	cubeSide = 1 << (16 - cubeBits)
)

// A matcher is Palette.Nearest for many pixels. When it first meets a cube, it lists
// the few indices that can be the nearest to a colour within it, and then tries only those.
type matcher struct {
	palette *Palette

	// The list of cube i is lists[starts[i]:ends[i]]. It is empty until it is made.
	starts, ends []int32
	lists        []uint8
}

func (m *matcher) open(p *Palette) {
	const cubes = 1 << (3 * cubeBits)
	m.palette, m.lists = p, m.lists[:0]
	row.Grow(&m.starts, cubes)
	clear(row.Grow(&m.ends, cubes))
}

func (m *matcher) nearest(c color.RGBA64) uint8 {
	if c.A != math.MaxUint16 {
		return m.palette.Nearest(c)
	}
	cube := (c.R/cubeSide<<cubeBits|c.G/cubeSide)<<cubeBits | c.B/cubeSide
	if m.ends[cube] == 0 {
		m.starts[cube] = int32(len(m.lists))
		m.list([3]uint16{c.R &^ (cubeSide - 1), c.G &^ (cubeSide - 1), c.B &^ (cubeSide - 1)})
		m.ends[cube] = int32(len(m.lists))
	}
	return m.palette.nearestOf(m.lists[m.starts[cube]:m.ends[cube]], c)
}

// list appends the indices for the cube that has the given least corner. A colour is left
// out if it is further from all of the cube than some other is from any of it.
func (m *matcher) list(corner [3]uint16) {
	var closest [256]uint32
	colors, bound := m.palette.Colors[:m.palette.size], uint32(math.MaxUint32)
	for i := range colors {
		near := apart(colors[i][3], math.MaxUint16)
		far := near
		for c, low := range corner {
			v, high := colors[i][c], low+cubeSide-1
			near += apart(v, min(max(v, low), high))
			far += max(apart(v, low), apart(v, high))
		}
		closest[i], bound = near, min(bound, far)
	}
	for i := range colors {
		repeated := i > 0 && colors[i] == colors[i-1] // files pad their palettes so
		if closest[i] <= bound && !repeated {
			m.lists = append(m.lists, uint8(i))
		}
	}
}
