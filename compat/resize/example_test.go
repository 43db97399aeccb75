package resize_test

import (
	"fmt"
	"image"

	"github.com/resample/resample/compat/resize"
)

func ExampleResize() {
	photo := image.NewYCbCr(image.Rect(0, 0, 1000, 667), image.YCbCrSubsampleRatio420)
	small := resize.Resize(200, 0, photo, resize.Lanczos3).(*image.YCbCr)
	fmt.Println(small.Rect, small.SubsampleRatio)
	// Output: (0,0)-(200,134) YCbCrSubsampleRatio444
}

func ExampleThumbnail() {
	src := &image.Gray{Pix: []uint8{0, 100, 200, 240, 20, 120, 200, 240}, Stride: 4, Rect: image.Rect(0, 0, 4, 2)}
	fmt.Printf("%d\n", resize.Thumbnail(2, 2, src, resize.NearestNeighbor).(*image.Gray).Pix)
	// Output: [60 220]
}
