// Package photo takes an uploaded file to an upright picture of the wanted size.
//
// It checks the size before decoding, applies the EXIF orientation, and gives
// lossy WebP its full range. A JPEG is shrunk while it is decoded, stays in its
// planes, and is turned once it is small. The result is then close to one from
// the whole picture, but not within package resample's promise of one level:
// with the default kernel, the luma of a photograph has a PSNR of at least 44 dB.
//
// The errors name their cause, and [errors.Is] finds in them:
//
//   - [resample.ErrTooLarge] for a picture past the limit;
//   - [image.ErrFormat] for a file of an unknown kind, or one that is damaged;
//   - [io.ErrUnexpectedEOF] for one that is cut short;
//   - [errors.ErrUnsupported] for a feature that cannot be decoded;
//   - the context's error, or package resample's for a bad size or option.
//
// Beside the error for a JPEG that is damaged or cut short comes what could be made of it, if anything.
package photo

import (
	"bytes"
	"cmp"
	"fmt"
	"image"
	"slices"

	"github.com/resample/resample"
	"github.com/resample/resample/internal/container"
	"github.com/resample/resample/internal/jpeg/decoder"
	"github.com/resample/resample/internal/orient"
)

const defaultMaxPixels = 1 << 28

// A File is a picture of which only the header has been read. It is safe for concurrent use.
type File struct {
	data    []byte
	format  string
	stored  image.Point // its size before the turn
	turn    orient.Turn
	profile []byte
	jpeg    *decoder.Header // or nil
}

// containers are the formats whose metadata is read.
var containers = map[string]container.Format{"jpeg": container.JPEG, "png": container.PNG, "gif": container.GIF, "webp": container.WebP}

// Open reads the header of a JPEG, PNG, GIF or WebP, or of any format registered with package image.
// It refuses more than maxPixels; 0 means 2²⁸. The File keeps data, which must not change.
func Open(data []byte, maxPixels int) (*File, error) {
	if maxPixels < 0 {
		return nil, fmt.Errorf("photo: %w: the limit is %d pixels", resample.ErrOption, maxPixels)
	}
	f := &File{data: data}
	if err := f.readHeader(); err != nil {
		return nil, f.explain(err)
	}
	pixels, limit := int64(f.stored.X)*int64(f.stored.Y), cmp.Or(maxPixels, defaultMaxPixels)
	switch {
	case min(f.stored.X, f.stored.Y) < 1:
		return nil, f.explain(fmt.Errorf("its size is %d×%d", f.stored.X, f.stored.Y))
	case pixels > int64(limit):
		return nil, fmt.Errorf("photo: %w: %d×%d is more than %d pixels", resample.ErrTooLarge, f.stored.X, f.stored.Y, limit)
	case f.format == "png" && !container.PNGCanFill(data), f.format == "gif" && pixels > container.MostBlank(len(data)):
		// Their decoders would allocate it all first.
		return nil, f.explain(container.ErrTruncated)
	}
	meta, err := container.Read(containers[f.format], data)
	if err != nil {
		return nil, f.explain(err)
	}
	f.turn, f.profile = orient.Of(meta.Orientation), meta.Profile
	return f, nil
}

func (f *File) readHeader() (err error) {
	if bytes.HasPrefix(f.data, []byte("\xff\xd8")) {
		f.format = "jpeg"
		if f.jpeg, err = decoder.ReadHeader(f.data); err == nil {
			f.stored = f.jpeg.Size
		}
		return err
	}
	config, format, err := image.DecodeConfig(bytes.NewReader(f.data))
	f.format, f.stored = format, image.Pt(config.Width, config.Height)
	return err
}

// Format returns the name that package image has for it, such as "jpeg".
func (f *File) Format() string { return f.format }

// Size returns that of the upright picture.
func (f *File) Size() image.Point { return f.turn.Size(f.stored) }

// Profile returns the ICC profile, or nil. Pixels are not converted, so give it to the encoder,
// unless they were CMYK. If a camera only names Adobe RGB in EXIF, it is a profile of that space.
func (f *File) Profile() []byte { return slices.Clone(f.profile) }
