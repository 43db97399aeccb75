package photo_test

import (
	"bytes"
	"context"
	"fmt"
	"image"
	"log"

	"github.com/resample/resample/jpeg"
	"github.com/resample/resample/photo"
)

// From a file to a square avatar that keeps the top of the picture, and its colour profile.
func ExampleFile_FillAt() {
	var upload, avatar bytes.Buffer
	if err := jpeg.Encode(&upload, image.NewRGBA(image.Rect(0, 0, 900, 1200)), nil); err != nil {
		log.Fatal(err)
	}

	file, err := photo.Open(upload.Bytes(), 0)
	if err != nil {
		log.Fatal(err)
	}
	m, err := file.FillAt(context.Background(), 128, 128, 0.5, 0, nil)
	if err != nil {
		log.Fatal(err)
	}
	encoder := jpeg.Encoder{Quality: 85, Profile: file.Profile()}
	if err := encoder.Encode(&avatar, m); err != nil {
		log.Fatal(err)
	}
	fmt.Println(file.Format(), file.Size(), m.Bounds().Size())
	// Output: jpeg (900,1200) (128,128)
}
