package a64

import "fmt"

// MOV sets d = a.
func (f *Func) MOV(d Reg, a Operand) { f.emit("MOVD", a.operand(), d.String()) }

func (f *Func) scalar(mnemonic string, d, a Reg, b Operand) {
	f.emit(mnemonic, b.operand(), a.String(), d.String())
}

// These set d to a combined with b.

func (f *Func) ADD(d, a Reg, b Operand) { f.scalar("ADD", d, a, b) }
func (f *Func) SUB(d, a Reg, b Operand) { f.scalar("SUB", d, a, b) }
func (f *Func) AND(d, a Reg, b Operand) { f.scalar("AND", d, a, b) }
func (f *Func) EOR(d, a Reg, b Operand) { f.scalar("EOR", d, a, b) }
func (f *Func) LSL(d, a Reg, b Imm)     { f.scalar("LSL", d, a, b) }
func (f *Func) LSR(d, a Reg, b Imm)     { f.scalar("LSR", d, a, b) }
func (f *Func) MUL(d, a, b Reg)         { f.scalar("MUL", d, a, b) }

// MADD sets d = a×b + c.
func (f *Func) MADD(d, a, b, c Reg) { f.emit("MADD", b.String(), c.String(), a.String(), d.String()) }

// UBFX sets d to the width bits of a from bit lowest up.
func (f *Func) UBFX(d, a Reg, lowest, width Imm) {
	f.emit("UBFX", lowest.operand(), a.String(), width.operand(), d.String())
}

// A Cond is a condition on the last comparison.
type Cond string

const (
	EQ Cond = "EQ"
	LT Cond = "LT"
	GT Cond = "GT"
	LE Cond = "LE"
	VC Cond = "VC" // after FCMP, neither was NaN
)

// CMP compares a with b.
func (f *Func) CMP(a Reg, b Operand) { f.emit("CMP", b.operand(), a.String()) }

// FCMP compares the first float32 of a with that of b.
func (f *Func) FCMP(a, b Vec) { f.emit("FCMPS", b.float(), a.float()) }

// CSEL sets d = a if c holds, and d = b otherwise.
func (f *Func) CSEL(d, a, b Reg, c Cond) {
	f.emit("CSEL", string(c), a.String(), b.String(), d.String())
}

// A Label is a place to branch to.
type Label string

// NewLabel returns a label called name, numbered from its second use on.
func (f *Func) NewLabel(name string) Label {
	if f.labels[name]++; f.labels[name] > 1 {
		return Label(fmt.Sprintf("%s_%d", name, f.labels[name]))
	}
	return Label(name)
}

// Place puts l before the next instruction.
func (f *Func) Place(l Label) { f.body.WriteString("\n" + string(l) + ":\n") }

// These branch: always, on a condition, and if r is zero.

func (f *Func) B(l Label)             { f.emit("B", string(l)) }
func (f *Func) BCond(c Cond, l Label) { f.emit("B"+string(c), string(l)) }
func (f *Func) CBZ(r Reg, l Label)    { f.emit("CBZ", r.String(), string(l)) }

// The bodies of the structures below are each a Scope.

// Loop runs body once, and then while the condition that it returns holds.
func (f *Func) Loop(name string, body func() Cond) {
	top := f.NewLabel(name)
	f.Place(top)
	f.Scope(func() { f.BCond(body(), top) })
}

// CountDown runs body and takes step from left, until nothing is left. It runs at least once.
func (f *Func) CountDown(name string, left Reg, step int, body func()) {
	f.Loop(name, func() Cond {
		body()
		f.scalar("SUBS", left, left, Imm(step))
		return GT
	})
}

// Repeat is CountDown on a copy of n.
func (f *Func) Repeat(name string, n Reg, step int, body func()) {
	f.Scope(func() {
		left := f.Reg()
		f.MOV(left, n)
		f.CountDown(name, left, step, body)
	})
}

// If runs body unless r is zero. It skips to the label no_name.
func (f *Func) If(name string, r Reg, body func()) {
	skip := f.NewLabel("no_" + name)
	f.CBZ(r, skip)
	f.Scope(body)
	f.Place(skip)
}

// A Case is a branch of a Switch.
type Case struct {
	Name  string
	Value Imm
	Body  func()
}

// Switch runs the case whose Value is r, or else otherwise.
func (f *Func) Switch(r Reg, otherwise func(), cases ...Case) {
	labels, end := make([]Label, len(cases)), f.NewLabel("end_"+cases[0].Name)
	for i, c := range cases {
		if labels[i] = f.NewLabel(c.Name); c.Value == 0 {
			f.CBZ(r, labels[i])
			continue
		}
		f.CMP(r, c.Value)
		f.BCond(EQ, labels[i])
	}
	f.Scope(otherwise)
	for i, c := range cases {
		f.B(end)
		f.Place(labels[i])
		f.Scope(c.Body)
	}
	f.Place(end)
}
