package main

import "math"

// A target is an instruction set, with the cores on whose models its loops are run.
type target struct {
	suffix       string // of its routines' names
	arch, triple string // as Go and LLVM call it
	cores        []core
	files        []file
}

// A core has a name for the table, and one for llvm-mca.
type core struct{ title, cpu string }

// A file is generated assembly, with its path from the root of the repository.
type file struct {
	path  string
	loops []loop
}

// To model more code, add its file here.
var targets = map[string]target{
	"neon": {
		"NEON", "arm64", "aarch64", []core{{"N1", "neoverse-n1"}, {"V2", "neoverse-v2"}},
		[]file{
			{"kernels_arm64.s", neonLoops},
			{"internal/jpeg/dct/kernels_arm64.s", jpegNEONLoops},
		},
	},
	"avx2": {
		"AVX2", "amd64", "x86_64", []core{{"Zen 3", "znver3"}, {"Skylake", "skylake"}},
		[]file{
			{"kernels_amd64.s", avx2Loops},
		},
	},
}

// A loop is one way round a loop of a routine.
type loop struct {
	routine, title string
	pixels         float64 // made in one turn

	// top is the label where a turn starts. The x86 generator ends each label with a number, which is left
	// out here; the second of one name in a routine ends in _2, as NEON's do.
	top string

	// taken says how many times in a row a conditional branch to a label is
	// taken before it falls through. The others always fall through.
	// On x86 a name stands for every label that has it.
	taken taken
}

type taken map[string]int

const always = math.MaxInt
