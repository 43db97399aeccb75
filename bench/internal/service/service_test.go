package service

import (
	"image"
	"math"
	"runtime"
	"runtime/metrics"
	"testing"
	"time"

	"github.com/resample/resample/bench/internal/results"
)

func TestStripsMakeThePicture(t *testing.T) {
	var set results.Set
	if err := Strips(&set, 4000, 1); err != nil {
		t.Fatal(err)
	}
	if whole, tenth := set.Values(WholeStrips, SourceSide), set.Values(TenthStrips, SourceSide); whole[0] != 4000 || tenth[0] != 1264 {
		t.Errorf("the sides are %v and %v", whole, tenth)
	}
	if peak := set.Values(WholeStrips, PeakResident); runtime.GOOS == "linux" && (peak == nil || peak[0] < 4000*4000/8) {
		t.Errorf("the peak of %v bytes is less than a strip", peak)
	}
}

func TestStripsCheckSeesAMisplacedRow(t *testing.T) {
	source, dst := newDiagonals(1000), image.NewGray(image.Rect(0, 0, 20, 20))
	if _, err := shrinkInStrips(dst, source, make([]byte, 300_000)); err != nil {
		t.Fatal(err)
	}
	copy(dst.Pix[10*20:11*20], dst.Pix[9*20:])
	if source.check(dst) == nil {
		t.Error("a repeated row passed")
	}
}

func TestLoadRecordsEveryContender(t *testing.T) {
	var set results.Set
	if err := Load(&set, 30*time.Millisecond); err != nil {
		t.Fatal(err)
	}
	for _, i := range Contenders {
		for _, unit := range []string{JobRate, P50, P99, P999, PeakHeap, HeapGrowth} {
			if got := set.Values(LoadBenchmark(i), unit); len(got) != 1 || !(got[0] > 0) || math.IsInf(got[0], 0) {
				t.Errorf("%s of %s is %v", unit, i.Name, got)
			}
		}
	}
}

func TestQuantiles(t *testing.T) {
	var h histogram
	for i := range 1000 {
		h.add(time.Duration(i+1) * time.Millisecond)
	}
	for _, q := range []float64{0.001, 0.5, 0.99, 1} {
		if got := h.quantile(q); got < q || got > q*bucketRatio {
			t.Errorf("quantile %v is %v seconds", q, got)
		}
	}
}

func TestLongestSinceIgnoresEarlierPauses(t *testing.T) {
	buckets := []float64{0, 1, 2, 3}
	before := &metrics.Float64Histogram{Counts: []uint64{0, 0, 1}, Buckets: buckets}
	after := &metrics.Float64Histogram{Counts: []uint64{5, 1, 1}, Buckets: buckets}
	if got := longestSince(before, after); got != 2 {
		t.Errorf("got %v, want 2", got)
	}
}
