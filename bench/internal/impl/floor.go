package impl

import (
	"bytes"
	"image"
	"image/draw"

	"github.com/resample/resample/bench/internal/job"
)

// Floor only reads the source and writes the destination, with the standard
// library's vector loops. It shows how much of a time is owed to memory.
var Floor = Impl{
	Name: "floor", Blank: true,
	can: func(j job.Job) bool { return j.Format != job.YCbCr && j.Format != job.Glyph },
	Prepare: func(_ job.Job, dst draw.Image, src image.Image) (Call, error) {
		in, out := job.Bytes(src), job.Bytes(dst)
		return infallible(func() {
			zeros := bytes.Count(in, []byte{0})
			clear(out)
			out[0] = byte(zeros)
		}), nil
	},
}

// Copy copies the bytes of the source to the destination, which is as large.
var Copy = Impl{Name: "copy", Blank: true, Prepare: func(_ job.Job, dst draw.Image, src image.Image) (Call, error) {
	return infallible(func() { copy(job.Bytes(dst), job.Bytes(src)) }), nil
}}
