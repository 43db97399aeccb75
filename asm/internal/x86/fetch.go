package x86

import (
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
	slots    [8]reg.OpmaskVirtual
	limit    vector
}

// newFetcher prepares to load the given number of rows of taps.
func (g *gen) newFetcher(channels, rows int) *fetcher {
	f := &fetcher{gen: g, channels: channels, offsets: AllocLocal(g.size), rows: []scalar{base("src")}}
	for i := 1; i < len(f.slots) && g.wide; i++ {
		f.slots[i] = mask(1 << i)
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

// run stores what sample returns: RGBA pixels, or a gray in each 32 bits.
func (f *fetcher) run(sample func() vector) {
	stride, origin := f.spread(integer("srcStride")), f.do(VBROADCASTSS, arg("base"))
	total := spill(length("xs"))
	line, xs, ys, i := base("dst"), base("xs"), base("ys"), zeroed()
	f.x, f.y = index(xs, i, 4), index(ys, i, 4)
	f.repeat("row", i, total, func() {
		dst, rowEnd := clone(line), clone(i)
		ADDQ(arg("width"), rowEnd)
		f.repeat("pixels", i, rowEnd, func() {
			x, y := f.do(VPSRAD, U8(row.PositionBits), f.load(f.x)), f.do(VPSRAD, U8(row.PositionBits), f.load(f.y))
			if f.channels == 4 {
				VPSLLD(U8(2), x, x)
			}
			VMOVUPS(f.do(VPADDD, f.do(VPADDD, origin, x), f.do(VPMULLD, stride, y)), f.offsets)
			switch v := sample(); {
			case f.channels == 1:
				f.storeBytes(at(dst), v)
			case f.limit != nil:
				VMOVUPS(f.limitToAlpha(v, f.limit), at(dst))
			default:
				VMOVUPS(v, at(dst))
			}
			advance(dst, f.lanes()*f.channels)
			advance(i, f.lanes())
		})
		ADDQ(arg("dstStride"), line)
	})
}

// collect returns a vector for each of bases. Element e of it is the size
// bytes at the offset that offsets holds for pixel(e).
func (f *fetcher) collect(bases []scalar, offsets Mem, size int, pixel func(element int) int) []vector {
	count := min(f.size/size, len(f.slots))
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
	for e := range count {
		offset := GP64()
		MOVL(offsets.Offset(4*pixel(e)), offset.As32())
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
	case size == 16 && f.wide:
		VINSERTI32X4(U8(e), from, v, v)
	case size == 16:
		VINSERTI128(U8(e), from, v, v)
	case e == 0:
		return f.do(broadcast, from)
	case f.wide:
		broadcast(from, f.slots[e], v)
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
	if !g.wide {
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

// table returns memory that holds a whole vector of what g.pattern would.
// Shuffles read it from there, which leaves the registers for pixels.
func (g *gen) table(step int, from ...byte) Op {
	if g.wide {
		return g.pattern(step, from...)
	}
	return g.stash(g.pattern(step, from...))
}

// stash keeps a constant on the stack, where AVX2 has too few registers.
func (g *gen) stash(v vector) Op {
	if g.wide {
		return v
	}
	m := AllocLocal(g.size)
	VMOVUPS(v, m)
	return m
}
