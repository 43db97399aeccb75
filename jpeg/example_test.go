package jpeg_test

import (
	"bytes"
	"fmt"
	"image"
	"log"

	"github.com/resample/resample/jpeg"
)

// A screenshot keeps its chroma at full size, so that coloured text stays sharp.
func ExampleEncoder() {
	screenshot := image.NewRGBA(image.Rect(0, 0, 640, 480))

	var file bytes.Buffer
	encoder := jpeg.Encoder{Quality: 90, FullChroma: true, Optimize: true}
	if err := encoder.Encode(&file, screenshot); err != nil {
		log.Fatal(err)
	}

	m, err := jpeg.Decode(&file)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(m.Bounds(), m.(*image.YCbCr).SubsampleRatio)
	// Output: (0,0)-(640,480) YCbCrSubsampleRatio444
}
