package a64

import "fmt"

// A Reg is a 64-bit general register.
type Reg uint8

// An Imm is a constant.
type Imm int64

// A Shifted is a register that is shifted or extended as it is read.
type Shifted string

// An Operand is a Reg, an Imm or a Shifted.
type Operand interface{ operand() string }

func (r Reg) String() string      { return fmt.Sprintf("R%d", uint8(r)) }
func (r Reg) operand() string     { return r.String() }
func (i Imm) operand() string     { return fmt.Sprintf("$%d", int64(i)) }
func (s Shifted) operand() string { return string(s) }

// Times returns r multiplied by the bytes in a lane of the given size.
func (r Reg) Times(size Size) Shifted {
	if size == B {
		return Shifted(r.String())
	}
	return Shifted(fmt.Sprintf("%s<<%d", r, size))
}

// Word returns the low (0) or high (1) 32 bits of r, unsigned.
func (r Reg) Word(i int) Shifted { return Shifted(r.String() + [...]string{".UXTW", ">>32"}[i]) }

// A Mem is an address.
type Mem struct {
	base   Reg
	offset int
	index  Operand
	post   bool // the offset or index is added to base after the access
}

// At returns the address r+offset.
func (r Reg) At(offset int) Mem { return Mem{base: r, offset: offset} }

// Plus returns the address r+index, where index is a Reg, perhaps Times the size accessed.
func (r Reg) Plus(index Operand) Mem { return Mem{base: r, index: index} }

// Next returns the address r, and moves r on by bytes after the access.
func (r Reg) Next(bytes int) Mem { return Mem{base: r, offset: bytes, post: true} }

// NextBy is Next for a step in a register. Only instructions on lanes and structures take it.
func (r Reg) NextBy(bytes Reg) Mem { return Mem{base: r, index: bytes, post: true} }

func (m Mem) String() string {
	switch {
	case m.index != nil:
		return fmt.Sprintf("(%s)(%s)", m.base, m.index.operand())
	case m.offset != 0:
		return fmt.Sprintf("%d(%s)", m.offset, m.base)
	}
	return fmt.Sprintf("(%s)", m.base)
}

// A Size is that of a lane, as the logarithm of its bytes.
type Size uint32

// Lanes of 8, 16, 32 and 64 bits.
const (
	B Size = iota
	H
	S
	D
)

// VecBytes is the size of a vector register.
const VecBytes = 16

// Bytes returns the bytes in a lane.
func (s Size) Bytes() int { return 1 << s }

// Lanes returns the lanes in a vector.
func (s Size) Lanes() int { return VecBytes >> s }

func (s Size) bits() int { return 8 << s }

// A Vec is a vector register, seen as lanes of one size.
type Vec struct {
	n    uint32
	size Size
}

// A Half is the low or high 64 bits of a Vec: what a widening instruction
// reads and a narrowing one writes. Writing the low half clears the high one.
type Half struct {
	v    Vec
	high uint32
}

// A Lane is one element of a Vec.
type Lane struct {
	v Vec
	i uint32
}

// As returns the same register with lanes of another size.
func (v Vec) As(size Size) Vec { return Vec{v.n, size} }

// Half returns the low (0) or high (1) half of v.
func (v Vec) Half(i int) Half { return Half{v, [...]uint32{0, 1}[i]} }

// Lane returns lane i of v.
func (v Vec) Lane(i int) Lane {
	if i < 0 || i >= v.size.Lanes() {
		panic(fmt.Sprintf("%s has no lane %d", v, i))
	}
	return Lane{v, uint32(i)}
}

// String gives Go's syntax, and arm gives Arm's.

func (v Vec) String() string { return fmt.Sprintf("V%d.%c%d", v.n, "BHSD"[v.size], v.size.Lanes()) }
func (v Vec) arm() string    { return fmt.Sprintf("v%d.%d%c", v.n, v.size.Lanes(), "bhsd"[v.size]) }
func (v Vec) float() string  { return fmt.Sprintf("F%d", v.n) }

func (l Lane) String() string { return fmt.Sprintf("V%d.%c[%d]", l.v.n, "BHSD"[l.v.size], l.i) }
func (l Lane) arm() string    { return fmt.Sprintf("v%d.%c[%d]", l.v.n, "bhsd"[l.v.size], l.i) }

// Both syntaxes show a high half as the whole vector, and add 2 to the mnemonic.

func (h Half) lanes() int     { return h.v.size.Lanes() / 2 << h.high }
func (h Half) suffix() string { return [...]string{"", "2"}[h.high] }
func (h Half) String() string { return fmt.Sprintf("V%d.%c%d", h.v.n, "BHSD"[h.v.size], h.lanes()) }
func (h Half) arm() string    { return fmt.Sprintf("v%d.%d%c", h.v.n, h.lanes(), "bhsd"[h.v.size]) }

// A Factor is a Vec, or a Lane that multiplies every lane.
type Factor interface{ factor() }

// A HalfFactor is a Half, or a Lane that multiplies every lane.
type HalfFactor interface{ halfFactor() }

func (Vec) factor()      {}
func (Lane) factor()     {}
func (Half) halfFactor() {}
func (Lane) halfFactor() {}
