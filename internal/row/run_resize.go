package row

// A FilterRoutine makes len(starts) ≥ 1 groups in each of PassRows rows; both
// strides may be 0. A group loads from src[starts[g]−origin:], moving on by step
// samples steps times, and stores Shape.Lanes samples at dst[g×advance:], of
// which the first advance count. With paired, a menu is two vectors.
type FilterRoutine[T uint8 | int16] func(dst []T, dstStride int, src []int16, srcStride int, starts []int32, table []int16,
	origin, steps, step, fold, advance, shift int, paired, clampAlpha, divideAlpha bool)

func (t *Tier) runFilter(_ *Ops, dst []int16, dstStride int, src []int16, p *Pass) {
	t.Filter.pass(dst, dstStride, src, p, p.SpillWide[:], t.Shape)
}

func (t *Tier) runFilterToBytes(_ *Ops, dst []uint8, dstStride int, src []int16, p *Pass) {
	t.FilterToBytes.pass(dst, dstStride, src, p, p.SpillBytes[:], t.Shape)
}

// A FloatRowsRoutine makes len(starts) ≥ 1 groups of advance samples in each of
// PassRows rows, leaves out the first skip samples, and stores exactly the next samples at dst.
type FloatRowsRoutine func(dst []float32, dstStride int, src []float32, srcStride int, starts []int32, places []uint8, factors []float32,
	origin, taps, advance, skip, samples int)

func (t *Tier) runFilterFloatRows(lower *Ops, dst []float32, dstStride int, src []float32, srcStride int, p *FloatPass) {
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
			p.Origin, p.Steps, p.Channels*2<<p.Fold, p.Fold, advance, p.Shift, 2*p.Menu > shape.Menu, p.Alpha.Clamp, p.Alpha.Divide)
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

// runPick gives the routine the groups that start within the run and whose menus
// lie within src, and the pixels on either side to the portable loop. The routine
// makes len(starts) ≥ 1 groups. Each loads from src[starts[g]−origin:] and stores
// Shape.Menu bytes at dst[g×advance:].
func (t *Tier) runPick(lower *Ops, dst, src []uint8, r *PickRun) {
	for lower.lower != nil { // the other tiers pack their tables in another way
		lower = lower.lower
	}
	portable := lower.Pick
	if r.Pixels == 0 {
		portable(dst, src, r)
		return
	}
	from, to, origin, advance := r.From, r.To, r.Origin*r.Size, r.Pixels*r.Size
	g, end := (from+r.Pixels-1)/r.Pixels, (to+r.Pixels-1)/r.Pixels
	for g < end && int(r.Starts[g]) < origin {
		g++
	}
	for g < end && int(r.Starts[end-1])+r.Menu > origin+len(src) {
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
	paired := r.Menu > r.Vector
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
