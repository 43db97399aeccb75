// Package service measures what a long-running program cares about: memory on
// huge images, and latency under load.
package service

import (
	"context"
	"fmt"
	"image"
	"math"
	"os"
	"strings"
	"time"

	"github.com/resample/resample"
	"github.com/resample/resample/bench/internal/results"
)

// The benchmarks that Strips records, and their own units.
const (
	WholeStrips = "Strips/pixels=all"
	TenthStrips = "Strips/pixels=tenth"

	SourceSide   = "source-side"
	ResultSide   = "result-side"
	PeakResident = "peak-resident-B"
)

// StandardSide is the side of the image that the goals for strips are stated for.
const StandardSide = 100_000

const (
	stripShrink = 50
	// stripBytes bounds a strip of source. It is larger than a cache, for both images.
	stripBytes = 64 << 20
)

// Strips shrinks a generated gray square of the given side, and one with a tenth
// of its pixels, by turns. Peak memory is that of the whole process.
func Strips(set *results.Set, side, rounds int) error {
	if side < 20*stripShrink {
		return fmt.Errorf("the side must be at least %d", 20*stripShrink)
	}
	buffer := make([]byte, min(stripBytes, int64(side)*int64(side)/4))
	for range rounds {
		for _, run := range []struct {
			name string
			side int
		}{{TenthStrips, int(float64(side) / math.Sqrt(10))}, {WholeStrips, side}} {
			dst := image.NewGray(image.Rect(0, 0, run.side/stripShrink, run.side/stripShrink))
			source := newDiagonals(run.side)
			took, err := shrinkInStrips(dst, source, buffer)
			if err != nil {
				return err
			}
			if err := source.check(dst); err != nil {
				return err
			}
			values := []results.Value{
				{Figure: took.Seconds(), Unit: results.Seconds},
				{Figure: float64(run.side), Unit: SourceSide},
				{Figure: float64(dst.Rect.Dx()), Unit: ResultSide},
			}
			if peak, ok := peakResident(); ok {
				values = append(values, results.Value{Figure: peak, Unit: PeakResident})
			}
			if err := set.Add(run.name, 1, values...); err != nil {
				return err
			}
		}
	}
	return nil
}

// shrinkInStrips holds no more of the source than fits in buffer. The time it
// returns leaves out generating the source.
func shrinkInStrips(dst *image.Gray, source diagonals, buffer []byte) (time.Duration, error) {
	start := time.Now()
	plan, err := resample.PlanResize(dst.Rect, image.Rect(0, 0, source.side, source.side), nil)
	if err != nil {
		return 0, err
	}
	took := time.Since(start)
	fits := func(tile image.Rectangle) bool {
		return plan.Needs(tile).Dy() <= len(buffer)/source.side
	}
	for top := 0; top < dst.Rect.Dy(); {
		tile := image.Rect(0, top, dst.Rect.Dx(), top+1)
		if !fits(tile) {
			return 0, fmt.Errorf("one row of the result needs more than %d bytes of source", len(buffer))
		}
		for tile.Max.Y < dst.Rect.Dy() && fits(tile.Union(tile.Add(image.Pt(0, 1)))) {
			tile.Max.Y++
		}
		strip := source.generate(plan.Needs(tile), buffer)
		start := time.Now()
		if err := plan.Run(context.Background(), dst.SubImage(tile), strip); err != nil {
			return 0, err
		}
		took, top = took+time.Since(start), tile.Max.Y
	}
	return took, nil
}

// diagonals is a slow wave along x+y, under a checkerboard that shrinking must remove.
type diagonals struct {
	side    int
	samples []byte // by x+y
}

func newDiagonals(side int) diagonals {
	d := diagonals{side, make([]byte, 2*side)}
	for i := range d.samples {
		d.samples[i] = byte(math.Round(d.wave(float64(i)))) - 32 + 64*byte(i%2)
	}
	return d
}

// wave repeats every 40 pixels of the result: slow enough to pass the filter,
// and fast enough to show a strip that is one row out of place.
func (diagonals) wave(at float64) float64 { return 128 + 90*math.Sin(2*math.Pi*at/(40*stripShrink)) }

func (d diagonals) generate(r image.Rectangle, buffer []byte) *image.Gray {
	m := &image.Gray{Pix: buffer, Stride: r.Dx(), Rect: r}
	for y := r.Min.Y; y < r.Max.Y; y++ {
		copy(m.Pix[m.PixOffset(r.Min.X, y):], d.samples[r.Min.X+y:r.Max.X+y])
	}
	return m
}

// check compares the result with the wave, away from the border.
func (d diagonals) check(result *image.Gray) error {
	scale, inner := float64(d.side)/float64(result.Rect.Dx()), result.Rect.Inset(2)
	for y := inner.Min.Y; y < inner.Max.Y; y++ {
		for x := inner.Min.X; x < inner.Max.X; x++ {
			got, want := result.GrayAt(x, y).Y, d.wave(float64(x+y+1)*scale-1)
			if math.Abs(float64(got)-want) > 1.5 {
				return fmt.Errorf("pixel (%d, %d) of the shrunk image is %d, want %.1f", x, y, got, want)
			}
		}
	}
	return nil
}

// peakResident returns the most memory that the process has held, on Linux.
// Getrusage would count the peak of the parent too.
func peakResident() (bytes float64, ok bool) {
	status, err := os.ReadFile("/proc/self/status")
	if err != nil {
		return 0, false
	}
	_, rest, _ := strings.Cut(string(status), "VmHWM:")
	var kibibytes float64
	_, err = fmt.Sscan(rest, &kibibytes)
	return 1024 * kibibytes, err == nil
}
