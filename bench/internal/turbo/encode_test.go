//go:build peers

package turbo

import (
	"bytes"
	"fmt"
	"image"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/resample/resample"
	"github.com/resample/resample/internal/chart"
	"github.com/resample/resample/internal/jpeg/decoder"
	"github.com/resample/resample/jpeg"
)

// Gray has no conversion in which to differ, so the transform and the quantising show alone.
func TestGrayFilesHaveLibjpegTurbosPixels(t *testing.T) {
	for seed := range *seeded / 10 {
		r := rand.New(rand.NewPCG(uint64(seed), 1))
		size, quality := image.Pt(1+r.IntN(300), 1+r.IntN(60)), 1+r.IntN(100)
		m := &image.Gray{Pix: picture(r, size, 1), Stride: size.X, Rect: image.Rectangle{Max: size}}
		var ours bytes.Buffer
		if err := (&jpeg.Encoder{Quality: quality, Optimize: seed%2 == 0}).Encode(&ours, m); err != nil {
			t.Fatal(err)
		}
		comparePlanes(t, fmt.Sprint("seed ", seed), ours.Bytes())
		theirs, err := Compress(m.Pix, size, Settings{Space: decoder.Gray, Quality: quality})
		if err != nil {
			t.Fatal(err)
		}
		if !bytes.Equal(toRGBA(t, ours.Bytes(), image.Point{}).Pix, toRGBA(t, theirs, image.Point{}).Pix) {
			t.Fatalf("seed %d: the pixels differ at quality %d", seed, quality)
		}
	}
}

// toRGBA decodes a file, and resizes it unless size is zero.
func toRGBA(t *testing.T, file []byte, size image.Point) *image.RGBA {
	t.Helper()
	m, err := jpeg.Decode(bytes.NewReader(file))
	if err != nil {
		t.Fatal(err)
	}
	if size == (image.Point{}) {
		size = m.Bounds().Size()
	}
	rgba := image.NewRGBA(image.Rectangle{Max: size})
	if err := resample.Resize(rgba, m, nil); err != nil {
		t.Fatal(err)
	}
	return rgba
}

func errorInDB(t *testing.T, file []byte, want *image.RGBA) float64 {
	sum := 0.0
	for i, v := range toRGBA(t, file, image.Point{}).Pix {
		d := float64(v) - float64(want.Pix[i])
		sum += d * d
	}
	return 10 * math.Log10(sum)
}

func compareFiles(t *testing.T, name string, m *image.RGBA) {
	var worstSize, worstError float64
	for _, quality := range []int{10, 50, 75, 85, 95, 100} {
		for options := range 4 {
			e := jpeg.Encoder{Quality: quality, FullChroma: options&1 != 0, Optimize: options&2 != 0}
			var ours bytes.Buffer
			if err := e.Encode(&ours, m); err != nil {
				t.Fatal(err)
			}
			comparePlanes(t, name, ours.Bytes())
			s := Settings{Space: decoder.YCbCr, Quality: quality, Optimize: e.Optimize}
			if !e.FullChroma {
				s.Sampling[0] = image.Pt(2, 2)
			}
			theirs, err := Compress(m.Pix, m.Rect.Size(), s)
			if err != nil {
				t.Fatal(err)
			}
			larger := float64(ours.Len())/float64(len(theirs)) - 1
			worse := errorInDB(t, ours.Bytes(), m) - errorInDB(t, theirs, m)
			if larger > 0.01 || worse > 0.05 {
				t.Errorf("%s, %+v: %.2f%% larger and %.3f dB worse", name, e, 100*larger, worse)
			}
			worstSize, worstError = max(worstSize, math.Abs(larger)), max(worstError, math.Abs(worse))
		}
	}
	t.Logf("%s: within %.2f%% and %.3f dB", name, 100*worstSize, worstError)
}

func TestFilesAreAsSmallAndAsCloseAsLibjpegTurbos(t *testing.T) {
	compareFiles(t, "the chart", chart.Test(645, 483))
}

func TestFilesOfPhotosAreAsSmallAndAsClose(t *testing.T) {
	for path, file := range photos(t) {
		compareFiles(t, path, toRGBA(t, file, image.Pt(803, 601)))
	}
}
