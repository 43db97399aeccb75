package a64

import (
	"encoding/binary"
	"fmt"
)

// This file has the vector instructions that Go's assembler knows.

func (f *Func) alike(vs ...Vec) {
	for _, v := range vs {
		f.require(v.size == vs[0].size, "%v differ in lane size", vs)
	}
}

func (f *Func) lanewise(mnemonic string, d, a, b Vec) {
	f.alike(d, a, b)
	f.emit(mnemonic, b.String(), a.String(), d.String())
}

func (f *Func) bitwise(mnemonic string, d, a, b Vec) { f.lanewise(mnemonic, d.As(B), a.As(B), b.As(B)) }

// These set d to a combined with b. A V sets a name apart from a scalar instruction's.

func (f *Func) VADD(d, a, b Vec) { f.lanewise("VADD", d, a, b) }
func (f *Func) VSUB(d, a, b Vec) { f.lanewise("VSUB", d, a, b) }
func (f *Func) UMIN(d, a, b Vec) { f.lanewise("VUMIN", d, a, b) }
func (f *Func) VAND(d, a, b Vec) { f.bitwise("VAND", d, a, b) }
func (f *Func) VORR(d, a, b Vec) { f.bitwise("VORR", d, a, b) }
func (f *Func) VEOR(d, a, b Vec) { f.bitwise("VEOR", d, a, b) }

// ADDP sets d to the sums of neighbouring lanes of a, and then of b.
func (f *Func) ADDP(d, a, b Vec) { f.lanewise("VADDP", d, a, b) }

// BIT copies a into d where mask is set.
func (f *Func) BIT(d, a, mask Vec) { f.bitwise("VBIT", d, a, mask) }

// BSL replaces mask by a where it is set, and by b elsewhere.
func (f *Func) BSL(mask, a, b Vec) { f.bitwise("VBSL", mask, a, b) }

// The permutes see a and b with d's lanes. part is 0 or 1, for Arm's forms 1 and 2.

// UZP sets d to the even or the odd lanes of a, and then of b.
func (f *Func) UZP(part int, d, a, b Vec) { f.permute("VUZP", part, d, a, b) }

// ZIP interleaves the low or the high halves of a and b.
func (f *Func) ZIP(part int, d, a, b Vec) { f.permute("VZIP", part, d, a, b) }

// TRN interleaves the even or the odd lanes of a and b.
func (f *Func) TRN(part int, d, a, b Vec) { f.permute("VTRN", part, d, a, b) }

func (f *Func) permute(mnemonic string, part int, d, a, b Vec) {
	f.lanewise(fmt.Sprint(mnemonic, part+1), d, a.As(d.size), b.As(d.size))
}

// TBL sets each byte of d to the byte of table that index names, or to 0 if it names none.
func (f *Func) TBL(d, table, index Vec) {
	f.emit("VTBL", index.As(B).String(), "["+table.As(B).String()+"]", d.As(B).String())
}

// SHL and USHR shift each lane.

func (f *Func) SHL(d, a Vec, by int)  { f.shift("VSHL", d, a, by) }
func (f *Func) USHR(d, a Vec, by int) { f.shift("VUSHR", d, a, by) }

func (f *Func) shift(mnemonic string, d, a Vec, by int) {
	f.alike(d, a)
	f.emit(mnemonic, Imm(by).operand(), a.String(), d.String())
}

// USHLL widens unsigned lanes and shifts them left.
func (f *Func) USHLL(d Vec, a Half, by int) {
	f.twice(d, a)
	f.emit("VUSHLL"+a.suffix(), Imm(by).operand(), a.String(), d.String())
}

func (f *Func) twice(wide Vec, narrow Half) {
	f.require(wide.size == narrow.v.size+1, "the lanes of %s are not twice those of %s", wide, narrow)
}

// VMOV copies a vector.
func (f *Func) VMOV(d, a Vec) { f.emit("VMOV", a.As(B).String(), d.As(B).String()) }

// INS copies a lane.
func (f *Func) INS(d, a Lane) { f.emit("VMOV", a.String(), d.String()) }

// UMOV copies a lane to a general register.
func (f *Func) UMOV(d Reg, a Lane) { f.emit("VMOV", a.String(), d.String()) }

// DUP fills d with the low bits of r.
func (f *Func) DUP(d Vec, r Reg) { f.emit("VDUP", r.String(), d.String()) }

// DUPLane fills d with a lane.
func (f *Func) DUPLane(d Vec, a Lane) { f.emit("VDUP", a.String(), d.String()) }

// Zero clears vectors.
func (f *Func) Zero(vs ...Vec) {
	for _, v := range vs {
		f.emit("VMOVI", "$0", v.As(B).String())
	}
}

// SetBytes sets byte i of d to at(i).
func (f *Func) SetBytes(d Vec, at func(i int) int) {
	var b [VecBytes]byte
	for i := range b {
		b[i] = byte(at(i))
	}
	half := func(at int) string { return fmt.Sprintf("$0x%016x", binary.LittleEndian.Uint64(b[at:])) }
	f.emit("VMOVQ", half(0), half(8), fmt.Sprint("V", d.n))
}

// TBLs is TBL with a table of two to four consecutive vectors.
func (f *Func) TBLs(d Vec, table []Vec, index Vec) {
	f.emit("VTBL", index.As(B).String(), f.list(table), d.As(B).String())
}
