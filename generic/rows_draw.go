package generic

import (
	"encoding/binary"
	"image/color"
	"math"
)

// The integer operations of row.DrawOps take two channels at a time, each with 16 bits of room above it.
const (
	fullWord   = math.MaxUint16
	evenWords  = 0x0000ffff_0000ffff
	evenBytes  = 0x00ff00ff_00ff00ff
	alphaShift = 48
)

func toColors(dst []uint64, src []uint8, _ int) {
	for i := range dst {
		c := uint64(binary.LittleEndian.Uint32(src[4*i : 4*i+4 : 4*i+4]))
		c = (c | c<<16) & evenWords
		dst[i] = (c | c<<8) & evenBytes * 0x101
	}
}

func fromColors(dst []uint8, src []uint64) {
	for i, c := range src {
		c = c >> 8 & evenBytes
		c = (c | c>>8) & evenWords
		binary.LittleEndian.PutUint32(dst[4*i:4*i+4:4*i+4], uint32(c|c>>16))
	}
}

func planesToColors(dst []uint64, y, cb, cr []uint8, shift, _, _ int) {
	for i := range dst {
		r, g, b, _ := color.YCbCr{Y: y[i], Cb: cb[i>>shift], Cr: cr[i>>shift]}.RGBA()
		dst[i] = uint64(r) | uint64(g)<<16 | uint64(b)<<32 | fullWord<<alphaShift
	}
}

func solidColors(v []uint64) bool {
	all := ^uint64(0)
	for _, c := range v {
		all &= c
	}
	return all>>alphaShift == fullWord
}

func solidBytes(v []uint8) bool {
	all := uint8(math.MaxUint8)
	for i := 3; i < len(v); i += 4 {
		all &= v[i]
	}
	return all == math.MaxUint8
}

// faded returns c×k/0xffff for k ≤ 0xffff.
func faded(c, k uint64) uint64 {
	divided := func(v uint64) uint64 { return (v + v>>16&evenWords + 1<<32 + 1) >> 16 & evenWords }
	return divided(c&evenWords*k) | divided(c>>16&evenWords*k)<<16
}

func maskColors(v, mask []uint64, keep uint64) {
	for i, c := range v {
		v[i] = faded(c, mask[i]>>alphaShift)&^keep | c&keep
	}
}

func compositeColors(v, under, cover []uint64) {
	for i, c := range v {
		d := faded(under[i], ^cover[i]>>alphaShift)
		v[i] = (c&evenWords+d&evenWords)&evenWords | (c&^evenWords+d&^evenWords)&^evenWords
	}
}

func straightenColors(v []uint64, ifClear float64) {
	for i, c := range v {
		switch alpha := uint32(c >> alphaShift); alpha {
		case 0:
			v[i] *= uint64(ifClear)
		case fullWord:
		default:
			straight := func(at int) uint64 { return uint64(uint16(uint32(uint16(c>>at))*fullWord/alpha)) << at }
			v[i] = straight(0) | straight(16) | straight(32) | uint64(alpha)<<alphaShift
		}
	}
}
