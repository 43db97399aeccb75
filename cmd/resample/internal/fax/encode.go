package fax

import "math/bits"

// Encode returns rows of width pixels in Group 4. They are packed as
// [Decoder.ReadRow] gives them, one after another.
func Encode(packed []byte, width int) []byte {
	e := encoder{codeTables: tables(), rows: rows{width: width}}
	for stride := (width + 7) / 8; len(packed) > 0; packed = packed[stride:] {
		e.nextRow()
		e.findChanges(packed[:stride])
		e.writeDifferences()
	}
	endOfLine := code{1, endOfLineZeros + 1}
	e.write(endOfLine) // two end the picture
	e.write(endOfLine)
	e.write(code{0, 7}) // to finish the last byte
	return e.data
}

type encoder struct {
	codeTables
	rows
	data     []byte
	held     uint32 // its lowest bits do not yet fill a byte
	heldBits uint8
}

func (e *encoder) write(c code) {
	e.held = e.held<<c.length | uint32(c.bits)
	e.heldBits += c.length
	for e.heldBits >= 8 {
		e.heldBits -= 8
		e.data = append(e.data, byte(e.held>>e.heldBits))
	}
}

// findChanges lists the changes in row, and then its end twice.
func (e *encoder) findChanges(row []byte) {
	var before byte
	for i, b := range row {
		for differing := b ^ (before<<7 | b>>1); differing != 0; {
			bit := bits.LeadingZeros8(differing)
			e.changes = append(e.changes, min(8*i+bit, e.width))
			differing &^= 0x80 >> bit
		}
		before = b
	}
	e.changes = append(e.changes, e.width, e.width)
}

func (e *encoder) writeRun(t *codeTable, length int) {
	for length >= 64 {
		steps := min(length/64, len(t.codes)-64)
		e.write(t.codes[63+steps])
		length -= 64 * steps
	}
	e.write(t.codes[length])
}

func (e *encoder) writeDifferences() {
	for x, written := 0, 0; x < e.width; {
		if written > 0 {
			e.referPast(x)
		}
		change := e.changes[written]
		switch offset := change - e.changeAbove(0); {
		case e.changeAbove(1) < change:
			e.write(e.modes.codes[modePass])
			x = e.changeAbove(1)
			e.reference += 2
		case max(offset, -offset) <= modeBelow:
			e.write(e.modes.codes[modeBelow+offset])
			x = change
			e.follow(offset)
			written++
		default:
			e.write(e.modes.codes[modeHorizontal])
			for range 2 {
				e.writeRun(e.runs[written%2], e.changes[written]-x)
				x = e.changes[written]
				written++
			}
		}
	}
}
