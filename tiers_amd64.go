//go:build !purego

package resample

import (
	"github.com/klauspost/cpuid/v2"

	"github.com/resample/resample/internal/row"
)

// tiers returns the assembly that this CPU can run and $GODEBUG allows, lowest tier first.
func tiers() []*row.Tier {
	switch {
	case !cpuid.CPU.Supports(cpuid.AVX, cpuid.AVX2, cpuid.FMA3), turnedOff("avx", "avx2", "fma"):
		return nil
	case !cpuid.CPU.Supports(cpuid.AVX512F, cpuid.AVX512DQ, cpuid.AVX512BW, cpuid.AVX512VL, cpuid.AVX512VBMI, cpuid.AVX512VNNI),
		turnedOff("avx512f", "avx512dq", "avx512bw", "avx512vl", "avx512vbmi", "avx512vnni"):
		return []*row.Tier{&tierAVX2}
	}
	return []*row.Tier{&tierAVX2, &tierAVX512}
}
