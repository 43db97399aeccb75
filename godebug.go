//go:build !purego && (amd64 || arm64)

package resample

import (
	"os"
	"slices"
	"strings"
)

// turnedOff reports whether $GODEBUG turns off any of the CPU's features, as in cpu.avx2=off.
// It is read as Go's runtime reads it: the last word on each counts, and cpu.all speaks for all.
func turnedOff(features ...string) bool {
	return slices.ContainsFunc(features, func(feature string) (off bool) {
		for setting := range strings.SplitSeq(os.Getenv("GODEBUG"), ",") {
			switch setting {
			case "cpu.all=off", "cpu." + feature + "=off":
				off = true
			case "cpu.all=on", "cpu." + feature + "=on":
				off = false
			}
		}
		return off
	})
}
