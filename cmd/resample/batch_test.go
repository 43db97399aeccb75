package main

import (
	"fmt"
	"image"
	"image/color"
	"os"
	"path/filepath"
	"sync"
	"sync/atomic"
	"testing"
	"testing/synctest"

	"github.com/resample/resample"
	"github.com/resample/resample/cmd/resample/internal/picture"
	"github.com/resample/resample/internal/container"
)

func TestAFolderFromAPhone(t *testing.T) {
	f := newFolder(t)
	inputs := oneOfEachFormat()
	for name, file := range map[string][]byte{
		"IMG_1.JPG": inputs["jpeg"].file, "saved.png": inputs["jpeg"].file, "sticker.webp": inputs["webp"].file,
		"scan.001": inputs["tiff"].file, "._IMG_1.JPG": {0, 5, 22, 7}, "older/IMG_0.JPG": inputs["jpeg"].file,
		"IMG_2.MOV": []byte("\x00\x00\x00\x14ftypqt  \x00\x00\x00\x00qt  "), "IMG_1.AAE": []byte("<plist>"),
	} {
		f.write("phone/"+name, file)
	}
	written := []string{"IMG_1.JPG", "saved.jpg", "sticker.png", "scan.001.tif"}
	f.run("resize --size 3px --out-dir web/small phone", 0, "IMG_2.MOV: warning: skipped", "IMG_1.AAE: warning: skipped")
	f.wantFiles("web/small", written...)

	f.write("phone/IMG_0.HEIC", []byte("\x00\x00\x00\x10ftypheic\x00\x00\x00\x00"))
	f.write("phone/IMG_3.JPG", inputs["jpeg"].file[:300])
	f.write("phone/IMG_4.JPG", []byte("overwritten"))
	f.must(os.Mkdir(f.path("empty"), 0o777))
	f.run("resize --size 3px --workers 2 --out-dir rest missing.png empty phone", 1,
		"missing.png: ", "empty: the folder holds no pictures", "IMG_0.HEIC: HEIC", "IMG_3.JPG: the file is truncated",
		"IMG_4.JPG: not a JPEG", "5 of 9 files failed")
	f.wantFiles("rest", written...)
	for _, name := range written {
		f.wantSize(name, f.image("rest/"+name), 3, 2)
	}
}

func TestTwoInputsNeverShareAnOutput(t *testing.T) {
	f := newFolder(t)
	files := [][2]string{
		{"x/a.png", "a.png"}, {"y/a.png", "a-3.png"}, {"z/A.PNG", "A-4.PNG"}, {"x/a.jpg", "a-5.png"},
		{"x/a-2.png", "a-2.png"},
		{"x/caf\u00e9.png", "caf\u00e9.png"}, {"y/cafe\u0301.png", "cafe\u0301-2.png"},
		{"x/b.png", "b-2.png"}, {"out/b.png", "b.png"}, // an input keeps its own name
	}
	line := "resize --size 1x1 --format png --force --out-dir out"
	var outputs []string
	for i, file := range files {
		f.write(file[0], asPNG(flat(2, 2, color.Gray{uint8(i)})))
		line, outputs = line+" "+file[0], append(outputs, file[1])
	}
	f.run(line+" ./x/a.png", 0, "is taken, so its output is "+filepath.Join("out", "a-3.png"))
	f.wantFiles("out", outputs...)
	for i, name := range outputs {
		f.wantImage(name, f.image("out/"+name), flat(1, 1, color.Gray{uint8(i)}), 0)
	}
}

// A stalling operation counts the pictures that reach it, and holds them there.
type stalling struct {
	arrived *atomic.Int32
	proceed chan struct{}
}

func (stalling) size(src image.Point) (image.Point, error) { return src, nil }

func (stalling) resolution(src picture.Picture, _ picture.Warn) container.Resolution {
	return src.Resolution
}

func (s stalling) apply(src picture.Picture, _ image.Point, _ resample.Options, _ container.Format) (image.Image, error) {
	s.arrived.Add(1)
	<-s.proceed
	return src.Image, nil
}

func TestFilesRunTogetherWithinTheBudget(t *testing.T) {
	f := folder{t, t.TempDir()}
	f.write("in.png", asPNG(flat(100, 100, red)))
	const need = 100 * 100 * 25 // a little more than one job's estimate
	for _, c := range []struct{ workers, budget, want int }{
		{4, 100 * need, 4}, {1, 100 * need, 1}, {4, 2 * need, 2}, {4, need / 10, 1},
	} {
		synctest.Test(t, func(t *testing.T) {
			s, op := newSettings(), stalling{new(atomic.Int32), make(chan struct{})}
			s.options.Workers = c.workers
			var jobs []job
			for i := range 6 {
				jobs = append(jobs, job{in: f.path("in.png"), out: f.path(fmt.Sprint(i))})
			}
			var done sync.WaitGroup
			var err error
			done.Go(func() { err = s.runJobs(op, jobs, newBudget(int64(c.budget))) })
			synctest.Wait()
			if got := int(op.arrived.Load()); got != c.want {
				t.Errorf("%+v: %d files are in progress", c, got)
			}
			close(op.proceed)
			if done.Wait(); err != nil || op.arrived.Load() != 6 {
				t.Errorf("%+v: %d files were done, with error %v", c, op.arrived.Load(), err)
			}
		})
	}
}
