package row

func (t *Tier) overlaySums(ops, lower *Ops) {
	if t.SumBytes != nil {
		ops.SumBytes = func(dst []int16, src []uint8, k *Taps) {
			if len(dst) < t.Width {
				lower.SumBytes(dst, src, k)
				return
			}
			hasRows(src, k.Offsets, len(dst))
			t.SumBytes(dst, src, k.Offsets, k.Weights[:len(k.Offsets)], k.Shift, k.Ahead)
		}
	}
	if t.SumCoarse != nil {
		ops.SumCoarse = func(dst []int16, src []uint8, k *Taps) {
			if len(dst) < t.Width {
				lower.SumCoarse(dst, src, k)
				return
			}
			hasRows(src, k.Offsets, len(dst))
			t.SumCoarse(dst, src, k.Offsets, k.Coarse[:len(k.Offsets)], k.Ahead)
		}
	}
	if t.SumWide != nil {
		ops.SumWide = func(dst, src []int16, k *Taps) {
			if len(dst) < t.Width {
				lower.SumWide(dst, src, k)
				return
			}
			hasRows(src, k.Offsets, len(dst))
			t.SumWide(dst, src, k.Offsets, k.Weights[:len(k.Offsets)], k.Shift)
		}
	}
	if t.SumWideToBytes != nil {
		ops.SumWideToBytes = func(dst []uint8, src []int16, k *Taps, clampAlpha bool) {
			if len(dst) < t.Width {
				lower.SumWideToBytes(dst, src, k, clampAlpha)
				return
			}
			hasRows(src, k.Offsets, len(dst))
			t.SumWideToBytes(dst, src, k.Offsets, k.Weights[:len(k.Offsets)], k.Shift, clampAlpha)
		}
	}
	if t.SumFloats != nil {
		ops.SumFloats = func(dst, src []float32, offsets []int, weights []float32, ahead int) {
			if len(dst) < Batch {
				lower.SumFloats(dst, src, offsets, weights, ahead)
				return
			}
			hasRows(src, offsets, len(dst))
			t.SumFloats(dst, src, offsets, weights[:len(offsets)], ahead)
		}
	}
}

// overlayPasses takes over the operations on packed tables. They share a
// Shape, so a tier has all of them or none.
func (t *Tier) overlayPasses(ops, lower *Ops) {
	if t.Filter == nil {
		return
	}
	ops.Shape = t.Shape
	ops.Filter = func(dst []int16, dstStride int, src []int16, p *Pass) {
		t.Filter.pass(dst, dstStride, src, p, p.SpillWide[:], t.Shape)
	}
	ops.FilterToBytes = func(dst []uint8, dstStride int, src []int16, p *Pass) {
		t.FilterToBytes.pass(dst, dstStride, src, p, p.SpillBytes[:], t.Shape)
	}
	if t.FilterFloatRows != nil {
		ops.FilterFloatRows = func(dst []float32, dstStride int, src []float32, srcStride int, p *FloatPass) {
			if p.Advance == 0 {
				lower.FilterFloatRows(dst, dstStride, src, srcStride, p)
				return
			}
			first, end := p.groups()
			samples, size := (p.To-p.From)*p.Channels, p.Taps*Batch
			has(dst, (PassRows-1)*dstStride+samples)
			t.FilterFloatRows(dst, dstStride, src, srcStride, p.Starts[first:end], p.Places[first*size:end*size], p.Factors[first*size:end*size],
				p.Origin, p.Taps, p.Advance, p.From*p.Channels-first*p.Advance, samples)
		}
	}
	portable := lower
	for portable.lower != nil {
		portable = portable.lower
	}
	ops.Pick = func(dst, src []uint8, r *PickRun) { t.pick(dst, src, r, portable.Pick) }
}

// pass stores the groups that lie wholly within the pass straight into dst,
// and those at its two ends by way of spill.
func (routine FilterRoutine[T]) pass(dst []T, dstStride int, src []int16, p *Pass, spill []T, shape Shape) {
	if p.Rows < PassRows && p.Rows > 1 {
		rows := p.Rows
		p.Rows = 1
		for r := range rows {
			routine.pass(dst[r*dstStride:], dstStride, src[r*p.SrcStride:], p, spill, shape)
		}
		p.Rows = rows
		return
	}
	srcStride := p.SrcStride
	if p.Rows == 1 {
		dstStride, srcStride = 0, 0 // the same row, PassRows times
	}
	from, to, advance := p.From*p.Channels, p.To*p.Channels, p.Pixels*p.Channels
	has(dst, (PassRows-1)*dstStride+to-from)
	run := func(dst []T, dstStride, first, end int) {
		routine(dst, dstStride, src, srcStride, p.Starts[first:end], p.Table[first*p.GroupSize():end*p.GroupSize()],
			p.Origin, p.Steps, p.Channels*2<<p.Fold, p.Fold, advance, p.Shift, 2*p.Window > shape.Window, p.ClampAlpha)
	}
	spilled := func(first, end int) {
		run(spill, SpillStride, first, end)
		lo, hi := max(from, first*advance), min(to, end*advance)
		for r := range p.Rows {
			copy(dst[r*dstStride+lo-from:][:hi-lo], spill[r*SpillStride+lo-first*advance:])
		}
	}
	g, end := p.From/p.Pixels, (p.To+p.Pixels-1)/p.Pixels
	if g*advance < from {
		spilled(g, g+1)
		g++
	}
	if g*advance+p.Lanes <= to {
		inside := (to-p.Lanes)/advance + 1
		run(dst[g*advance-from:], dstStride, g, inside)
		g = inside
	}
	if g < end {
		spilled(g, end)
	}
}

// pick gives the routine the groups that start within the run and whose
// windows lie within src, and the pixels on either side to portable.
func (t *Tier) pick(dst, src []uint8, r *PickRun, portable func(dst, src []uint8, r *PickRun)) {
	if r.Pixels == 0 {
		portable(dst, src, r)
		return
	}
	from, to, origin, advance := r.From, r.To, r.Origin*r.Size, r.Pixels*r.Size
	g, end := (from+r.Pixels-1)/r.Pixels, (to+r.Pixels-1)/r.Pixels
	for g < end && int(r.Starts[g]) < origin {
		g++
	}
	for g < end && int(r.Starts[end-1])+r.Window > origin+len(src) {
		end--
	}
	first, last := min(g*r.Pixels, to), min(end*r.Pixels, to)
	if from < first {
		r.To = first
		portable(dst, src, r)
	}
	if last < to {
		r.From, r.To = last, to
		portable(dst[(last-from)*r.Size:], src, r)
	}
	r.From, r.To = from, to
	if first == last {
		return
	}
	dst = dst[(first-from)*r.Size : (last-from)*r.Size]
	paired := r.Window > r.Vector
	if len(dst) >= r.Vector {
		n := (len(dst)-r.Vector)/advance + 1
		t.Pick(dst, src, r.Starts[g:g+n], r.Patterns[g*r.Vector:], origin, advance, paired)
		dst, g = dst[n*advance:], g+n
	}
	if g < end {
		t.Pick(r.Spill[:], src, r.Starts[g:end], r.Patterns[g*r.Vector:], origin, advance, paired)
		copy(dst, r.Spill[:])
	}
}
