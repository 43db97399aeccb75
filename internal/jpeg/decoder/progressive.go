package decoder

import (
	"math/bits"

	"github.com/resample/resample/internal/jpeg/dct"
)

// A band is the coefficients that a progressive scan has, and which of their bits (G.1.1).
type band struct {
	first, last uint
	shift       uint // the place of the lowest bit
	refines     bool // an earlier scan had the higher ones

	endedBlocks int // how many more have no new value
}

// progressive decodes block i of a part, and reports whether its codes were sound.
func (r *reader) progressive(p *part, i int, s *band) bool {
	switch b := p.block(i); {
	case s.first > 0 && s.refines:
		return r.refineAC(b, &p.nonZero[i], p, s)
	case s.first > 0:
		return r.firstAC(b, &p.nonZero[i], p, s)
	case s.refines:
		b[0] |= int16(r.take(1)) << s.shift
		return true
	default:
		next := r.peek(r.at)
		e := p.dc.find(next)
		r.at += e.length()
		p.predictor += e.value(next)
		b[0] = p.predictor << s.shift
		return e != invalid
	}
}

// firstAC follows G.1.2.2. Values that the picture does not need all go to one spare place.
func (r *reader) firstAC(b *block, nonZero *uint64, p *part, s *band) bool {
	if s.endedBlocks > 0 {
		s.endedBlocks--
		return true
	}
	at, found, spare := r.at, *nonZero, p.last+1
	for k := s.first - 1; k < s.last; {
		next := r.peek(at)
		e := p.ac.find(next)
		at += e.length()
		k += e.advance()
		value := e.value(next)
		if k > s.last {
			if e == invalid || k < ended && value != 0 {
				return false
			}
			s.endedBlocks = max(0, int(value)-1)
			break
		}
		if value != 0 {
			b[min(k, spare)%ended*dct.Lanes] = value << (s.shift & 15)
			found |= 1 << (k & 63)
		}
	}
	r.at, *nonZero = at, found
	return true
}

// refineAC follows G.1.2.3. A run counts only the coefficients that are still zero, and each of the others that
// it passes has a bit of correction. Masks count those, so no branch depends on a single coefficient.
func (r *reader) refineAC(b *block, nonZero *uint64, p *part, s *band) bool {
	inBand := uint64(1)<<s.last<<1 - uint64(1)<<s.first
	known, zeros := *nonZero&inBand, ^*nonZero&inBand
	var corrections uint64
	var corrected uint // how many bits that has
	spare := p.last + 1
	for k := s.first; k <= s.last && s.endedBlocks == 0; {
		next := r.peek(r.at)
		e := p.ac.find(next)
		r.at += e.length()
		value, run := e.value(next), e.advance()-1
		if e == invalid || run < ended && uint16(value+1) > 2 {
			return false
		}
		if run >= ended {
			s.endedBlocks = int(value)
			break
		}
		for range run {
			zeros &= zeros - 1
		}
		if zeros == 0 {
			if value != 0 {
				return false
			}
			break
		}
		place := uint(bits.TrailingZeros64(zeros))
		passed := place - k - run
		corrections = r.append(corrections, passed)
		corrected += passed
		b[min(place, spare)%ended*dct.Lanes] = value << (s.shift & 15)
		*nonZero |= uint64(value&1) << (place & 63)
		zeros &= zeros - 1
		k = place + 1
	}
	s.endedBlocks = max(0, s.endedBlocks-1)
	if known != 0 {
		count := uint(bits.OnesCount64(known))
		corrections = r.append(corrections, count-corrected)
		correct(b, known&(1<<spare-1), corrections<<((64-count)&63), s.shift)
	}
	return true
}

// append returns so far, followed by the next n ≤ 63 bits.
func (r *reader) append(soFar uint64, n uint) uint64 {
	if n > 32 {
		soFar = soFar<<32 | r.take(32)
		n -= 32
	}
	return soFar<<(n&63) | r.take(n)
}

// correct moves each coefficient in known away from zero, if its bit is set. The first has the top bit.
func correct(b *block, known, corrections uint64, shift uint) {
	step := int16(1) << shift
	for ; known != 0; known &= known - 1 {
		c := &b[bits.TrailingZeros64(known)*dct.Lanes]
		sign := *c >> 15
		*c += (step&int16(int64(corrections)>>63) ^ sign) - sign
		corrections <<= 1
	}
}
