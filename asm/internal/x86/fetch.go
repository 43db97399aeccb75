package x86

import (
	"math/bits"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/resample/resample/internal/row"
)

// A fetcher is what the samplers share: the loop over a block, a vector of
// positions at a time, and the loads of their taps. Plain loads are faster
// than gathers.
type fetcher struct {
	*gen
	channels int
	rows     []scalar // the source, and the same some rows down
	offsets  Mem      // of each pixel's top left tap
	x, y     Mem      // the positions
	rings    []ring
	slot     scalar // of the current pixels in each ring
	masks    [8]reg.OpmaskVirtual
	limit    vector
}

// newFetcher prepares to load the given number of rows of taps.
func (g *gen) newFetcher(channels, rows int) *fetcher {
	f := &fetcher{gen: g, channels: channels, slot: GP64(), rows: []scalar{base("src")}}
	stride, origin := g.stash(g.spread(integer("srcStride"))), g.stash(g.param("base"))
	f.offsets = f.newRing(func(x, y vector) vector {
		x, y = g.do(VPSRAD, U8(row.PositionBits), x), g.do(VPSRAD, U8(row.PositionBits), y)
		if channels == 3 {
			VPADDD(g.do(VPADDD, x, x), x, x)
		} else if channels > 1 {
			VPSLLD(U8(channels/2), x, x)
		}
		return g.do(VPADDD, g.do(VPADDD, origin, x), g.do(VPMULLD, stride, y))
	})
	for i := 1; i < len(f.masks) && g.avx512; i++ {
		f.masks[i] = mask(1 << i)
	}
	for len(f.rows) < rows {
		next := clone(f.rows[len(f.rows)-1])
		ADDQ(arg("srcStride"), next)
		f.rows = append(f.rows, next)
	}
	if channels == 4 && rows > 1 {
		f.limit = g.alphaLimit()
	}
	return f
}

// A load of part of a vector that is still being stored stalls. So offsets are
// worked out lead pixels before they are used, and wait in a ring on the stack.
const (
	lead     = 256
	ringSize = 2 * lead
)

// newRing returns where the current pixels' values are in a new ring. compute
// makes the values from a vector of positions.
func (f *fetcher) newRing(compute func(x, y vector) vector) Mem {
	memory := f.aligned(4 * ringSize)
	f.rings = append(f.rings, ring{memory, compute})
	return memory.Idx(f.slot, 4)
}

type ring struct {
	memory  Mem
	compute func(x, y vector) vector
}

func (f *fetcher) fillRings(xs, ys, i scalar) {
	x, y := f.load(index(xs, i, 4)), f.load(index(ys, i, 4))
	slot := clone(i)
	ANDQ(U32(ringSize-1), slot)
	for _, r := range f.rings {
		VMOVUPS(r.compute(x, y), r.memory.Idx(slot, 4))
	}
}

// run stores what sample returns: a pixel in each 32 bits.
func (f *fetcher) run(sample func() vector) {
	total, line, rowEnd := spill(length("xs")), spill(base("dst")), AllocLocal(8)
	xs, ys, i := base("xs"), base("ys"), zeroed()
	primed := length("xs")
	limit := GP64()
	MOVQ(U32(lead), limit)
	CMPQ(primed, limit)
	CMOVQGT(limit, primed)
	f.repeat("prime", i, primed, func() {
		f.fillRings(xs, ys, i)
		advance(i, f.lanes())
	})
	storePacked := f.pixelPacker()
	prefetch, soon := f.prefetcher(primed), f.newSoon()

	f.x, f.y = index(xs, i, 4), index(ys, i, 4)
	XORL(i.As32(), i.As32())
	f.repeat("row", i, total, func() {
		dst, next := GP64(), clone(i)
		ADDQ(arg("width"), next)
		MOVQ(next, rowEnd)
		MOVQ(line, dst)
		f.repeat("pixels", i, rowEnd, func() {
			ahead, filled := address(at(i).Offset(lead)), f.label("filled")
			CMPQ(ahead, total)
			JAE(filled)
			f.fillRings(xs, ys, ahead)
			place(filled)
			MOVQ(i, f.slot)
			ANDQ(U32(ringSize-1), f.slot)
			prefetch(dst)
			soon.prefetch(f.gen, i)
			switch v := sample(); {
			case f.channels == 1:
				f.storeBytes(at(dst), v)
			case f.channels < 4:
				storePacked(at(dst), v)
			case f.limit != nil:
				VMOVUPS(f.limitToAlpha(v, f.limit), at(dst))
			default:
				VMOVUPS(v, at(dst))
			}
			advance(dst, f.lanes()*f.channels)
			advance(i, f.lanes())
		})
		ADDQ(integer("dstStride"), line)
		soon.nextRow()
	})
}

// pixelPacker returns, for 2 or 3 channels, the function that stores just those of each 32 bits.
func (f *fetcher) pixelPacker() func(dst Mem, v vector) {
	ch := f.channels
	if ch == 1 || ch == 4 {
		return nil
	}
	var kept []byte // of bytes within a lane, and then of 32-bit elements across them
	for i := range 16 {
		kept = append(kept, byte(i/ch*4+i%ch))
	}
	within, across := f.table(0, kept...), f.stash(f.indices(4, kept[:f.lanes()]...))
	return func(dst Mem, v vector) {
		v = f.do(VPERMD, f.do(VPSHUFB, within, v), f.load(across))
		VMOVUPS(lowerHalf(v), dst)
		if ch == 3 && f.avx512 {
			VEXTRACTI32X4(U8(2), v, dst.Offset(32))
		} else if ch == 3 {
			VMOVQ(upperHalf(v), dst.Offset(16))
		}
	}
}

// soon prefetches row.Fetch.Soon at the pace of the pixels: all at once, the
// loads would wait for each other. It holds each block's address, less that of
// the current row's first position.
type soon struct {
	blocks [2]Mem
	step   Mem
}

func (g *gen) newSoon() soon {
	step := integer("soonStride")
	SUBQ(arg("width"), step)
	SHLQ(U8(2), step)
	return soon{[2]Mem{spill(base("soonX")), spill(base("soonY"))}, spill(step)}
}

func (s soon) prefetch(g *gen, i scalar) {
	skip := g.label("nothing_soon")
	CMPQ(arg("soonStride"), U8(0))
	JEQ(skip)
	for _, block := range s.blocks {
		p := GP64()
		MOVQ(block, p)
		PREFETCHT1(index(p, i, 4))
	}
	place(skip)
}

func (s soon) nextRow() {
	step := GP64()
	MOVQ(s.step, step)
	for _, block := range s.blocks {
		ADDQ(step, block)
	}
}

// prefetcher returns the function that prefetches, for the current pixels,
// the taps and the destination of those a block's width to the right. The
// hardware does not follow so many short rows. known offsets are in the ring.
func (f *fetcher) prefetcher(known scalar) func(dst scalar) {
	first := f.rings[0].memory
	CMPQ(known, arg("width"))
	CMOVQGT(arg("width"), known)
	later := GP64()
	MOVL(first.Idx(known, 4).Offset(-4), later.As32())
	SUBL(first, later.As32())
	MOVLQSX(later.As32(), later)
	ADDQ(f.rows[len(f.rows)/2], later)
	return func(dst scalar) {
		offset := integer("width")
		PREFETCHT0(index(dst, offset, 1<<bits.Len(uint(f.channels-1))))
		MOVL(f.offsets.Offset(f.size-4), offset.As32())
		PREFETCHT0(index(later, offset, 1))
	}
}

// collect returns a vector for each of bases. Element e of it is the size
// bytes at the offset that offsets holds for pixel(e).
func (f *fetcher) collect(bases []scalar, offsets Mem, size int, pixel func(element int) int) []vector {
	count := min(f.size/size, len(f.masks))
	low := f.collectSome(bases, offsets, size, count, pixel)
	if count < f.size/size { // more elements than masks: make each half
		high := f.collectSome(bases, offsets, size, count, func(e int) int { return pixel(count + e) })
		for i, v := range low {
			VINSERTI64X4(U8(1), high[i].AsY(), v, v)
		}
	}
	return low
}

func (f *fetcher) collectSome(bases []scalar, offsets Mem, size, count int, pixel func(int) int) []vector {
	vectors := make([]vector, len(bases))
	var both scalar // loads are scarcer than shifts, so one fetches the offsets of two neighbours
	for e := range count {
		offset := GP64()
		switch {
		case pixel(e|1) != pixel(e&^1)+1:
			MOVL(offsets.Offset(4*pixel(e)), offset.As32())
		case e%2 == 0:
			both = GP64()
			MOVQ(offsets.Offset(4*pixel(e)), both)
			MOVL(both.As32(), offset.As32())
		default:
			SHRQ(U8(32), both)
			offset = both
		}
		for i, v := range vectors {
			vectors[i] = f.insert(v, e, size, index(bases[i], offset, 1))
		}
	}
	return vectors
}

// insert loads element e of v. Element 0 comes first, and makes a new vector.
func (f *fetcher) insert(v vector, e, size int, from Mem) vector {
	broadcast := VPBROADCASTD
	if size == 8 {
		broadcast = VPBROADCASTQ
	}
	switch {
	case size == 16 && e == 0:
		return f.eachLane(from)
	case size == 16 && f.avx512:
		VINSERTI32X4(U8(e), from, v, v)
	case size == 16:
		VINSERTI128(U8(e), from, v, v)
	case e == 0:
		return f.do(broadcast, from)
	case f.avx512:
		broadcast(from, f.masks[e], v)
	default:
		dwords := size / 4
		VPBLENDD(U8((1<<dwords-1)<<(e*dwords)), f.do(broadcast, from), v, v)
	}
	return v
}

// The orders in which pixels are collected. Lane l always holds some of pixels
// 4l…4l+3, as it does in a vector of positions, so nothing crosses lanes later.

func inOrder(e int) int { return e }

// pairOf is the first or the second two pixels of each lane.
func pairOf(half int) func(int) int { return func(e int) int { return e/2*4 + 2*half + e%2 } }

// oneOf is pixel q of each lane.
func oneOf(q int) func(int) int { return func(e int) int { return 4*e + q } }

// repeatDword returns v with element i of each lane in all four.
func (g *gen) repeatDword(v vector, i int) vector { return g.do(VPSHUFD, U8(0x55*i), v) }

// wordJoiner returns the function that takes the low word of each 32 bits from
// one vector and the high word from another. It spoils the first.
func (g *gen) wordJoiner() func(low, high vector) vector {
	if !g.avx512 {
		return func(low, high vector) vector {
			VPBLENDW(U8(0xaa), high, low, low)
			return low
		}
	}
	lowWords := g.dwords(0xffff)
	return func(low, high vector) vector {
		VPTERNLOGD(U8(0xe4), lowWords, high, low) // lowWords ? low : high
		return low
	}
}
