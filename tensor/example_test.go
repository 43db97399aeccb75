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

// This is torchvision's Resize(256), CenterCrop(224), ToTensor and Normalize, on
// a Pillow image in RGB. On a torch tensor, its Resize has other arithmetic.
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

// This is the transform of OpenAI's CLIP, for opaque pictures. That drops alpha after
// resizing and Write before, so they differ near translucent pixels; and it resizes a palette
// by nearest neighbour. Here two pictures make a batch in half precision.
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

// This is Hugging Face's CLIPImageProcessor, the one that works on Pillow images; its
// fast twin resizes with torch. It rounds the start of a crop down, here from 37½ to 37,
// where torchvision takes 38. It scales by 1/255 in place of dividing, which may change a last bit.
func Example_huggingFace() {
	spec := &tensor.Spec{
		Width: 224, Height: 224, Framing: tensor.CropFloor,
		Kernel: kernels.Bicubic, Pillow: true,
		Mean: [3]float32{0.48145466, 0.4578275, 0.40821073},
		Std:  [3]float32{0.26862954, 0.26130258, 0.27577711},
	}
	m, err := tensor.Write(make([]float32, 3*224*224), photograph(598, 448), spec)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("the crop starts at", m[2])
	// Output: the crop starts at 74
}

// This is Pillow's convert("L").resize((128, 32), BICUBIC), scaled to −1…1, as readers of
// text lines often take it. A pipeline that resizes first and then takes gray rounds differently.
func Example_gray() {
	spec := &tensor.Spec{
		Width: 128, Height: 32, Layout: tensor.Gray, Pillow: true,
		Mean: [3]float32{0.5}, Std: [3]float32{0.5},
	}
	input := make([]float32, 128*32)
	if _, err := tensor.Write(input, photograph(400, 60), spec); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.4f\n", input[0])
	// Output: 0.1843
}

// These are the levels that YOLOX takes, in BGR order and padded at the bottom and right. It rounds
// the shorter side down, so it can be a pixel shorter, and OpenCV's bytes can be a level off.
func Example_topLeft() {
	spec := &tensor.Spec{
		Width: 640, Height: 640, Framing: tensor.LetterboxTopLeft, BGR: true,
		Kernel: kernels.Bilinear, PointSample: true,
		Background: color.Gray{Y: 114},
	}
	input := make([]uint8, 3*640*640)
	if _, err := tensor.Write(input, photograph(1280, 720), spec); err != nil {
		log.Fatal(err)
	}
	fmt.Println(input[359*640], input[360*640])
	// Output: 0 114
}

// This is Ultralytics' letterbox with auto=False, point-sampled as by OpenCV's INTER_LINEAR,
// whose bytes can be a level off. The matrix takes the boxes that YOLO finds back to the picture.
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
