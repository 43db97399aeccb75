//go:build !purego

package resample

import (
	"runtime"

	"github.com/klauspost/cpuid/v2"

	"github.com/resample/resample/internal/row"
)

// tiers returns the assembly that this CPU can run and $GODEBUG allows.
func tiers() []*row.Tier {
	// Only Linux runs on arm64 without Advanced SIMD. Other systems require it,
	// and on some of them cpuid cannot ask.
	if runtime.GOOS == "linux" && !cpuid.CPU.Supports(cpuid.ASIMD) || turnedOff("asimd") {
		return nil
	}
	return []*row.Tier{&tierNEON}
}
