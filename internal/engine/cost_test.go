package engine_test

// Cost is counted here in bytes and in calls, never in time. The benchmark at the end has the times.

import (
	"context"
	"image"
	"math/rand/v2"
	"reflect"
	"runtime"
	"slices"
	"testing"

	"github.com/resample/resample"
	"github.com/resample/resample/internal/row"
	"github.com/resample/resample/kernels"
)

// watchRows reports each row operation of the default back end that f calls. No other test may run meanwhile.
func watchRows(t *testing.T, f func(), report func(op string, args []reflect.Value)) {
	ops, err := row.Default()
	must(t, err)
	defer func(original row.Ops) { *ops = original }(*ops)
	for _, member := range reflect.VisibleFields(reflect.TypeFor[row.Ops]()) {
		field := reflect.ValueOf(ops).Elem().FieldByIndex(member.Index)
		if field.Kind() != reflect.Func {
			continue
		}
		op := reflect.ValueOf(field.Interface())
		field.Set(reflect.MakeFunc(op.Type(), func(args []reflect.Value) []reflect.Value {
			report(member.Name, args)
			return op.Call(args)
		}))
	}
	f()
}

// rowWork returns how many those are, and about how many elements they make.
func rowWork(t *testing.T, f func()) (calls, elements int) {
	watchRows(t, f, func(_ string, args []reflect.Value) {
		var lengths []int // a slice may go on past what is used of it
		for _, arg := range args {
			if arg.Kind() == reflect.Slice && len(lengths) < 2 {
				lengths = append(lengths, arg.Len())
			}
		}
		calls++
		if lengths != nil {
			elements += slices.Min(lengths)
		}
	})
	return calls, elements
}

// emptyPools lets go of all the scratch, which outlives one collection.
func emptyPools() {
	runtime.GC()
	runtime.GC()
}

func liveBytes() int64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return int64(stats.HeapAlloc)
}

func skipIfShort(t *testing.T) {
	if testing.Short() {
		t.Skip("its images have millions of pixels along a side")
	}
}

func TestOrderOfPassesSuitsBothAxes(t *testing.T) {
	work := func(dr, sr image.Rectangle) int {
		calls, elements := rowWork(t, func() { must(t, resample.Resize(image.NewGray(dr), image.NewGray(sr), nil)) })
		return 16*calls + elements
	}
	const n = 20000
	for _, shape := range []func(n int) (dr, sr image.Rectangle){
		func(n int) (dr, sr image.Rectangle) { return size(n, 1), size(1, n) },
		func(n int) (dr, sr image.Rectangle) { return size(1, n), size(n, 1) },
	} {
		// Some back ends transpose a whole batch of rows for the one that there is.
		if once, twice := work(shape(n)), work(shape(2*n)); once > 32*row.Batch*n || twice > once*9/4 {
			dr, sr := shape(n)
			t.Errorf("%v to %v takes %d, and %d at twice the length", sr, dr, once, twice)
		}
	}
}

// mostScratch is the bound of docs/services.md, for one worker.
const mostScratch = 16 << 20

func TestScratchForRowsThatDoNotExist(t *testing.T) {
	skipIfShort(t)
	dst, src := image.NewNRGBA(size(1, 2)), image.NewNRGBA(size(1<<20, 1))
	emptyPools()
	if _, bytes := allocated(func() { must(t, resample.Resize(dst, src, nil)) }); bytes > 10*uint64(len(src.Pix))+4<<20 {
		t.Errorf("the call allocates %d bytes", bytes)
	}
}

// extreme returns a job whose sides are far from each other, but whose images are small.
func (choose chooser) extreme() job {
	shape := func() image.Rectangle {
		long := oneOf(choose, 1, 3, 50, 700, 9000, 70000)
		short := min(oneOf(choose, 1, 2, 9, 250), 1+200000/long)
		return oneOf(choose, size(long, short), size(short, long))
	}
	j := job{Options: choose.options(), dr: shape(), sr: shape()}
	j.dst, j.src = oneOf(choose, mainFormats...), oneOf(choose, append(mainFormats, yCbCr420, paletted)...)
	if choose.oneIn(3) {
		scaling := resample.Scaling(float64(j.dr.Dx())/float64(j.sr.Dx()), float64(j.dr.Dy())/float64(j.sr.Dy()))
		j.dr = j.dr.Intersect(size(300, 12))
		j.warp = oneOf(choose, affine(scaling), affine(centred(j.dr, j.sr, scaling, resample.Rotation(3, 0, 0))), function("a bent function", bent(j.dr, j.sr, 0.5)))
	}
	return j
}

func TestCostIsBoundedWhateverTheShape(t *testing.T) {
	skipIfShort(t)
	for choose, i := seeded(12), 0; i < 120; i++ {
		j := choose.extreme()
		p, dst, src := j.plan(t), j.dst.make(j.dr, packed), j.src.make(j.sr, packed)
		_, elements := rowWork(t, func() { j.run(t, p, dst, src) }) // this also makes the plan's tables
		each := 400
		if j.warp != nil { // a pixel may stand for a window of 128×128
			each = 1 << 15
		}
		if pixels := j.dr.Dx()*j.dr.Dy() + j.sr.Dx()*j.sr.Dy(); elements > each*pixels+1<<16 {
			t.Errorf("%v: row operations make %d elements for %d pixels", j, elements, pixels)
		}
		emptyPools()
		if _, bytes := allocated(func() { j.run(t, p, dst, src) }); bytes > mostScratch {
			t.Errorf("%v: %d bytes of scratch", j, bytes)
		}
	}
}

func TestLargeScratchIsLetGo(t *testing.T) {
	skipIfShort(t)
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	emptyPools()
	before := liveBytes()
	must(t, resample.Resize(image.NewNRGBA(size(1, 2)), image.NewNRGBA(size(1<<20, 1)), nil))
	must(t, resample.Resize(image.NewNRGBA(size(1000, 8)), image.NewNRGBA(size(1000, 800)), nil))
	for range 10 {
		runtime.GC()
		must(t, resample.Resize(image.NewNRGBA(size(3, 2)), image.NewNRGBA(size(5, 5)), nil))
	}
	if kept := liveBytes() - before; kept > 512<<10 {
		t.Errorf("%d bytes are still live", kept)
	}
}

func TestCacheIsBoundedInBytes(t *testing.T) {
	skipIfShort(t)
	const bound = 8 * 4 << 20
	narrow := kernels.New(64, func(d float64) float64 { return max(0, 1e-3-d) }) // most of its taps are trimmed
	for name, call := range map[string]func(i int) error{
		"trimmed taps": func(i int) error {
			return resample.Resize(image.NewGray(size(1, 1)), image.NewGray(size(8000+i, 1)), &resample.Options{Kernel: narrow})
		},
		"long tables": func(i int) error {
			return resample.Resize(image.NewGray(size(100003, 1)), image.NewGray(size(150000+i, 1)), nil)
		},
		"tables that the route adds": func(i int) error {
			return resample.Resize(image.NewRGBA64(size(40009, 1)), image.NewRGBA64(size(20000+i, 1)), nil)
		},
	} {
		emptyPools()
		before := liveBytes()
		for i := range 8 {
			must(t, call(i))
		}
		emptyPools()
		if kept := liveBytes() - before; kept > bound {
			t.Errorf("%s: the cache holds %d bytes", name, kept)
		}
	}
}

// pixelsRead returns how often j asks its source for a pixel.
func (j job) pixelsRead(t *testing.T) (n int) {
	j.must(t, j.do(image.NewGray(j.dr), watched{image.NewGray(j.sr), func() { n++ }}))
	return n
}

func tiled(side int) job {
	return job{Options: resample.Options{Edge: resample.EdgeWrap}, dst: rgba, src: rgba, dr: size(128, 128), sr: size(side, side), warp: affine(resample.Scaling(1.0/30, 1.0/30))}
}

func TestTinyTiledSourceIsNotReadOverAndOver(t *testing.T) {
	j := tiled(2)
	j.dr = size(16, 16)
	for _, j.warp = range []*mapping{j.warp, affine(turned(j.dr, j.sr, 10, 1.0/30))} {
		if n := j.pixelsRead(t); n > 16*16*4 {
			t.Errorf("%v: a source of 4 pixels is asked for %d", j, n)
		}
	}
}

// holed returns the identity table with a hole in so many of a hundred pixels.
func holed(r image.Rectangle, percent int) job {
	xs, ys := tabulate(r, unmoved)
	for i, rng := 0, rand.New(rand.NewPCG(1, 1)); i < len(xs); i++ {
		if rng.IntN(100) < percent {
			xs[i], ys[i] = -0.5, -0.5
		}
	}
	return job{Options: resample.Options{Kernel: kernels.Bilinear}, dst: rgba, src: rgba, dr: r, sr: r, warp: table("holes", r, xs, ys)}
}

func TestHolesInATableCostLittle(t *testing.T) {
	t.Parallel()
	r := box(0, 0, 400, 200)
	if whole, holes := holed(r, 0).pixelsRead(t), holed(r, 10).pixelsRead(t); holes > 2*whole {
		t.Errorf("%d pixels are read with holes, and %d without", holes, whole)
	}
	holed(size(200, 60), 10).check(t)
}

// An endingContext ends once it has been looked at so many times.
type endingContext struct {
	context.Context
	looks int
}

func (c *endingContext) Err() error {
	if c.looks--; c.looks < 0 {
		return context.Canceled
	}
	return nil
}

func TestFirstRunStopsMakingTablesWhenCancelled(t *testing.T) {
	skipIfShort(t)
	j := job{dr: size(1<<20, 1), sr: size(1<<19, 1)}
	p, dst, src := j.plan(t), image.NewRGBA(j.dr), image.NewRGBA(j.sr)
	for looks := range 4 {
		_, bytes := allocated(func() { wantError(t, "Run", p.Run(&endingContext{t.Context(), looks}, dst, src), context.Canceled) })
		if bytes > 1<<20 {
			t.Errorf("after %d looks at the context, Run has allocated %d bytes", looks, bytes)
		}
	}
	// What was left unfinished is not used.
	src.Pix[4000], src.Pix[4003] = 200, 200
	j.run(t, p, dst, src)
	want := image.NewRGBA(j.dr)
	j.must(t, j.do(want, src))
	same(t, j, dst.Pix, want.Pix)
}

// BenchmarkAwkward times each awkward job after the plain one that it is held to.
func BenchmarkAwkward(b *testing.B) {
	for _, c := range []struct {
		name string
		job
	}{
		{"table", holed(size(1280, 720), 0)},
		{"table-with-holes", holed(size(1280, 720), 10)},
		{"row-to-column", job{dst: rgba, src: rgba, dr: size(1, 200000), sr: size(200000, 1)}},
		{"column-to-row", job{dst: rgba, src: rgba, dr: size(200000, 1), sr: size(1, 200000)}},
		{"tiled", tiled(1024)},
		{"tiled-tiny", tiled(2)},
	} {
		b.Run(c.name, func(b *testing.B) {
			p, dst, src := c.plan(b), c.canvas(), c.source()
			for b.Loop() {
				c.run(b, p, dst, src)
			}
		})
	}
}
