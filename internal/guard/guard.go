// Package guard gives tests memory with an unreadable page on either side, so
// that touching one byte too many is a fault. Where pages cannot be protected
// it gives plain memory.
package guard

import (
	"testing"
	"unsafe"
)

// Element is a type that holds no pointers, and so can live outside Go's heap.
type Element interface {
	~int8 | ~uint8 | ~int16 | ~uint16 | ~int32 | ~uint32 | ~int | ~float32 | ~float64
}

// An End says which end of a slice touches an unreadable page.
type End string

const (
	Front End = "front"
	Back  End = "back"
)

// Ends lists both, for a test to range over.
var Ends = [...]End{Front, Back}

// A Region is the memory between two unreadable pages.
type Region []byte

// NewRegion returns at least size zero bytes, which last until the test ends.
func NewRegion(tb testing.TB, size int) Region {
	tb.Helper()
	region, free, err := allocate(max(size, 1))
	if err != nil {
		tb.Fatalf("guard: allocating %d bytes: %v", size, err)
	}
	tb.Cleanup(func() {
		if err := free(); err != nil {
			tb.Errorf("guard: freeing %d bytes: %v", size, err)
		}
	})
	return region
}

// Slice returns the n elements at one end of r, with no spare capacity.
func Slice[T Element](r Region, n int, end End) []T {
	all := unsafe.Slice((*T)(unsafe.Pointer(&r[0])), len(r)/Size[T](1))
	if end == Back {
		return all[len(all)-n:]
	}
	return all[:n:n]
}

// Make returns n zero elements in a Region of their own.
func Make[T Element](tb testing.TB, n int, end End) []T {
	tb.Helper()
	return Slice[T](NewRegion(tb, Size[T](n)), n, end)
}

// Clone returns a copy of s in a Region of its own.
func Clone[T Element](tb testing.TB, s []T, end End) []T {
	tb.Helper()
	guarded := Make[T](tb, len(s), end)
	copy(guarded, s)
	return guarded
}

// Size returns the bytes in n elements.
func Size[T Element](n int) int { return n * int(unsafe.Sizeof(T(0))) }
