package files

import (
	"bytes"
	"context"
	"encoding/binary"
	"fmt"
	stdjpeg "image/jpeg"

	"github.com/disintegration/imaging"

	"github.com/resample/resample/internal/testfile"
	"github.com/resample/resample/jpeg"
	"github.com/resample/resample/photo"
)

// Sides are those of the boxes that thumbnails fit.
var Sides = []int{320, 800, 2048}

// Thumbnail goes from a file to a file.
func Thumbnail(file []byte, side int) ([]byte, error) {
	f, err := photo.Open(file, 0)
	if err != nil {
		return nil, err
	}
	m, err := f.Thumbnail(context.Background(), side, side, nil)
	if err != nil {
		return nil, err
	}
	var out bytes.Buffer
	err = jpeg.Encode(&out, m, &jpeg.Options{Quality: Quality})
	return out.Bytes(), err
}

func thumbnailByImaging(file []byte, side int) ([]byte, error) {
	m, err := imaging.Decode(bytes.NewReader(file), imaging.AutoOrientation(true))
	if err != nil {
		return nil, err
	}
	var out bytes.Buffer
	err = stdjpeg.Encode(&out, imaging.Fit(m, side, side, imaging.CatmullRom), &stdjpeg.Options{Quality: Quality})
	return out.Bytes(), err
}

// WithOrientation returns the file with one that outranks its own.
func WithOrientation(file []byte, orientation int) []byte {
	return testfile.WithSegments(file, testfile.ExifSegment(testfile.Exif(binary.BigEndian, orientation)))
}

type thumbnailer = func(file []byte, side int) ([]byte, error)

func thumbnailing(thumbnail thumbnailer, side, orientation int) func([]byte) (call, error) {
	return func(file []byte) (call, error) {
		file = WithOrientation(file, orientation)
		return func() error {
			_, err := thumbnail(file, side)
			return err
		}, nil
	}
}

// thumbnailTasks race each size against a rival.
func thumbnailTasks(name string, goal float64, rival thumbnailer, sides ...int) (tasks []Task) {
	for _, side := range sides {
		tasks = append(tasks, Task{
			Name: fmt.Sprint("thumbnail of ", side), Rival: name, Goal: goal,
			ours: thumbnailing(Thumbnail, side, 1), rival: thumbnailing(rival, side, 1),
		})
	}
	return tasks
}

// portraitTasks race a file that needs a quarter turn against the same file upright, which runs on the best back end.
func portraitTasks() (tasks []Task) {
	for _, side := range Sides {
		tasks = append(tasks, Task{
			Name: fmt.Sprint("portrait of ", side), Rival: "ours, with no turn", Goal: 1 / 1.1,
			ours: thumbnailing(Thumbnail, side, 6), rival: thumbnailing(Thumbnail, side, 1),
		})
	}
	return tasks
}
