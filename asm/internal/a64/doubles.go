package a64

// LS is "not above", for unsigned numbers.
const LS Cond = "LS"

// FRINTM rounds down. FCVTZS truncates to a signed integer, saturating; NaN gives 0.

func (f *Func) FABS(d, a Vec)   { f.unary("fabs", 0x0ea0f800|f.floatSize(d), d, a) }
func (f *Func) FRINTM(d, a Vec) { f.unary("frintm", 0x0e219800|f.floatSize(d), d, a) }
func (f *Func) FCVTZS(d, a Vec) { f.unary("fcvtzs", 0x0ea1b800|f.floatSize(d), d, a) }

// URHADD sets d = (a + b + 1) >> 1, with no overflow.
func (f *Func) URHADD(d, a, b Vec) { f.binary("urhadd", 0x2e201400|f.intSize(d), d, a, b) }
