package fax

import (
	"errors"

	"github.com/resample/resample/internal/container"
)

var (
	// ErrDamaged means that a row is unsound, and that no more can be read.
	ErrDamaged = errors.New("the fax data is damaged")

	// ErrUncompressed is an extension of the codings that cannot be read.
	ErrUncompressed = container.Unsupported("uncompressed stretches in its fax data")
)

// A Decoder reads rows, from the top. Its work is in proportion to the data and
// to the bytes of the rows.
type Decoder struct {
	// BadRows counts the damaged rows of Group 3, which goes on at the next
	// end-of-line code. They are white from where the damage shows.
	BadRows int

	codeTables
	rows
	coding Coding
	data   []byte
	at     int64 // in bits, the highest of a byte first

	rowStart  int64 // where the last row of Group 3 began
	rowFailed bool  // it could not be read
	framed    bool  // an end-of-line code has been seen
	resumed   bool  // a row has followed damage
}

// NewDecoder returns a Decoder of rows of width pixels.
func NewDecoder(data []byte, coding Coding, width int) *Decoder {
	return &Decoder{codeTables: tables(), rows: rows{width: width}, coding: coding, data: data}
}

// ReadRow fills row with a bit for each pixel, the highest first. Black is 1.
func (d *Decoder) ReadRow(row []byte) (err error) {
	d.nextRow()
	switch d.coding {
	case Huffman:
		d.at = (d.at + 7) &^ 7
		err = d.readRuns()
	case Group3, Group3Mixed:
		err = d.readGroup3()
	case Group4:
		err = d.readDifferences()
	}
	if err != nil {
		return err
	}
	clear(row)
	for edges := append(d.changes, d.width); len(edges) > 1; edges = edges[2:] {
		blacken(row, edges[0], edges[1])
	}
	return nil
}

// RanOut reports whether the last row failed, with no end-of-line code left in the data.
func (d *Decoder) RanOut() bool { return d.rowFailed && d.endOfLineFrom(d.rowStart) >= d.size() }

// blacken sets the bits of the pixels from left up to right.
func blacken(row []byte, left, right int) {
	for x := left; x < right; x += 8 - x&7 {
		row[x>>3] |= 0xff >> (x & 7) &^ (0xff >> (right - x&^7))
	}
}

func (d *Decoder) size() int64 { return 8 * int64(len(d.data)) }

// peek returns the next n bits, up to 17. Past the end they are zero.
func (d *Decoder) peek(n int) int {
	var three [3]byte
	copy(three[:], d.data[min(d.at/8, int64(len(d.data))):])
	bits := int(three[0])<<16 | int(three[1])<<8 | int(three[2])
	return bits >> (24 - n - int(d.at%8)) & (1<<n - 1)
}

// endOfLineFrom returns the place after the first end-of-line code from at on, or
// else the end of the data. More zeros may fill the room before one.
func (d *Decoder) endOfLineFrom(at int64) int64 {
	for zeros := 0; at < d.size(); at++ {
		switch {
		case d.data[at/8]<<(at%8)&0x80 == 0:
			zeros = min(zeros+1, endOfLineZeros)
		case zeros == endOfLineZeros:
			return at + 1
		default:
			zeros = 0
		}
	}
	return d.size()
}

// findRow moves to the start of the next row of Group 3. Some writers leave out
// the end-of-line code before the first row, and some leave out all of them.
func (d *Decoder) findRow() {
	atEndOfLine := d.peek(endOfLineZeros) == 0
	if !d.rowFailed && d.framed && !atEndOfLine { // there was more to the last row than fits
		d.rowFailed = true
		d.BadRows++
	}
	switch {
	case d.rowFailed: // it may have taken some of the zeros for its own
		d.at = d.endOfLineFrom(d.rowStart)
		d.resumed = d.resumed || d.at < d.size()
	case atEndOfLine:
		d.at = d.endOfLineFrom(d.at)
		d.framed = true
	}
	d.rowStart = d.at
}

func (d *Decoder) readGroup3() error {
	d.findRow()
	// Damage to an end-of-line code joins two rows, and so leaves the last one missing.
	if d.at >= d.size() && !d.resumed {
		return ErrDamaged
	}
	read := d.readRuns
	if d.coding == Group3Mixed {
		if d.peek(1) == 0 {
			read = d.readDifferences
		}
		d.at++
	}
	d.rowFailed = read() != nil
	if d.rowFailed {
		d.BadRows++
		if len(d.changes)%2 == 1 { // drop the black run that has no end
			d.changes = d.changes[:len(d.changes)-1]
		}
	}
	return nil
}

func (d *Decoder) readCode(t *codeTable) (symbol int, err error) {
	code := t.starts[d.peek(longestCode)]
	d.at += int64(code.length)
	if code.length == 0 || d.at > d.size() {
		return 0, ErrDamaged
	}
	return int(code.symbol), nil
}

// change notes a change of colour at x.
func (d *Decoder) change(x int) error {
	const spare = 64
	if x > d.width || len(d.changes) > 2*d.width+spare { // runs of no length could go on for ever
		return ErrDamaged
	}
	d.changes = append(d.changes, x)
	return nil
}

// readRun reads a run of the present colour that starts at x, and returns its end.
func (d *Decoder) readRun(x int) (int, error) {
	for x <= d.width {
		symbol, err := d.readCode(d.runs[len(d.changes)%2])
		if err != nil {
			return 0, err
		}
		if symbol < 64 {
			return x + symbol, d.change(x + symbol)
		}
		x += 64 * (symbol - 63)
	}
	return 0, ErrDamaged
}

func (d *Decoder) readRuns() (err error) {
	for x := 0; x < d.width && err == nil; {
		x, err = d.readRun(x)
		// Here a white and then a black run of no length are nothing, as libtiff has it.
		if n := len(d.changes); err == nil && n%2 == 0 && (x == 0 || n > 2 && d.changes[n-3] == x) {
			d.changes = d.changes[:n-2]
		}
	}
	return err
}

// readDifferences reads a row that is coded by how it differs from the one above.
func (d *Decoder) readDifferences() error {
	for x := 0; x < d.width; {
		if len(d.changes) > 0 { // the first change may lie below one at the very start
			d.referPast(x)
		}
		mode, err := d.readCode(d.modes)
		switch {
		case err != nil:
		case mode == modePass:
			x = d.changeAbove(1)
			d.reference += 2
		case mode == modeHorizontal:
			if x, err = d.readRun(x); err == nil {
				x, err = d.readRun(x)
			}
		case mode == modeExtension:
			err = ErrUncompressed
		case d.changeAbove(0)+mode-modeBelow < x:
			err = ErrDamaged
		default:
			x = d.changeAbove(0) + mode - modeBelow
			d.follow(mode - modeBelow)
			err = d.change(x)
		}
		if err != nil {
			return err
		}
	}
	return nil
}
