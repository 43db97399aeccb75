// Package fax decodes the black and white rows of ITU-T T.4 and T.6, and encodes
// those of T.6. x/image/ccitt has only part of Group 3: no fill bits, and no rows
// that refer to the row above.
package fax

// A Coding says how rows are coded, and what lies between them.
type Coding int

const (
	Huffman     Coding = iota // each row is a list of runs, and starts on a byte
	Group3                    // each is a list of runs, after an end-of-line code
	Group3Mixed               // a bit after that code says if it refers to the row above instead
	Group4                    // each refers to the row above, with nothing between
)

// rows holds where the colour changes, in rising order, in the present row and in
// the one above. A row starts white. A run of no length is two changes at one place.
type rows struct {
	width          int
	changes, above []int

	// reference is the place in above of the change that the next one is measured
	// from, which T.4 calls b1. It is even while the colour is white.
	reference int
}

func (r *rows) nextRow() {
	r.changes, r.above = r.above[:0], r.changes
	r.reference = 0
}

// changeAbove returns the change that comes n after the reference, or else the end of the row.
func (r *rows) changeAbove(n int) int {
	switch i := r.reference + n; {
	case i < 0:
		return 0
	case i < len(r.above):
		return r.above[i]
	}
	return r.width
}

// referPast moves the reference to the right of x, which is inside the row, and keeps its colour.
func (r *rows) referPast(x int) {
	for r.changeAbove(0) <= x {
		r.reference += 2
	}
}

// follow moves the reference to the other colour, after a change that lies offset to its right.
func (r *rows) follow(offset int) {
	if offset < 0 {
		r.reference--
	} else {
		r.reference++
	}
}
