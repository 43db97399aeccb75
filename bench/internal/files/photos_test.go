package files

import (
	"bytes"
	"flag"
	"fmt"
	"image"
	"math"
	"os"
	"path/filepath"
	"testing"

	"github.com/resample/resample"
	"github.com/resample/resample/bench/internal/job"
	"github.com/resample/resample/jpeg"
	"github.com/resample/resample/photo"
)

var folder = flag.String("photos", "", "a `folder` of JPEGs to judge thumbnails on, in place of a generated one")

func generated(size image.Point) File {
	return File{"a generated picture", job.Job{Size: job.Size{Src: size}}.File()}
}

func photos(t *testing.T) (files []File) {
	if *folder == "" {
		return []File{generated(image.Pt(1203, 901))}
	}
	paths, _ := filepath.Glob(filepath.Join(*folder, "*.jpg")) // the pattern is sound
	for _, path := range paths {
		data, err := os.ReadFile(path)
		check(t, err)
		m, err := jpeg.Decode(bytes.NewReader(data))
		check(t, err)
		// Coded again, with sides that end inside a block.
		var odd bytes.Buffer
		planes := m.(*image.YCbCr)
		check(t, jpeg.Encode(&odd, planes.SubImage(image.Rectangle{Max: planes.Rect.Max.Sub(image.Pt(13, 7))}), &jpeg.Options{Quality: 95}))
		files = append(files, File{path, data}, File{path + ", cropped", odd.Bytes()})
	}
	if len(files) == 0 {
		t.Fatalf("no *.jpg in %s", *folder)
	}
	return files
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func lumaPSNR(a, b *image.YCbCr) float64 {
	sum := 0.0
	for y := range a.Rect.Dy() {
		for x := range a.Rect.Dx() {
			d := float64(a.Y[a.YOffset(x, y)]) - float64(b.Y[b.YOffset(x, y)])
			sum += d * d
		}
	}
	return 10 * math.Log10(255*255*float64(a.Rect.Dx()*a.Rect.Dy())/sum)
}

func TestThumbnailsAreCloseToThoseOfTheWholePicture(t *testing.T) {
	for _, file := range photos(t) {
		least := math.Inf(1)
		for orientation := 1; orientation <= 8; orientation++ {
			f, err := photo.Open(WithOrientation(file.Data, orientation), 0)
			check(t, err)
			whole, err := f.Decode(t.Context())
			check(t, err)
			// Beside the usual sides come the largest that each reduction is used for.
			longer := float64(max(f.Size().X, f.Size().Y))
			for _, side := range append([]int{int(longer / 8 / 2.3), int(longer / 4 / 1.55), int(longer / 2 / 1.25)}, Sides...) {
				got, err := f.Thumbnail(t.Context(), side, side, nil)
				check(t, err)
				want, err := resample.Thumbnail(whole, side, side, nil)
				check(t, err)
				if got.Bounds() != want.Bounds() {
					t.Fatalf("%s, orientation %d: %v, want %v", file.Name, orientation, got.Bounds(), want.Bounds())
				}
				psnr := lumaPSNR(got.(*image.YCbCr), want.(*image.YCbCr))
				if psnr < 44 {
					t.Errorf("%s, orientation %d, side %d: %.1f dB", file.Name, orientation, side, psnr)
				}
				least = min(least, psnr)
			}
		}
		t.Logf("%s: at least %.1f dB", file.Name, least)
	}
}

func TestEveryTaskRuns(t *testing.T) {
	for _, task := range Tasks() {
		r, err := Run(task, []File{generated(image.Pt(96, 8))}, 1)
		check(t, err)
		if len(r.Ours) != len(task.Backends()) || !(r.Theirs[0][0] > 0) {
			t.Errorf("%s has the times %v and %v", task.Name, r.Theirs, r.Ours)
		}
	}
}

// BenchmarkLarge shows, as B/op, all that a thumbnail allocates; and that its time follows the pixels.
func BenchmarkLarge(b *testing.B) {
	for _, size := range []image.Point{{4000, 3000}, {12650, 9487}} {
		file := WithOrientation(generated(size).Data, 6)
		for _, side := range Sides {
			b.Run(fmt.Sprintf("pixels=%dM/side=%d", (size.X*size.Y+5e5)/1e6, side), func(b *testing.B) {
				b.ReportAllocs()
				for b.Loop() {
					if _, err := Thumbnail(file, side); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
