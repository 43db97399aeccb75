package main

import "testing"

// A change to the generator must not leave the table without its loops.
func TestEveryLoopCanBeTraced(t *testing.T) {
	for tier, target := range targets {
		for _, f := range target.files {
			routines, err := target.assemble("../../" + f.path)
			if err != nil {
				t.Fatal(err)
			}
			for _, l := range f.loops {
				if _, err := l.trace(routines); err != nil {
					t.Errorf("%s: %v", tier, err)
				}
			}
		}
	}
}

func TestInnerLoopsAreFollowed(t *testing.T) {
	routines, err := targets["neon"].assemble("../../kernels_arm64.s")
	if err != nil {
		t.Fatal(err)
	}
	length := func(more int) int {
		code, err := loop{routine: "SumWide", top: "vector", taken: taken{"taps": more}}.trace(routines)
		if err != nil {
			t.Fatal(err)
		}
		return len(code)
	}
	if one, three := length(1)-length(0), length(3)-length(0); one <= 0 || three != 3*one {
		t.Errorf("one more turn of an inner loop adds %d instructions, and three add %d", one, three)
	}
}
