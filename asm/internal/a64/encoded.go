package a64

import (
	"fmt"
	"strings"
)

// This file has the vector instructions that Go's assembler lacks. Each gives
// its opcode with zero in the fields that its form fills in.

// The places of the fields.
const (
	nAt     = 5  // the first source register
	mAt     = 16 // the second, or a shift
	sizeAt  = 22
	wholeAt = 30 // set for a whole vector, or for the high half
)

func (f *Func) word(bits uint32, mnemonic string, operands ...string) {
	f.emit("WORD", fmt.Sprintf("$0x%08x // %s %s", bits, mnemonic, strings.Join(operands, ", ")))
}

// intSize and floatSize return the size field for v.

func (f *Func) intSize(v Vec) uint32 { return uint32(v.size) << sizeAt }

func (f *Func) floatSize(v Vec) uint32 {
	f.require(v.size >= S, "%s does not hold floats", v)
	return uint32(v.size-S) << sizeAt
}

func (f *Func) binary(mnemonic string, opcode uint32, d, a, b Vec) {
	f.alike(d, a, b)
	f.word(opcode|1<<wholeAt|b.n<<mAt|a.n<<nAt|d.n, mnemonic, d.arm(), a.arm(), b.arm())
}

func (f *Func) SMAX(d, a, b Vec)  { f.binary("smax", 0x0e206400|f.intSize(d), d, a, b) }
func (f *Func) SMIN(d, a, b Vec)  { f.binary("smin", 0x0e206c00|f.intSize(d), d, a, b) }
func (f *Func) UHADD(d, a, b Vec) { f.binary("uhadd", 0x2e200400|f.intSize(d), d, a, b) }

// BIC sets d = a &^ b, and ORN sets d = a | ^b.

func (f *Func) BIC(d, a, b Vec) { f.binary("bic", 0x0e601c00, d.As(B), a.As(B), b.As(B)) }
func (f *Func) ORN(d, a, b Vec) { f.binary("orn", 0x0ee01c00, d.As(B), a.As(B), b.As(B)) }

// SSHL shifts a left by b, or right by −b. SRSHL also rounds half up.

func (f *Func) SSHL(d, a, b Vec)  { f.binary("sshl", 0x0e204400|f.intSize(d), d, a, b) }
func (f *Func) SRSHL(d, a, b Vec) { f.binary("srshl", 0x0e205400|f.intSize(d), d, a, b) }

// SQDMULH sets d to the high half of 2×a×b, signed. SQRDMULH rounds it half up.

func (f *Func) SQRDMULH(d, a, b Vec) { f.binary("sqrdmulh", 0x2e20b400|f.intSize(d), d, a, b) }
func (f *Func) SQDMULH(d, a, b Vec)  { f.binary("sqdmulh", 0x0e20b400|f.intSize(d), d, a, b) }

// FMIN and FMAX give NaN if either operand is; FMINNM and FMAXNM ignore a quiet NaN.

func (f *Func) FADD(d, a, b Vec)   { f.binary("fadd", 0x0e20d400|f.floatSize(d), d, a, b) }
func (f *Func) FSUB(d, a, b Vec)   { f.binary("fsub", 0x0ea0d400|f.floatSize(d), d, a, b) }
func (f *Func) FDIV(d, a, b Vec)   { f.binary("fdiv", 0x2e20fc00|f.floatSize(d), d, a, b) }
func (f *Func) FABD(d, a, b Vec)   { f.binary("fabd", 0x2ea0d400|f.floatSize(d), d, a, b) }
func (f *Func) FMAX(d, a, b Vec)   { f.binary("fmax", 0x0e20f400|f.floatSize(d), d, a, b) }
func (f *Func) FMIN(d, a, b Vec)   { f.binary("fmin", 0x0ea0f400|f.floatSize(d), d, a, b) }
func (f *Func) FMAXNM(d, a, b Vec) { f.binary("fmaxnm", 0x0e20c400|f.floatSize(d), d, a, b) }
func (f *Func) FMINNM(d, a, b Vec) { f.binary("fminnm", 0x0ea0c400|f.floatSize(d), d, a, b) }
func (f *Func) FCMEQ(d, a, b Vec)  { f.binary("fcmeq", 0x0e20e400|f.floatSize(d), d, a, b) }
func (f *Func) FCMGT(d, a, b Vec)  { f.binary("fcmgt", 0x2ea0e400|f.floatSize(d), d, a, b) }

// FMLA adds a×b to d and FMLS takes it from d, with one rounding.
func (f *Func) FMLA(d, a, b Vec) { f.binary("fmla", 0x0e20cc00|f.floatSize(d), d, a, b) }
func (f *Func) FMLS(d, a, b Vec) { f.binary("fmls", 0x0ea0cc00|f.floatSize(d), d, a, b) }

func (f *Func) unary(mnemonic string, opcode uint32, d, a Vec) {
	f.alike(d, a)
	f.word(opcode|1<<wholeAt|a.n<<nAt|d.n, mnemonic, d.arm(), a.arm())
}

// FCVTZU truncates to an unsigned integer, saturating; NaN gives 0.

func (f *Func) VNEG(d, a Vec)   { f.unary("neg", 0x2e20b800|f.intSize(d), d, a) }
func (f *Func) FSQRT(d, a Vec)  { f.unary("fsqrt", 0x2ea1f800|f.floatSize(d), d, a) }
func (f *Func) FRINTZ(d, a Vec) { f.unary("frintz", 0x0ea19800|f.floatSize(d), d, a) }
func (f *Func) FCVTZU(d, a Vec) { f.unary("fcvtzu", 0x2ea1b800|f.floatSize(d), d, a) }
func (f *Func) FCVTNS(d, a Vec) { f.unary("fcvtns", 0x0e21a800|f.floatSize(d), d, a) }
func (f *Func) SCVTF(d, a Vec)  { f.unary("scvtf", 0x0e21d800|f.floatSize(d), d, a) }
func (f *Func) UCVTF(d, a Vec)  { f.unary("ucvtf", 0x2e21d800|f.floatSize(d), d, a) }

// across reduces the lanes of a to lane 0 of d.
func (f *Func) across(mnemonic string, opcode uint32, d, a Vec) {
	f.alike(d, a)
	f.word(opcode|1<<wholeAt|a.n<<nAt|d.n, mnemonic, fmt.Sprintf("%c%d", "bhsd"[d.size], d.n), a.arm())
}

func (f *Func) SMAXV(d, a Vec) { f.across("smaxv", 0x0e30a800|f.intSize(d), d, a) }
func (f *Func) UMAXV(d, a Vec) { f.across("umaxv", 0x2e30a800|f.intSize(d), d, a) }
func (f *Func) SMINV(d, a Vec) { f.across("sminv", 0x0e31a800|f.intSize(d), d, a) }
func (f *Func) FMAXV(d, a Vec) { f.across("fmaxv", 0x2e30f800|f.floatSize(d), d, a) }

// laneFields returns the fields that name l as a factor of a.
func (f *Func) laneFields(a Vec, l Lane) uint32 {
	f.alike(a, l.v)
	f.require(l.v.size == S || l.v.size == H && l.v.n < 16, "%s cannot be a factor: 16-bit lanes must lie below V16", l)
	index := l.i << (l.v.size - H) // in three bits, spread over the word
	return f.intSize(a) | index>>2<<11 | index&3<<20 | l.v.n<<mAt
}

func (f *Func) multiply(mnemonic string, byVector, byLane uint32, d, a Vec, b Factor) {
	switch b := b.(type) {
	case Vec:
		f.binary(mnemonic, byVector, d, a, b)
	case Lane:
		f.alike(d, a)
		f.word(byLane|1<<wholeAt|f.laneFields(a, b)|a.n<<nAt|d.n, mnemonic, d.arm(), a.arm(), b.arm())
	}
}

// VMUL and FMUL set d = a×b, and MLA adds a×b to d.

func (f *Func) VMUL(d, a Vec, b Factor) {
	f.multiply("mul", 0x0e209c00|f.intSize(d), 0x0f008000, d, a, b)
}
func (f *Func) MLA(d, a Vec, b Factor) {
	f.multiply("mla", 0x0e209400|f.intSize(d), 0x2f000000, d, a, b)
}
func (f *Func) FMUL(d, a Vec, b Factor) {
	f.multiply("fmul", 0x2e20dc00|f.floatSize(d), 0x0f009000, d, a, b)
}

func (f *Func) long(mnemonic string, byVector, byLane uint32, d Vec, a Half, b HalfFactor) {
	f.twice(d, a)
	mnemonic += a.suffix()
	fields := a.high<<wholeAt | a.v.n<<nAt | d.n
	switch b := b.(type) {
	case Half:
		f.require(a.high == b.high && a.v.size == b.v.size, "%s and %s are unlike halves", a, b)
		f.word(byVector|fields|f.intSize(a.v)|b.v.n<<mAt, mnemonic, d.arm(), a.arm(), b.arm())
	case Lane:
		f.word(byLane|fields|f.laneFields(a.v, b), mnemonic, d.arm(), a.arm(), b.arm())
	}
}

// These set d, whose lanes are twice as wide, to a×b, add a×b to it, or set it to a−b.

func (f *Func) SMULL(d Vec, a Half, b HalfFactor) { f.long("smull", 0x0e20c000, 0x0f00a000, d, a, b) }
func (f *Func) UMULL(d Vec, a Half, b HalfFactor) { f.long("umull", 0x2e20c000, 0x2f00a000, d, a, b) }
func (f *Func) SMLAL(d Vec, a Half, b HalfFactor) { f.long("smlal", 0x0e208000, 0x0f002000, d, a, b) }
func (f *Func) UMLAL(d Vec, a Half, b HalfFactor) { f.long("umlal", 0x2e208000, 0x2f002000, d, a, b) }
func (f *Func) USUBL(d Vec, a, b Half)            { f.long("usubl", 0x2e202000, 0, d, a, b) }

func (f *Func) widen(mnemonic string, opcode uint32, d Vec, a Half) {
	f.twice(d, a)
	f.word(opcode|a.high<<wholeAt|a.v.n<<nAt|d.n, mnemonic+a.suffix(), d.arm(), a.arm())
}

// SXTL widens signed integers, and FCVTL floats.

func (f *Func) SXTL(d Vec, a Half)  { f.widen("sxtl", 0x0f00a400|uint32(a.v.size.bits())<<mAt, d, a) }
func (f *Func) FCVTL(d Vec, a Half) { f.widen("fcvtl", 0x0e217800|f.floatSize(d), d, a) }

func (f *Func) narrow(mnemonic string, opcode uint32, d Half, a Vec, shift ...string) {
	f.twice(a, d)
	f.word(opcode|d.high<<wholeAt|a.n<<nAt|d.v.n, mnemonic+d.suffix(), append([]string{d.arm(), a.arm()}, shift...)...)
}

// These narrow with saturation: signed, unsigned, and signed to unsigned. FCVTN rounds floats.

func (f *Func) SQXTN(d Half, a Vec)  { f.narrow("sqxtn", 0x0e214800|f.intSize(d.v), d, a) }
func (f *Func) UQXTN(d Half, a Vec)  { f.narrow("uqxtn", 0x2e214800|f.intSize(d.v), d, a) }
func (f *Func) SQXTUN(d Half, a Vec) { f.narrow("sqxtun", 0x2e212800|f.intSize(d.v), d, a) }
func (f *Func) FCVTN(d Half, a Vec)  { f.narrow("fcvtn", 0x0e216800|f.floatSize(a), d, a) }

// rightShift returns the field and the text for a shift whose result is like d.
func (f *Func) rightShift(d Vec, by int) (field uint32, text string) {
	f.require(by >= 1 && by <= d.size.bits(), "cannot shift %s by %d", d, by)
	return uint32(2*d.size.bits()-by) << mAt, fmt.Sprint("#", by)
}

func (f *Func) shiftNarrow(mnemonic string, opcode uint32, d Half, a Vec, by int) {
	field, text := f.rightShift(d.v, by)
	f.narrow(mnemonic, opcode|field, d, a, text)
}

// These shift right and narrow. R rounds half up; SQ…UN saturates signed to unsigned.

func (f *Func) RSHRN(d Half, a Vec, by int)    { f.shiftNarrow("rshrn", 0x0f008c00, d, a, by) }
func (f *Func) SQSHRUN(d Half, a Vec, by int)  { f.shiftNarrow("sqshrun", 0x2f008400, d, a, by) }
func (f *Func) SQRSHRUN(d Half, a Vec, by int) { f.shiftNarrow("sqrshrun", 0x2f008c00, d, a, by) }

func (f *Func) shiftRight(mnemonic string, opcode uint32, d, a Vec, by int) {
	f.alike(d, a)
	field, text := f.rightShift(d, by)
	f.word(opcode|1<<wholeAt|field|a.n<<nAt|d.n, mnemonic, d.arm(), a.arm(), text)
}

// SSHR shifts signed lanes right. URSHR shifts unsigned ones and rounds half up.

func (f *Func) SSHR(d, a Vec, by int)  { f.shiftRight("sshr", 0x0f000400, d, a, by) }
func (f *Func) URSHR(d, a Vec, by int) { f.shiftRight("urshr", 0x2f002400, d, a, by) }
