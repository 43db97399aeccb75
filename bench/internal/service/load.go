package service

import (
	"errors"
	"math/rand/v2"
	"runtime"
	"sync"
	"time"

	"github.com/resample/resample/bench/internal/impl"
	"github.com/resample/resample/bench/internal/job"
	"github.com/resample/resample/bench/internal/results"
)

// The units of the benchmarks that Load records.
const (
	JobRate      = "jobs/s"
	P50          = "p50-sec"
	P99          = "p99-sec"
	P999         = "p99.9-sec"
	PeakHeap     = "peak-heap-B"
	HeapGrowth   = "heap-growth"
	LongestWait  = "stw-wait-sec"
	LongestPause = "stw-pause-sec"
	Collections  = "collections"
	LoadLength   = "load-sec"
)

// StandardLoad is the length of load that the goal for the heap is stated for.
const StandardLoad = 30 * time.Second

// Contenders are those put under load: our one-shot calls, and x/image/draw with its scalers kept.
var Contenders = []impl.Impl{impl.OneShot, impl.XImage}

// LoadBenchmark returns the name of a contender's results.
func LoadBenchmark(i impl.Impl) string { return "Load/impl=" + i.Name }

const loadWorkers = 2

// mix is what an image service might see. Each job is as likely as any other.
var mix = []job.Job{
	{Size: job.NewSize("thumbnail", 1920, 1080, 320, 180), Format: job.YCbCr, Method: job.Bicubic},
	{Size: job.NewSize("frame", 1280, 720, 854, 480), Format: job.RGBA, Method: job.Bilinear},
	{Size: job.NewSize("tensor", 1000, 667, 224, 224), Format: job.RGBA, Method: job.Bicubic},
	{Size: job.NewSize("avatar", 512, 512, 128, 128), Format: job.NRGBA, Method: job.Bicubic},
	{Size: job.NewSize("icon", 64, 64, 48, 48), Format: job.NRGBA, Method: job.Bicubic},
	{Size: job.NewSize("preview", 160, 120, 640, 480), Format: job.RGBA, Method: job.Bilinear},
	{Size: job.NewSize("scan", 600, 800, 600, 800), Format: job.Gray, Method: job.Bilinear, Map: job.Map{Name: "deskew", Degrees: 2, Shrink: 1}},
}

// Load has two goroutines do mixed jobs back to back for the given time, beside
// one that makes garbage, once for each contender.
func Load(set *results.Set, length time.Duration) error {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(loadWorkers))
	for _, i := range Contenders {
		if err := load(set, i, length); err != nil {
			return err
		}
	}
	return nil
}

func load(set *results.Set, i impl.Impl, length time.Duration) error {
	var calls [loadWorkers][]impl.Call
	for _, j := range mix {
		src := j.NewSrc()
		for w := range calls {
			call, err := i.Prepare(j, j.NewDst(), src)
			if err != nil {
				return err
			}
			calls[w] = append(calls[w], call)
		}
	}
	// The second collection empties the pools of whatever ran before.
	runtime.GC()
	runtime.GC()

	var (
		group     sync.WaitGroup
		latencies histogram
		failures  [loadWorkers]error
	)
	before, start := readCollector(), time.Now()
	for w := range calls {
		group.Go(func() { failures[w] = work(calls[w], uint64(w), start.Add(length), &latencies) })
	}
	heap := churn(start, length)
	group.Wait()
	elapsed, after := time.Since(start), readCollector()
	if err := errors.Join(failures[:]...); err != nil {
		return err
	}
	return set.Add(LoadBenchmark(i), int(latencies.count()), []results.Value{
		{Figure: float64(latencies.count()) / elapsed.Seconds(), Unit: JobRate},
		{Figure: latencies.quantile(0.5), Unit: P50},
		{Figure: latencies.quantile(0.99), Unit: P99},
		{Figure: latencies.quantile(0.999), Unit: P999},
		{Figure: heap.peak, Unit: PeakHeap},
		{Figure: heap.growth(), Unit: HeapGrowth},
		{Figure: longestSince(before.waits, after.waits), Unit: LongestWait},
		{Figure: longestSince(before.pauses, after.pauses), Unit: LongestPause},
		{Figure: float64(after.cycles - before.cycles), Unit: Collections},
		{Figure: length.Seconds(), Unit: LoadLength},
	}...)
}

// work does at least one job.
func work(calls []impl.Call, seed uint64, deadline time.Time, latencies *histogram) error {
	random := rand.New(rand.NewPCG(seed, 0))
	for start := time.Now(); ; {
		if err := calls[random.IntN(len(calls))].Run(); err != nil {
			return err
		}
		end := time.Now()
		latencies.add(end.Sub(start))
		if start = end; end.After(deadline) {
			return nil
		}
	}
}
