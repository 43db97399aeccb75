package row

import (
	"sync"
)

// runOverBytes gives the routine a positive multiple of Width samples: no pixel may be composited twice.
func (t *Tier) runOverBytes(lower *Ops, dst []uint8, src []int16, divideAlpha bool) {
	has(src, len(dst))
	n := len(dst) &^ (t.Width - 1)
	if n > 0 {
		t.OverBytes(dst[:n], src, divideAlpha)
	}
	if n < len(dst) {
		lower.OverBytes(dst[n:], src[n:], divideAlpha)
	}
}

// runShuffle has the routine take steps ≥ 1 steps. Each loads and stores
// Shape.Menu bytes, then moves on by in and out bytes.
func (t *Tier) runShuffle(lower *Ops, dst, src []uint8, s *Shuffle) {
	vector := t.Shape.Menu
	if len(dst) >= vector && len(src) >= vector {
		pixels := vector / max(s.In, s.Out)
		in, out := pixels*s.In, pixels*s.Out
		steps := min((len(src)-vector)/in, (len(dst)-vector)/out) + 1
		t.Shuffle(dst, src, &s.Pattern, in, out, steps)
		dst, src = dst[steps*out:], src[steps*in:]
	}
	if len(dst) > 0 {
		lower.Shuffle(dst, src, s)
	}
}

// runFromPlanes gives the routine a multiple of 4 pixels, at least Batch, from the start of a cell.
func (t *Tier) runFromPlanes(lower *Ops, dst, y, cb, cr, alpha []uint8, m *ColorMatrix, s Subsampling) {
	head := -s.Phase & (1<<s.Shift - 1) // the pixels before the first whole cell
	end := head + (len(dst)/4-head)&^3
	if end-head < Batch {
		lower.FromPlanes(dst, y, cb, cr, alpha, m, s)
		return
	}
	if head > 0 {
		lower.FromPlanes(dst[:4*head], y, cb, cr, alpha, m, s)
		cb, cr, s.Phase = cb[1:], cr[1:], 0
	}
	cells := (end - head) >> s.Shift
	t.FromPlanes(dst[4*head:4*end], y[head:end], cb[:cells], cr[:cells], alpha[head:end], m, s.Shift, s.LumaAhead, s.ChromaAhead)
	if 4*end < len(dst) {
		lower.FromPlanes(dst[4*end:], y[end:], cb[cells:], cr[cells:], alpha[end:], m, s)
	}
}

// reversals holds, for each size, the pattern that reverses the pixels at the end of a menu of 16 or 64 bytes.
var reversals = sync.OnceValue(func() *[2][17][128]uint8 {
	all := new([2][17][128]uint8)
	for m, menu := range [2]int{16, 64} {
		for size := 1; size <= 16; size++ {
			for i := range menu / size * size {
				all[m][size][i] = uint8(menu - (i/size+1)*size + i%size)
			}
		}
	}
	return all
})

// runReverse has Shuffle's routine step backwards through src.
func (t *Tier) runReverse(lower *Ops, dst, src []uint8, size int) {
	src = first(src, len(dst))
	if menu := t.Shape.Menu; len(dst) >= menu {
		step := menu / size * size
		steps := (len(dst)-menu)/step + 1
		t.Shuffle(dst, src[len(src)-menu:], &reversals()[menu/64][size], -step, step, steps)
		dst, src = dst[steps*step:], src[:len(src)-steps*step]
	}
	if len(dst) > 0 {
		lower.Reverse(dst, src, size)
	}
}
