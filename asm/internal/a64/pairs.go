package a64

// UADDLP adds the neighbouring lanes of a, unsigned, into lanes twice as wide. UADALP adds those to d.

func (f *Func) UADDLP(d, a Vec) { f.pairwiseLong("uaddlp", 0x2e202800, d, a) }
func (f *Func) UADALP(d, a Vec) { f.pairwiseLong("uadalp", 0x2e206800, d, a) }

func (f *Func) pairwiseLong(mnemonic string, opcode uint32, d, a Vec) {
	f.require(d.size == a.size+1, "the lanes of %s are not twice those of %s", d, a)
	f.word(opcode|1<<wholeAt|f.intSize(a)|a.n<<nAt|d.n, mnemonic, d.arm(), a.arm())
}
