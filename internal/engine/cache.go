package engine

import (
	"sync/atomic"

	"github.com/resample/resample/internal/lut"
	"github.com/resample/resample/internal/resize"
	"github.com/resample/resample/internal/row"
)

// A resizeKey is all that the tables of a resize depend on.
type resizeKey struct {
	ops    *row.Ops
	x, y   lut.Placement
	method lut.Method
}

func newResize(k *resizeKey) (*resize.Plan, error) {
	p, err := resize.New(k.ops, k.x, k.y, k.method)
	return p, tableError(err)
}

type cachedResize struct {
	key  resizeKey
	plan *resize.Plan
}

// Programs tend to repeat a few sizes, so one-shot calls keep the tables of the
// last few. Large tables are not kept: they cost little beside their job.
var (
	recent     [8]atomic.Pointer[cachedResize]
	nextRecent atomic.Uint32
)

// maxCachedBytes bounds each of them.
const maxCachedBytes = 4 << 20

func recentResize(k *resizeKey) (*resize.Plan, error) {
	for i := range recent {
		if c := recent[i].Load(); c != nil && c.key == *k {
			return c.plan, nil
		}
	}
	p, err := newResize(k)
	if err == nil && p.Bytes() <= maxCachedBytes {
		recent[nextRecent.Add(1)%uint32(len(recent))].Store(&cachedResize{*k, p})
	}
	return p, err
}

// forgetIfLarge drops p from the cache if the tables that jobs have added make it too large.
func forgetIfLarge(p *resize.Plan) {
	for i := 0; i < len(recent) && p.Bytes() > maxCachedBytes; i++ {
		if c := recent[i].Load(); c != nil && c.plan == p {
			recent[i].CompareAndSwap(c, nil)
		}
	}
}
