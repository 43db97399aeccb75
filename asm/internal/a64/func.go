// Package a64 writes arm64 functions for Go's assembler, as avo does for x86.
//
// Methods in capitals emit one instruction, with the name and the operand
// order of Arm's manual: the destination comes first. The output has Go's
// mnemonic where there is one, and otherwise a WORD with the instruction as a
// comment. Only ARMv8.0 is offered. A misuse, such
// as operands of different lane sizes, is a bug in a generator and panics.
package a64

import (
	"fmt"
	"go/token"
	"go/types"
	"strings"
)

// A Func is a leaf function with no frame, being written.
type Func struct {
	name       string
	body       strings.Builder
	params     map[string]param
	paramBytes int64
	labels     map[string]int
	regs, vecs int // how many are taken
}

type param struct {
	offset int64
	typ    types.Type
}

// NewFunc starts a function with a Go signature such as "func(v []int) int".
func NewFunc(name, signature string) (*Func, error) {
	expr, err := types.Eval(token.NewFileSet(), nil, token.NoPos, signature)
	if err != nil {
		return nil, fmt.Errorf("signature of %s: %w", name, err)
	}
	sig, ok := expr.Type.(*types.Signature)
	if !ok {
		return nil, fmt.Errorf("signature of %s: %s is not a function type", name, signature)
	}
	f := &Func{name: name, params: map[string]param{}, labels: map[string]int{}}
	f.layOut(sig.Params())
	f.layOut(sig.Results())
	return f, nil
}

// layOut places vars on the stack, from the next whole word on.
func (f *Func) layOut(vars *types.Tuple) {
	sizes := types.SizesFor("gc", "arm64")
	for i := range vars.Len() {
		v := vars.At(i)
		name, align := v.Name(), sizes.Alignof(v.Type())
		if name == "" {
			name = "ret"
		}
		if i == 0 {
			align = 8
		}
		offset := (f.paramBytes + align - 1) / align * align
		f.params[name], f.paramBytes = param{offset, v.Type()}, offset+sizes.Sizeof(v.Type())
	}
}

// String returns the function's source, ending with a return.
func (f *Func) String() string {
	return fmt.Sprintf("TEXT ·%s(SB), NOSPLIT, $0-%d\n%s\tRET\n", f.name, f.paramBytes, f.body.String())
}

func (f *Func) emit(mnemonic string, operands ...string) {
	f.body.WriteString("\t" + mnemonic + " " + strings.Join(operands, ", ") + "\n")
}

func (f *Func) require(ok bool, format string, args ...any) {
	if !ok {
		panic(f.name + ": " + fmt.Sprintf(format, args...))
	}
}

// Reg takes a general register. It never gives R18, which belongs to the
// platform, or R27 to R30: the assembler's temporary, g, and the frame and
// link registers.
func (f *Func) Reg() Reg {
	r := Reg(f.regs)
	if f.regs++; r >= 18 {
		r++
	}
	f.require(r <= 26, "out of general registers")
	return r
}

// Vec takes the lowest free vector register.
func (f *Func) Vec(size Size) Vec {
	f.vecs++
	f.require(f.vecs <= 32, "out of vector registers")
	return Vec{uint32(f.vecs - 1), size}
}

// Vecs takes n consecutive vector registers.
func (f *Func) Vecs(n int, size Size) []Vec {
	vs := make([]Vec, n)
	for i := range vs {
		vs[i] = f.Vec(size)
	}
	return vs
}

// Scope runs body, and frees the registers that it took.
func (f *Func) Scope(body func()) {
	regs, vecs := f.regs, f.vecs
	body()
	f.regs, f.vecs = regs, vecs
}

// slot returns the address of a parameter or result and the Go instruction that moves it.
func (f *Func) slot(name string) (address string, move Int) {
	p, ok := f.params[name]
	f.require(ok, "no parameter %s", name)
	move = Int64
	switch t := p.typ.(type) {
	case *types.Slice:
		name += "_base"
	case *types.Basic:
		switch t.Kind() {
		case types.Bool:
			move = Uint8
		case types.Int32, types.Float32:
			move = Int32
		}
	}
	return fmt.Sprintf("%s+%d(FP)", name, p.offset), move
}

// Param loads a parameter, or the base of a slice, into a new register.
func (f *Func) Param(name string) Reg {
	address, move := f.slot(name)
	r := f.Reg()
	f.emit(string(move), address, r.String())
	return r
}

// Len loads the length of a slice parameter into a new register.
func (f *Func) Len(name string) Reg {
	_, isSlice := f.params[name].typ.(*types.Slice)
	f.require(isSlice, "no slice parameter %s", name)
	r := f.Reg()
	f.emit("MOVD", fmt.Sprintf("%s_len+%d(FP)", name, f.params[name].offset+8), r.String())
	return r
}

// Return sets a result to the bits in r. An unnamed result is called ret.
func (f *Func) Return(name string, r Reg) {
	address, move := f.slot(name)
	f.emit(string(move), r.String(), address)
}
