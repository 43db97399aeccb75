package decoder

import (
	"image"

	"github.com/resample/resample/internal/exact"
	"github.com/resample/resample/internal/jpeg/dct"
)

// A component is one of a frame's, as it is being decoded.
type component struct {
	Component
	plane   *Plane
	inverse dct.Inverse
	last    uint // the last coefficient that inverse reads

	// coefs has groups of blocks, row after row. In a progressive frame that is all of them,
	// and otherwise only those of as many MCUs as a group has blocks.
	coefs     []int16
	groupSize int      // in elements
	rowBlocks int      // from a block to the one below it
	nonZero   []uint64 // for each block of a progressive frame, a bit for each coefficient

	scanned  bool
	finished uint64 // a bit for each coefficient of which a scan had the lowest bit
}

// room returns the length of coefs for so many blocks. The last of them needs a whole view.
func (c *component) room(blocks int) int {
	return exact.CeilDiv(blocks, dct.Lanes)*c.groupSize + len(block{})
}

func (c *component) block(i int) *block {
	return (*block)(c.coefs[uint(i)/dct.Lanes*uint(c.groupSize)+uint(i)%dct.Lanes:])
}

// A transformer turns blocks into samples.
type transformer struct {
	backend *dct.Backend
	work    dct.Work
	spill   [64 * dct.Lanes]byte
}

// row transforms count blocks of c.coefs, from number first on, into the plane. to counts blocks.
func (t *transformer) row(c *component, to image.Point, first, count int) {
	across, down, stride := c.inverse.Across, c.inverse.Down, c.plane.Stride
	for at := to.Y*down*stride + to.X*across; count > 0; {
		group, lane := c.coefs[first/dct.Lanes*c.groupSize:], first%dct.Lanes
		n := min(count, dct.Lanes-lane)
		if n == dct.Lanes {
			t.backend.Inverse(c.plane.Pix[at:], stride, group, &c.inverse, &t.work)
		} else {
			t.backend.Inverse(t.spill[:], 8*dct.Lanes, group, &c.inverse, &t.work)
			for y := range down {
				copy(c.plane.Pix[at+y*stride:][:n*across], t.spill[y*8*dct.Lanes+lane*across:])
			}
		}
		at += n * across
		first += n
		count -= n
	}
}
