//go:build peers

package files

import (
	"context"
	"image"
	"slices"

	"github.com/resample/resample/bench/internal/turbo"
	"github.com/resample/resample/bench/internal/vips"
	"github.com/resample/resample/internal/jpeg/decoder"
)

func nativeTasks() []Task {
	const libjpeg = "libjpeg-turbo"
	turboEncoder := func(m image.Image) call { return turbo.Encoder(m, Quality) }
	vipsThumbnail := func(file []byte, side int) ([]byte, error) { return vips.Thumbnail(file, side, Quality) }
	return slices.Concat([]Task{
		{Name: "decode", Rival: libjpeg, Goal: 1, ours: decode, rival: reducingByTurbo(8)},
		{Name: "decode progressive", Rival: libjpeg, Goal: 0.9, ours: progressive(decode), rival: progressive(reducingByTurbo(8))},
		{Name: "decode at 1/2", Rival: libjpeg, ours: reducing(4), rival: reducingByTurbo(4)},
		{Name: "decode at 1/4", Rival: libjpeg, Goal: 1.5, ours: reducing(2), rival: reducingByTurbo(2)},
		{Name: "decode at 1/8", Rival: libjpeg, Goal: 1.5, ours: reducing(1), rival: reducingByTurbo(1)},
		{Name: "encode 4:2:0 planes", Rival: libjpeg, Goal: 1, ours: encoding(planes, encoder), rival: encoding(planes, turboEncoder)},
		{Name: "encode RGBA", Rival: libjpeg, Goal: 1, ours: encoding(rgba, encoder), rival: encoding(rgba, turboEncoder)},
	}, thumbnailTasks("libvips", 1.5, vipsThumbnail, Sides...), tensorTasks())
}

// reducing decodes side pixels for each 8, as package photo does.
func reducing(side int) func([]byte) (call, error) {
	return func(file []byte) (call, error) {
		return func() error {
			_, err := decoder.Decode(context.Background(), file, decoder.Options{Side: side})
			return err
		}, nil
	}
}

func reducingByTurbo(side int) func([]byte) (call, error) {
	return func(file []byte) (call, error) {
		header, err := decoder.ReadHeader(file)
		if err != nil {
			return nil, err
		}
		return turbo.Decoder(file, header.Size, side), nil
	}
}

// progressive does a task on the same coefficients in a progressive file.
func progressive(task func([]byte) (call, error)) func([]byte) (call, error) {
	return func(file []byte) (call, error) {
		file, err := turbo.Progressive(file)
		if err != nil {
			return nil, err
		}
		return task(file)
	}
}
