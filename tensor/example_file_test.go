package tensor_test

import (
	"bytes"
	"context"
	"fmt"
	"image/color"
	"log"
	"slices"

	"github.com/resample/resample"
	"github.com/resample/resample/jpeg"
	"github.com/resample/resample/photo"
	"github.com/resample/resample/tensor"
)

// upload stands in for os.ReadFile. It returns a JPEG that is stored as w×h, with an EXIF orientation.
func upload(w, h int, orientation byte) []byte {
	var file bytes.Buffer
	if err := jpeg.Encode(&file, photograph(w, h), nil); err != nil {
		log.Fatal(err)
	}
	exif := "\xff\xe1\x00\x22Exif\x00\x00" + "II*\x00\x08\x00\x00\x00" +
		"\x01\x00\x12\x01\x03\x00\x01\x00\x00\x00" + string(orientation) + "\x00\x00\x00\x00\x00\x00\x00"
	return slices.Insert(file.Bytes(), 2, []byte(exif)...)
}

// The exact way decodes every pixel. The picture in the tensor then has the bytes of Python's
//
//	Image.open(path).convert("RGB").resize((640, 480), Image.BICUBIC)
//
// If the file's EXIF turns it, package photo does too, as ImageOps.exif_transpose
// does. Subsampled chroma may then differ from Python's by a few levels.
func Example_exactlyFromAFile() {
	file, err := photo.Open(upload(1600, 1200, 1), 0)
	if err != nil {
		log.Fatal(err)
	}
	picture, err := file.Decode(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	spec := &tensor.Spec{Width: 640, Height: 640, Framing: tensor.Letterbox, Background: color.Gray{Y: 114}, Pillow: true}
	input := make([]float32, 3*640*640)
	m, err := tensor.Write(input, picture, spec)
	if err != nil {
		log.Fatal(err)
	}

	left, top, right, bottom := 100.0, 200.0, 300.0, 450.0 // a box from the model
	fmt.Println(file.Size(), m[0]*left+m[2], m[4]*top+m[5], m[0]*right+m[2], m[4]*bottom+m[5])
	// Output: (1600,1200) 250 300 750 925
}

// The quick way shrinks a JPEG while it is decoded. It matches no Python pipeline
// to the byte. Two matrices take a box back to the whole picture, upright.
func Example_quicklyFromAFile() {
	file, err := photo.Open(upload(2560, 1920, 6), 0) // a portrait, stored on its side
	if err != nil {
		log.Fatal(err)
	}
	w, h := 640, 0 // in a letterbox, only the longer side needs so many pixels
	if size := file.Size(); size.Y > size.X {
		w, h = 0, 640
	}
	picture, toFull, err := file.DecodeFor(context.Background(), w, h)
	if err != nil {
		log.Fatal(err)
	}
	spec := &tensor.Spec{Width: 640, Height: 640, Framing: tensor.Letterbox, Background: color.Gray{Y: 114}}
	input := make([]float32, 3*640*640)
	toPicture, err := tensor.Write(input, picture, spec)
	if err != nil {
		log.Fatal(err)
	}

	m := resample.Compose(toPicture, toFull)
	left, top, right, bottom := 100.0, 200.0, 300.0, 450.0 // a box from the model
	fmt.Println(file.Size(), m[0]*left+m[2], m[4]*top+m[5], m[0]*right+m[2], m[4]*bottom+m[5])
	// Output: (1920,2560) 80 800 880 1800
}
