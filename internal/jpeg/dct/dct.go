// Package dct has JPEG's transforms and quantising, for each back end.
//
// They work on a group of blocks that lie side by side. A group is stored a
// coefficient at a time, in zig-zag order, so each lane of a vector holds one
// block. Nothing is then transposed between the passes, and a reduced picture
// needs only the start of a group.
package dct

import (
	"fmt"
	"math/bits"
	"slices"

	"github.com/resample/resample"
	"github.com/resample/resample/internal/jpeg/t81"
	"github.com/resample/resample/internal/row"
)

//go:generate go run -C ../../../asm . -jpeg -dir ../internal/jpeg/dct

// Lanes is the blocks in a group. Coefficient k of block b is at k×Lanes + b.
const Lanes = 16

// Work holds the values between two passes: row y and column x are at (8y + x)×Lanes.
type Work = [64 * Lanes]int16

// A Backend has the routines of one instruction set. All give the same bytes. They check nothing.
type Backend struct {
	Name    string
	inverse func(dst []byte, stride int, coefs []int16, table *[128]uint16, across, down int, work *Work)
	forward func(dst *Quantised, src []byte, stride int, table *[256]uint32, work *Work)
}

// Portable is plain Go, and defines the results.
var Portable = &Backend{"generic", inverse, forward}

// Named returns the routines for a value of resample's Options.Backend.
// The avx512 tier shares those of avx2, since the transforms are a small part of the time.
func Named(backend string) (*Backend, error) {
	if backend == "" {
		ops, err := row.Default()
		if err != nil {
			return nil, err
		}
		backend = ops.Name
	} else if !slices.Contains(resample.Backends(), backend) {
		return nil, fmt.Errorf("%w: %q is not one of %q", resample.ErrBackend, backend, resample.Backends())
	}
	if backend == Portable.Name {
		return Portable, nil
	}
	return vector, nil
}

// An Inverse turns the lowest across×down coefficients of a block into that many samples.
type Inverse struct {
	Across, Down int // each is 1, 2, 4 or 8

	// table has a column at a time. Each coefficient has its offset in a group, in bytes, and then its step.
	table [128]uint16
}

// Coefficients returns how many, in zig-zag order, reach the last that t reads.
func (t *Inverse) Coefficients() int { return t81.ZigZag[t.Down-1][t.Across-1] + 1 }

// SetSteps gives t its quantisation table.
func (t *Inverse) SetSteps(steps *t81.Steps) {
	for v, places := range t81.ZigZag {
		for u, k := range places {
			t.table[2*(8*u+v)] = uint16(2 * k * Lanes)
			t.table[2*(8*u+v)+1] = steps[k]
		}
	}
}

// Inverse writes t.Down rows of Lanes×t.Across samples, from one group.
func (b *Backend) Inverse(dst []byte, stride int, coefs []int16, t *Inverse, work *Work) {
	holds(isSide(t.Across) && isSide(t.Down) && len(coefs) >= t.Coefficients()*Lanes)
	holds(stride >= 0 && len(dst) >= (t.Down-1)*stride+Lanes*t.Across)
	b.inverse(dst, stride, coefs, &t.table, t.Across, t.Down, work)
}

// A Forward quantises by one table.
type Forward struct {
	// table is in zig-zag order. Each coefficient has its offset in Work, in bytes, and then three
	// numbers for dividing, each in both halves of its word.
	table [256]uint32
}

// SetSteps gives t its quantisation table, whose steps are from 1 to 255.
//
// For a < 2¹⁴, a/divisor is exactly (a×reciprocal >> 15)×scale >> 15.
func (t *Forward) SetSteps(steps *t81.Steps) {
	const bothHalves = 0x10001
	for v, places := range t81.ZigZag {
		for u, k := range places {
			divisor := uint32(steps[k]) << t81.GainBits
			shift := bits.Len32(divisor-1) - 1
			reciprocal := (1<<(15+shift) + divisor - 1) / divisor
			scale := uint32(1) << (15 - shift)
			t.table[4*k] = uint32(2 * (8*v + u) * Lanes)
			t.table[4*k+1] = divisor / 2 * bothHalves
			t.table[4*k+2] = reciprocal * bothHalves
			t.table[4*k+3] = scale * bothHalves
		}
	}
}

// Quantised is a group, followed by four words for each block that say which of its coefficients are not zero.
type Quantised = [(64 + 4) * Lanes]int16

// NonZero returns a mask with bit k set if coefficient k of a block is not zero.
func NonZero(group *Quantised, lane int) uint64 {
	words := group[64*Lanes+lane&(Lanes-1):]
	return uint64(uint16(words[0])) | uint64(uint16(words[Lanes]))<<16 | uint64(uint16(words[2*Lanes]))<<32 | uint64(uint16(words[3*Lanes]))<<48
}

// Forward transforms and quantises 8 rows of 8×Lanes samples. Halves round away from zero.
func (b *Backend) Forward(dst *Quantised, src []byte, stride int, t *Forward, work *Work) {
	holds(stride >= 0 && len(src) >= 7*stride+8*Lanes && dst != nil && work != nil)
	b.forward(dst, src, stride, &t.table, work)
}

func isSide(n int) bool { return n == 1 || n == 2 || n == 4 || n == 8 }

func holds(condition bool) {
	if !condition {
		panic("jpeg: internal error: the arguments of a transform disagree")
	}
}
