// Package files times packages jpeg and photo on whole files, against libjpeg-turbo, libvips and image/jpeg.
package files

import (
	"bytes"
	"image"
	stdjpeg "image/jpeg"
	"slices"

	"github.com/resample/resample"
	"github.com/resample/resample/jpeg"
)

// Quality is that of every file written.
const Quality = 85

// A call does a task once.
type call = func() error

// A Task is one job on a file. Its functions do beforehand what is not timed.
type Task struct {
	Name  string
	Rival string
	Goal  float64 // the rival's time over ours, or 0

	// Portable says that the task is timed on the generic back end alone. The others are on every other.
	Portable bool

	ours, rival func(file []byte) (call, error)
}

// Tasks lists those whose rivals are built in.
func Tasks() []Task {
	return slices.Concat(nativeTasks(), portraitTasks(), thumbnailTasks("imaging", 0, thumbnailByImaging, 800), []Task{
		{Name: "decode", Rival: "image/jpeg", ours: decode, rival: decodeByStandard},
		{Name: "encode 4:2:0 planes", Rival: "image/jpeg", ours: encoding(planes, encoder), rival: encoding(planes, standardEncoder)},
		{Name: "decode", Rival: "image/jpeg", Goal: 1, Portable: true, ours: decode, rival: decodeByStandard},
		{Name: "encode 4:2:0 planes", Rival: "image/jpeg", Goal: 1, Portable: true, ours: encoding(planes, encoder), rival: encoding(planes, standardEncoder)},
		{Name: "encode RGBA", Rival: "image/jpeg", Goal: 1, Portable: true, ours: encoding(rgba, encoder), rival: encoding(rgba, standardEncoder)},
	})
}

func decode(file []byte) (call, error) {
	return func() error {
		_, err := jpeg.Decode(bytes.NewReader(file))
		return err
	}, nil
}

func decodeByStandard(file []byte) (call, error) {
	return func() error {
		_, err := stdjpeg.Decode(bytes.NewReader(file))
		return err
	}, nil
}

func planes(r image.Rectangle) image.Image { return image.NewYCbCr(r, image.YCbCrSubsampleRatio420) }
func rgba(r image.Rectangle) image.Image   { return image.NewRGBA(r) }

// encoding encodes the picture of a file, once it has been resized to 2048 pixels in an image of the given kind.
func encoding(blank func(image.Rectangle) image.Image, encoder func(image.Image) call) func([]byte) (call, error) {
	return func(file []byte) (call, error) {
		m, err := jpeg.Decode(bytes.NewReader(file))
		if err != nil {
			return nil, err
		}
		size := m.Bounds().Size()
		dst := blank(image.Rectangle{Max: size.Mul(1024).Div(max(size.X, size.Y)).Mul(2)})
		return encoder(dst), resample.Resize(dst, m, nil)
	}
}

func encoder(m image.Image) call {
	var out bytes.Buffer
	return func() error {
		out.Reset()
		return jpeg.Encode(&out, m, &jpeg.Options{Quality: Quality})
	}
}

func standardEncoder(m image.Image) call {
	var out bytes.Buffer
	return func() error {
		out.Reset()
		return stdjpeg.Encode(&out, m, &jpeg.Options{Quality: Quality})
	}
}
