package engine_test

import (
	"fmt"
	"image"
	"testing"

	"pgregory.net/rapid"
)

// A plan and the cache of one-shot calls both keep what earlier jobs made. Each job here
// differs from the last in one thing, so a table that is kept under too short a key is soon met again.

func (choose chooser) planarFormats() (dst, src *format) {
	return oneOf(choose, yCbCrs[:]...), oneOf(choose, oneOf(choose, yCbCrs[:], yCbCrs[:], yCbCrs[:], nYCbCrAs[:])...)
}

// firstOfASeries returns a job that is often of YCbCr, which has the most to keep.
func (choose chooser) firstOfASeries() job {
	j := choose.job()
	if !choose.oneIn(3) {
		j.dst, j.src = choose.planarFormats()
		j.dst = oneOf(choose, j.dst, j.dst, rgba)
	}
	return j
}

// otherImages returns j for another type or subsampling at one end, which the same plan serves.
func (choose chooser) otherImages(j job) job {
	dst, src := choose.formats()
	if !choose.oneIn(3) {
		dst, src = choose.planarFormats()
	}
	if choose.oneIn(2) {
		j.dst = dst
	} else {
		j.src = src
	}
	j.seed++
	return j
}

// otherOrigin returns j with one end moved along one axis. The sizes, by which tables are cached, stay.
func (choose chooser) otherOrigin(j job) job {
	by := oneOf(choose, image.Pt(1, 0), image.Pt(0, 1)).Mul(oneOf(choose, 1, 1, 2, 3, 4, -1, -2, -11))
	if choose.oneIn(2) {
		j.dr = j.dr.Add(by)
	} else {
		j.sr = j.sr.Add(by)
	}
	return j
}

// fresh returns the result of a plan that has run nothing else, or the error of making it.
func (j job) fresh(t tester, src image.Image) ([]byte, error) {
	p, err := j.newPlan()
	if err != nil {
		return nil, err
	}
	dst := j.canvas()
	j.run(t, p, dst, src)
	return memoryOf(dst), nil
}

func TestAnyUsedPlanIsLikeAFreshOne(t *testing.T) {
	forAll(t, func(t *rapid.T, choose chooser) {
		j := choose.firstOfASeries()
		used := j.plan(t)
		for step := range 5 {
			dst, src := j.canvas(), j.source()
			j.run(t, used, dst, src)
			want, err := j.fresh(t, src)
			j.must(t, err)
			same(t, fmt.Sprintf("step %d, %v", step, j), memoryOf(dst), want)
			j = choose.otherImages(j)
		}
	})
}

func TestAnyOneShotCallIsLikeAFreshPlan(t *testing.T) {
	forAll(t, func(t *rapid.T, choose chooser) {
		j := choose.firstOfASeries()
		for step := range 6 {
			dst, src := j.canvas(), j.source()
			got := j.do(dst, src)
			want, err := j.fresh(t, src)
			if (got == nil) != (err == nil) { // a table of positions may no longer cover the destination
				t.Fatalf("step %d, %v: got %v, and from a plan %v", step, j, got, err)
			}
			if err == nil {
				same(t, fmt.Sprintf("step %d, %v", step, j), memoryOf(dst), want)
			}
			j = oneOf(choose, choose.otherImages, choose.otherOrigin)(j)
		}
	})
}
