// Package edge says what a tap outside the source reads.
package edge

// Mode is resample.Edge without its default; the values are the same.
type Mode int

// The modes are described at resample.Edge.
const (
	Renormalize Mode = iota + 1
	Clamp
	Reflect
	Wrap
	Background
	Keep
)

// Drops reports whether taps outside are dropped and the rest rescaled.
func (m Mode) Drops() bool { return m == Renormalize || m == Keep }

// Repeats reports whether the source goes on for ever in some form.
func (m Mode) Repeats() bool { return m == Clamp || m == Reflect || m == Wrap }

// Period returns the distance at which a source of n samples recurs, or 0 if it does not.
func (m Mode) Period(n int) int {
	switch m {
	case Wrap:
		return n
	case Reflect:
		return 2 * n
	}
	return 0
}

// Fold returns the index in [0, n) that index i reads. Modes that read no
// sample there get the nearest one.
func (m Mode) Fold(i, n int) int {
	if uint(i) < uint(n) {
		return i
	}
	switch m {
	case Wrap:
		return Mod(i, n)
	case Reflect:
		i = Mod(i, 2*n)
		return min(i, 2*n-1-i)
	}
	return min(max(i, 0), n-1)
}

// Span returns the smallest part of [0, n) that holds all that the indices
// [lo, hi) read. It may be empty.
func (m Mode) Span(lo, hi, n int) (from, to int) {
	if !m.Repeats() || lo >= hi {
		return min(max(lo, 0), n), min(max(hi, 0), n)
	}
	first, last := m.Fold(lo, n), m.Fold(hi-1, n)
	from, to = min(first, last), max(first, last)+1
	// passes reports whether some index in (lo, hi) is at, modulo period.
	passes := func(at, period int) bool { return Mod(at-lo-1, period) < hi-lo-1 }
	if m == Wrap && passes(0, n) {
		return 0, n
	}
	if m == Reflect && passes(0, 2*n) {
		from = 0
	}
	if m == Reflect && passes(n, 2*n) {
		to = n
	}
	return from, to
}

// Mod returns i modulo n, in [0, n).
func Mod(i, n int) int {
	if i %= n; i < 0 {
		i += n
	}
	return i
}
