package row

import "context"

// RoundUp returns the least multiple of Batch that is at least n.
func RoundUp(n int) int { return (n + Batch - 1) &^ (Batch - 1) }

// Grow sets *buf to length n, reusing its memory if it can, and returns it.
// The contents are unspecified.
func Grow[T uint8 | int8 | int16 | int32 | int64 | uint64 | int | float32 | float64](buf *[]T, n int) []T {
	if cap(*buf) < n {
		// Powers of two from 64 bytes up, and all large objects, start on a
		// cache line.
		size := 64
		for size < n && size < 1<<16 {
			size *= 2
		}
		*buf = make([]T, max(size, n+n/8))
	}
	*buf = (*buf)[:n]
	return *buf
}

// Alive reports whether a loop that makes a table should take step i. It looks at ctx
// only now and then. Whoever gave it a ctx that has ended must discard the table.
func Alive(ctx context.Context, i int) bool { return i&255 != 255 || ctx.Err() == nil }
