package decoder

import "github.com/resample/resample/internal/jpeg/dct"

// A block is a view of one in its group: coefficient k is at k×dct.Lanes. Its length lets a mask stand in for a check.
type block = [ended * dct.Lanes]int16

// sequentialPlaces is what each block has room for in a sequential scan: a run may pass the end by 15.
const sequentialPlaces = 64 + 16

// sequential decodes a block into b, which is clear (F.2.2), and reports whether its codes were sound.
//
// Nearly all the time of decoding is spent here, waiting for each lookup to say where the next code starts. So a
// lookup takes what is left of the last peek, which is enough for any code, while the next peek is under way.
func (r *reader) sequential(b *block, p *part) bool {
	at, ac, last := r.at, p.ac, p.last
	bits := r.peek(at)
	e := p.dc.find(bits)
	if e == invalid {
		return false
	}
	p.predictor += e.value(bits)
	b[0] = p.predictor
	at += e.length()

	// The end of a block stores a zero after the last value, which spares a branch.
	k := uint(0)
	for k < last {
		e = ac.find(bits << (e & 63))
		bits = r.peek(at)
		at += e.length()
		k += e.advance()
		b[k%ended*dct.Lanes] = e.value(bits)
	}
	r.at = at
	if last < 63 && k < 63 {
		return r.skip(ac, k, bits<<(e&63))
	}
	return endsSoundly(k, e, bits)
}

// skip passes over the rest of a block, after coefficient k, several symbols at a time. next has the next code.
func (r *reader) skip(ac *lookup, k uint, next uint64) bool {
	for at := r.at; ; {
		s, bits := ac.skips[next>>(64-skipBits)], r.peek(at)
		if k+uint(s.advance) < 63 {
			at += uint(s.length)
			k += uint(s.advance)
			next = bits << (s.length & 63)
			continue
		}
		if k+uint(s.advance)-ended < 64 {
			r.at = at + uint(s.length)
			return true
		}
		// The code is long, or the block may end with a value, and the symbols after that are the next block's.
		e := ac.find(bits)
		at += e.length()
		k += e.advance()
		if k >= 63 {
			r.at = at
			return endsSoundly(k, e, bits)
		}
		next = bits << (e & 63)
	}
}

// endsSoundly takes the last symbol of a block, which led to place k. Some encoders let a run of zeros pass the end.
func endsSoundly(k uint, e entry, bits uint64) bool {
	return e != invalid && (k-64 >= ended-64 || e.value(bits) == 0)
}
