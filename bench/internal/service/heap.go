package service

import (
	"runtime"
	"runtime/metrics"
	"time"
)

// garbageRate is what the rest of the imagined service allocates, in bytes a second.
const garbageRate = 100 << 20

// A heapTrace is what the heap did during a load, in bytes.
type heapTrace struct {
	peak float64    // garbage included
	live [3]float64 // the mean of what the last collection kept, in each third of the time
}

// growth is the live heap at the end over that at the start.
func (h heapTrace) growth() float64 { return h.live[2] / h.live[0] }

// churn makes garbage at a steady rate, and watches the heap, until the time is up.
func churn(start time.Time, length time.Duration) heapTrace {
	const blockSize = 4 << 10
	var trace heapTrace
	recent := make([][]byte, 64) // on the heap, so that the blocks are too
	gauges := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}, {Name: "/gc/heap/live:bytes"}}
	for made, third, readings := 0, 0, 0.0; third < len(trace.live); time.Sleep(time.Millisecond) {
		elapsed := time.Since(start)
		for ; float64(made)*blockSize < elapsed.Seconds()*garbageRate; made++ {
			recent[made%len(recent)] = make([]byte, blockSize)
		}
		metrics.Read(gauges)
		trace.peak = max(trace.peak, float64(gauges[0].Value.Uint64()))
		readings++
		trace.live[third] += (float64(gauges[1].Value.Uint64()) - trace.live[third]) / readings
		if elapsed >= length*time.Duration(third+1)/3 {
			third, readings = third+1, 0
		}
	}
	runtime.KeepAlive(recent)
	return trace
}

// collector is the garbage collector's account of the process so far.
type collector struct {
	waits  *metrics.Float64Histogram // for every goroutine to stop
	pauses *metrics.Float64Histogram // from then on too, until they start again
	cycles uint64
}

func readCollector() collector {
	samples := []metrics.Sample{
		{Name: "/sched/pauses/stopping/gc:seconds"}, {Name: "/sched/pauses/total/gc:seconds"}, {Name: "/gc/cycles/total:gc-cycles"},
	}
	metrics.Read(samples)
	return collector{samples[0].Value.Float64Histogram(), samples[1].Value.Float64Histogram(), samples[2].Value.Uint64()}
}

// longestSince returns the upper end of the highest bucket that has grown.
func longestSince(before, after *metrics.Float64Histogram) float64 {
	for i := len(after.Counts) - 1; i >= 0; i-- {
		if after.Counts[i] > before.Counts[i] {
			return after.Buckets[i+1]
		}
	}
	return 0
}
