// Package fax decodes the black and white rows of ITU-T T.4 and T.6.
// x/image/ccitt has only part of Group 3: no fill bits, and no rows that refer
// to the row above.
package fax

import (
	"errors"

	"github.com/resample/resample/cmd/resample/internal/container"
)

// A Coding says how rows are coded, and what lies between them.
type Coding int

const (
	Huffman     Coding = iota // each row is a list of runs, and starts on a byte
	Group3                    // each is a list of runs, after an end-of-line code
	Group3Mixed               // a bit after that code says if it refers to the row above instead
	Group4                    // each refers to the row above, with nothing between
)

var errDamaged = errors.New("the fax data is damaged")

// A Decoder reads rows, from the top.
type Decoder struct {
	codeTables
	coding Coding
	width  int
	data   []byte
	at     int64 // in bits, the highest of a byte first

	// Where the colour changes, in rising order. A row starts white.
	changes, above []int
}

// NewDecoder returns a Decoder of rows of width pixels.
func NewDecoder(data []byte, coding Coding, width int) *Decoder {
	return &Decoder{codeTables: tables(), coding: coding, width: width, data: data}
}

// ReadRow fills row with a bit for each pixel, the highest first. Black is 1.
func (d *Decoder) ReadRow(row []byte) error {
	d.changes, d.above = d.above[:0], d.changes
	read := d.readRuns
	switch d.coding {
	case Huffman:
		d.at = (d.at + 7) &^ 7
	case Group3:
		d.skipEndOfLine()
	case Group3Mixed:
		d.skipEndOfLine()
		if d.peek(1) == 0 {
			read = d.readDifferences
		}
		d.at++
	case Group4:
		read = d.readDifferences
	}
	if err := read(); err != nil {
		return err
	}
	clear(row)
	for edges := append(d.changes, d.width); len(edges) > 1; edges = edges[2:] {
		for x := edges[0]; x < edges[1]; x++ {
			row[x>>3] |= 0x80 >> (x & 7)
		}
	}
	return nil
}

// peek returns the next n bits, up to 17. Past the end they are zero.
func (d *Decoder) peek(n int) int {
	var three [3]byte
	copy(three[:], d.data[min(d.at/8, int64(len(d.data))):])
	bits := int(three[0])<<16 | int(three[1])<<8 | int(three[2])
	return bits >> (24 - n - int(d.at%8)) & (1<<n - 1)
}

func (d *Decoder) bitsLeft() int64 { return 8*int64(len(d.data)) - d.at }

// skipEndOfLine passes 11 or more zeros and a one, if they come next. Some
// writers leave them out before the first row.
func (d *Decoder) skipEndOfLine() {
	if d.peek(11) != 0 {
		return
	}
	for d.bitsLeft() > 0 && d.peek(1) == 0 {
		d.at++
	}
	d.at++
}

func (d *Decoder) readCode(t *codeTable) (symbol int, err error) {
	code := t[d.peek(longestCode)]
	if d.at += int64(code.length); code.length == 0 || d.bitsLeft() < 0 {
		return 0, errDamaged
	}
	return int(code.symbol), nil
}

// change notes a change of colour at x. Two at one place undo each other.
func (d *Decoder) change(x int) {
	if last := len(d.changes) - 1; last >= 0 && d.changes[last] == x {
		d.changes = d.changes[:last]
	} else {
		d.changes = append(d.changes, x)
	}
}

// readRun reads a run of the present colour that starts at x, and returns its end.
func (d *Decoder) readRun(x int) (int, error) {
	for {
		symbol, err := d.readCode(d.runs[len(d.changes)%2])
		length := symbol
		if symbol >= 64 {
			length = 64 * (symbol - 63)
		}
		if x += length; err != nil || x > d.width {
			return 0, errDamaged
		}
		if symbol < 64 {
			d.change(x)
			return x, nil
		}
	}
}

func (d *Decoder) readRuns() (err error) {
	for x := 0; x < d.width && err == nil; {
		x, err = d.readRun(x)
	}
	return err
}

// readDifferences reads a row that is coded by how it differs from the one above.
func (d *Decoder) readDifferences() error {
	above := func(i int) int {
		if i < len(d.above) {
			return d.above[i]
		}
		return d.width
	}
	passed := 0 // how many changes above lie at or left of x
	for x := -1; x < d.width; {
		for above(passed) <= x {
			passed++
		}
		next := passed + (passed+len(d.changes))%2 // the first of the rest that leaves the present colour
		mode, err := d.readCode(d.modes)
		switch {
		case err != nil:
		case mode == modePass:
			x = above(next + 1)
		case mode == modeHorizontal:
			if x, err = d.readRun(max(x, 0)); err == nil {
				x, err = d.readRun(x)
			}
		case mode == modeExtension:
			err = container.Unsupported("uncompressed stretches in its fax data")
		default:
			from := max(x, 0)
			if x = above(next) + mode - modeBelow; x < from || x > d.width {
				return errDamaged
			}
			d.change(x)
		}
		if err != nil {
			return err
		}
	}
	return nil
}
