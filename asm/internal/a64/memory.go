package a64

import (
	"fmt"
	"strings"
)

// An Int is a type of integer in memory.
type Int string

const (
	Int8   Int = "MOVB"
	Uint8  Int = "MOVBU"
	Uint16 Int = "MOVHU"
	Int32  Int = "MOVW"
	Int64  Int = "MOVD"
)

func (f *Func) load(mnemonic, to string, m Mem)    { f.emit(m.mnemonic(mnemonic), m.String(), to) }
func (f *Func) store(mnemonic, from string, m Mem) { f.emit(m.mnemonic(mnemonic), from, m.String()) }

func (m Mem) mnemonic(plain string) string {
	if m.post {
		return plain + ".P"
	}
	return plain
}

// LoadInt and StoreInt move one integer.

func (f *Func) LoadInt(t Int, r Reg, m Mem)  { f.load(string(t), r.String(), m) }
func (f *Func) StoreInt(t Int, r Reg, m Mem) { f.store(string(t), r.String(), m) }

// LDP loads two 64-bit integers.
func (f *Func) LDP(a, b Reg, m Mem) { f.load("LDP", fmt.Sprintf("(%s, %s)", a, b), m) }

// Load and Store move whole vectors that are consecutive in memory. They take an
// address from At or Next.

func (f *Func) Load(m Mem, vs ...Vec)  { f.moveVectors(f.load, "FLDPQ", m, vs) }
func (f *Func) Store(m Mem, vs ...Vec) { f.moveVectors(f.store, "FSTPQ", m, vs) }

// LoadIndexed loads the vector at base+index, a form that Go's assembler lacks.
func (f *Func) LoadIndexed(base, index Reg, v Vec) {
	f.word(0x3ce06800|uint32(index)<<mAt|uint32(base)<<nAt|v.n, "ldr", fmt.Sprint("q", v.n), fmt.Sprintf("[x%d,x%d]", base, index))
}

func (f *Func) moveVectors(move func(string, string, Mem), pairMnemonic string, m Mem, vs []Vec) {
	if len(vs) == 1 {
		move("FMOVQ", vs[0].float(), m)
		return
	}
	f.require(len(vs)%2 == 0 && m.index == nil, "cannot move %d vectors at %s", len(vs), m)
	// A separate addition is cheaper than a pair that writes its base back.
	first := m.offset
	if m.post {
		first = 0
	}
	for i := 0; i < len(vs); i += 2 {
		move(pairMnemonic, fmt.Sprintf("(%s, %s)", vs[i].float(), vs[i+1].float()), m.base.At(first+i*VecBytes))
	}
	if m.post {
		f.ADD(m.base, m.base, Imm(m.offset))
	}
}

// LoadFirst loads lane 0 of v, of size S or D, and clears the others.
func (f *Func) LoadFirst(m Mem, v Vec) { f.load(f.scalarMove(v), v.float(), m) }

// StoreFirst stores lane 0 of v, of size S or D.
func (f *Func) StoreFirst(m Mem, v Vec) { f.store(f.scalarMove(v), v.float(), m) }

func (f *Func) scalarMove(v Vec) string {
	f.require(v.size >= S, "Go cannot move the first lane of %s", v)
	return "FMOV" + string("BHSD"[v.size])
}

// The rest take an address with no offset: At(0), Next by the size moved, or NextBy.

// StoreLane stores one lane.
func (f *Func) StoreLane(m Mem, l Lane) { f.store("VST1", l.String(), m) }

// LoadSplat fills each of one to four vectors with one of consecutive elements.
func (f *Func) LoadSplat(m Mem, vs ...Vec) { f.load(fmt.Sprintf("VLD%dR", len(vs)), f.list(vs), m) }

// LD4 deals consecutive elements out to four vectors, and ST4 gathers them again.

func (f *Func) LD4(m Mem, vs []Vec) { f.load("VLD4", f.list(vs), m) }
func (f *Func) ST4(m Mem, vs []Vec) { f.store("VST4", f.list(vs), m) }

func (f *Func) list(vs []Vec) string {
	names := make([]string, len(vs))
	for i, v := range vs {
		f.require(v == Vec{vs[0].n + uint32(i), vs[0].size}, "%v are not consecutive and alike", vs)
		names[i] = v.String()
	}
	return "[" + strings.Join(names, ", ") + "]"
}
