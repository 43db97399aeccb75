package tensor_test

import (
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"log"

	"github.com/resample/resample/kernels"
	"github.com/resample/resample/tensor"
)

// photograph stands in for what image.Decode returns.
func photograph(w, h int) image.Image {
	m := image.NewRGBA(image.Rect(0, 0, w, h))
	draw.Draw(m, m.Rect, image.NewUniform(color.RGBA{255, 128, 0, 255}), image.Point{}, draw.Src)
	return m
}

// This is torchvision's Resize(256), CenterCrop(224), ToTensor and Normalize.
func Example_imageNet() {
	spec := &tensor.Spec{
		Width: 224, Height: 224, Framing: tensor.Crop, ShortSide: 256,
		Kernel: kernels.Bilinear, Pillow: true,
		Mean: [3]float32{0.485, 0.456, 0.406},
		Std:  [3]float32{0.229, 0.224, 0.225},
	}
	input := make([]float32, 3*224*224)
	if _, err := tensor.Write(input, photograph(500, 375), spec); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.4f %.4f %.4f\n", input[0], input[224*224], input[2*224*224])
	// Output: 2.2489 0.2052 -1.8044
}

// CLIP takes a bicubic crop. Here two pictures make a batch in half precision.
func Example_clip() {
	spec := &tensor.Spec{
		Width: 224, Height: 224, Framing: tensor.Crop,
		Kernel: kernels.Bicubic, Pillow: true,
		Mean: [3]float32{0.48145466, 0.4578275, 0.40821073},
		Std:  [3]float32{0.26862954, 0.26130258, 0.27577711},
	}
	pictures := []image.Image{photograph(400, 300), photograph(240, 320)}
	const each = 3 * 224 * 224
	batch := make([]tensor.Float16, len(pictures)*each)
	for i, picture := range pictures {
		if _, err := tensor.Write(batch[i*each:(i+1)*each], picture, spec); err != nil {
			log.Fatal(err)
		}
	}
	fmt.Printf("%#x %#x\n", batch[0], batch[each]) // both 1.93
	// Output: 0x3fb9 0x3fb9
}

// YOLO takes a gray letterbox, point-sampled as by OpenCV's INTER_LINEAR. The
// matrix takes the boxes that it finds back to the picture.
func Example_yolo() {
	spec := &tensor.Spec{
		Width: 640, Height: 640, Framing: tensor.Letterbox,
		Kernel: kernels.Bilinear, PointSample: true,
		Background: color.Gray{Y: 114},
	}
	input := make([]float32, 3*640*640)
	m, err := tensor.Write(input, photograph(1280, 720), spec)
	if err != nil {
		log.Fatal(err)
	}

	left, top, right, bottom := 100.0, 200.0, 300.0, 450.0 // a box from the model
	fmt.Println(m[0]*left+m[2], m[4]*top+m[5], m[0]*right+m[2], m[4]*bottom+m[5])
	// Output: 200 120 600 620
}
