package edge

import "testing"

// The reads are what the indices from −7 to 9 read of the samples "abc".
var modes = map[Mode]struct {
	reads          string
	drops, repeats bool
}{
	Renormalize: {"aaaaaaa" + "abc" + "ccccccc", true, false},
	Keep:        {"aaaaaaa" + "abc" + "ccccccc", true, false},
	Background:  {"aaaaaaa" + "abc" + "ccccccc", false, false},
	Clamp:       {"aaaaaaa" + "abc" + "ccccccc", false, true},
	Reflect:     {"aabccba" + "abc" + "cbaabcc", false, true},
	Wrap:        {"cabcabc" + "abc" + "abcabca", false, true},
}

func TestModes(t *testing.T) {
	for m, want := range modes {
		var reads []byte
		for i := -7; i <= 9; i++ {
			reads = append(reads, "abc"[m.Fold(i, 3)])
			if got := m.Fold(i, 1); got != 0 {
				t.Errorf("mode %d: index %d reads %d of a single sample", m, i, got)
			}
		}
		if string(reads) != want.reads || m.Drops() != want.drops || m.Repeats() != want.repeats {
			t.Errorf("mode %d: got %s, %v, %v, want %v", m, reads, m.Drops(), m.Repeats(), want)
		}
	}
}

func TestSpanIsExactlyWhatIsRead(t *testing.T) {
	for m := range modes {
		for n := 1; n <= 5; n++ {
			for lo := -3 * n; lo <= 3*n; lo++ {
				first, end := n, 0 // of the samples that [lo, hi) reads
				for hi := lo; hi <= lo+3*n; hi++ {
					from, to := m.Span(lo, hi, n)
					if first >= end && from != to || first < end && (from != first || to != end) {
						t.Fatalf("mode %d, [%d, %d) of %d: got [%d, %d), want [%d, %d)", m, lo, hi, n, from, to, first, end)
					}
					if i := m.Fold(hi, n); i == hi || m.Repeats() {
						first, end = min(first, i), max(end, i+1)
					}
				}
			}
		}
	}
}
