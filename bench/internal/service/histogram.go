package service

import (
	"math"
	"sync/atomic"
	"time"
)

// A histogram counts durations to within 1%. Its size is fixed, so that it adds
// nothing to the heap being watched.
type histogram [3000]atomic.Int64

// Bucket i ends at bucketRatio^i nanoseconds; the last, at over two hours.
const bucketRatio = 1.01

func (h *histogram) add(d time.Duration) {
	i := math.Ceil(math.Log(float64(max(d, 1))) / math.Log(bucketRatio))
	h[min(int(i), len(h)-1)].Add(1)
}

func (h *histogram) count() (n int64) {
	for i := range h {
		n += h[i].Load()
	}
	return n
}

// quantile returns the seconds within which the share q of the durations fell.
func (h *histogram) quantile(q float64) float64 {
	i := 0
	for left := int64(math.Ceil(q*float64(h.count()))) - h[0].Load(); left > 0; left -= h[i].Load() {
		i++
	}
	return math.Pow(bucketRatio, float64(i)) / 1e9
}
