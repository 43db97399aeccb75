//go:build !(linux || darwin)

package guard

// Protected reports whether the pages around a Region are really unreadable.
const Protected = false

func allocate(size int) (r Region, free func() error, err error) {
	const align = 64 // keeps both ends aligned for every Element
	return make(Region, (size+align-1)/align*align), func() error { return nil }, nil
}
