//go:build !purego && (amd64 || arm64)

package resample

import (
	"slices"
	"testing"
)

func TestGODEBUGTurnsTiersOff(t *testing.T) {
	names := func(godebug string) (list []string) {
		t.Setenv("GODEBUG", godebug)
		for _, tier := range tiers() {
			list = append(list, tier.Name)
		}
		return list
	}
	x86, all := []string{"avx2", "avx512"}, []string{"avx2", "avx512", "neon"}
	for godebug, off := range map[string][]string{
		"cpu.all=off":                                   all,
		"cpu.avx=off":                                   x86,
		"cpu.avx2=off":                                  x86,
		"gctrace=0,cpu.fma=off":                         x86,
		"cpu.avx512f=off":                               {"avx512"},
		"cpu.avx512bw=off":                              {"avx512"},
		"cpu.avx512dq=off":                              {"avx512"},
		"cpu.avx512vl=off":                              {"avx512"},
		"cpu.avx512vbmi=off":                            {"avx512"},
		"cpu.avx512vnni=off":                            {"avx512"},
		"cpu.asimd=off":                                 {"neon"},
		"cpu.aes=off":                                   nil,
		"cpu.avx2=off,cpu.avx2=on":                      nil,
		"cpu.avx2=off,cpu.all=on":                       nil,
		"cpu.avx2=on,cpu.all=off":                       all,
		"cpu.avx2=off,cpu.avx2=perhaps":                 x86,
		"cpu.avx2,cpu.AVX2=off,avx2=off":                nil,
		"cpu.all=off,cpu.avx=on,cpu.avx2=on,cpu.fma=on": {"avx512", "neon"},
	} {
		want := slices.DeleteFunc(names(""), func(name string) bool { return slices.Contains(off, name) })
		if got := names(godebug); !slices.Equal(got, want) {
			t.Errorf("GODEBUG=%s leaves %v, want %v", godebug, got, want)
		}
	}
}
