package a64

// These are encoded like those of encoded.go, and serve JPEG's transforms.

// SQRSHRN shifts right, rounds half up and narrows with signed saturation.
func (f *Func) SQRSHRN(d Half, a Vec, by int) { f.shiftNarrow("sqrshrn", 0x0f009c00, d, a, by) }

// VABS sets d to the size of each signed lane of a.
func (f *Func) VABS(d, a Vec) { f.unary("abs", 0x0e20b800|f.intSize(d), d, a) }

// CMTST sets the lanes of d to all ones where a&b is not zero, and clears the others.
func (f *Func) CMTST(d, a, b Vec) { f.lanewise("VCMTST", d, a, b) }

// SHRN shifts right and narrows.
func (f *Func) SHRN(d Half, a Vec, by int) { f.shiftNarrow("shrn", 0x0f008400, d, a, by) }
