package engine_test

import (
	"image"
	"testing"

	"github.com/resample/resample"
)

func TestOneWarpPlanServesEverySubsampling(t *testing.T) {
	dr, sr := size(24, 16), size(32, 20)
	j := job{dr: dr, sr: sr, warp: affine(turned(dr, sr, 20, 0.8))}
	shared := j.plan(t)
	for _, j.dst = range yCbCrs {
		for _, j.src = range yCbCrs {
			got := j.canvas()
			j.run(t, shared, got, j.source())
			samePixels(t, j, got, j.result(t, j.source()))
		}
	}
}

// The tables of the chroma are small enough for the cache when they are planned, and grow when they are run.
func TestCacheIsBoundedInBytesAfterWarpsOfPlanes(t *testing.T) {
	skipIfShort(t)
	const bound = 8 * 4 << 20
	emptyPools()
	before := liveBytes()
	for i := range 8 {
		src := image.NewYCbCr(size(4, 400_000+4*i), image.YCbCrSubsampleRatio420)
		dst := image.NewYCbCr(size(2, 200_000+2*i), image.YCbCrSubsampleRatio420)
		must(t, resample.Warp(dst, src, resample.Affine(resample.Scaling(0.5, 0.5)), nil))
	}
	emptyPools()
	if kept := liveBytes() - before; kept > bound {
		t.Errorf("the cache holds %d MiB", kept>>20)
	}
}
