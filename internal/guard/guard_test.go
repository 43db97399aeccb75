package guard

import (
	"runtime/debug"
	"slices"
	"testing"
	"unsafe"
)

var sink byte

// faults reports whether reading the byte at p+offset does.
//
//go:nocheckptr
func faults(p unsafe.Pointer, offset int) (faulted bool) {
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() { faulted = recover() != nil }()
	sink += *(*byte)(unsafe.Add(p, offset))
	return false
}

func TestTheNextByteFaults(t *testing.T) {
	if !Protected {
		t.Skip("no page protection on this system")
	}
	for _, n := range []int{1, 3, 2048, 2049, 40000} {
		front, back := unsafe.Pointer(&Make[int16](t, n, Front)[0]), unsafe.Pointer(&Make[int16](t, n, Back)[0])
		if faults(front, 0) || !faults(front, -1) {
			t.Errorf("%d elements: the front does not touch an unreadable page", n)
		}
		if faults(back, 2*n-1) || !faults(back, 2*n) {
			t.Errorf("%d elements: the back does not touch an unreadable page", n)
		}
	}
}

func TestClone(t *testing.T) {
	for _, end := range Ends {
		for _, want := range [][]float64{{}, {1, 2, 3}} {
			if got := Clone(t, want, end); !slices.Equal(got, want) || cap(got) != len(want) {
				t.Errorf("%s: got %v with capacity %d, want %v and none to spare", end, got, cap(got), want)
			}
		}
	}
}
