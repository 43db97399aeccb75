package job

import (
	"bytes"
	"cmp"
	"image"
	"image/color"
	"image/color/palette"
	"image/draw"
	"image/jpeg"
	"math"
	"math/rand/v2"
	"slices"
	"unsafe"

	"github.com/resample/resample"
)

// A Format is the image type of a source, and with it that of the destination.
type Format string

// The destination has the source's type, unless a comment says otherwise.
const (
	RGBA        Format = "rgba"       // opaque, as a photograph is
	Translucent Format = "rgba-alpha" // *image.RGBA with random alpha
	NRGBA       Format = "nrgba"      // random alpha
	Gray        Format = "gray"
	Gray16      Format = "gray16"
	RGBA64      Format = "rgba64"         // opaque
	NRGBA64     Format = "nrgba64"        // random alpha
	Indexed     Format = "paletted-alpha" // straight colours of any alpha, as a PNG's are, to *image.RGBA
	YCbCr       Format = "ycbcr420"       // to *image.RGBA, unless it is To as well
	CMYK        Format = "cmyk"
	Labels      Format = "paletted"    // with one palette at both ends
	Glyph       Format = "glyph"       // an *image.Alpha that masks white, to *image.RGBA
	Screen      Format = "rgba-screen" // opaque, with its detail in the luma, which subsampling keeps
	JPEG        Format = "jpeg"        // the YCbCr that a file like a photograph decodes to

	// These are Buffers.
	Float   Format = "float32" // one plane
	Floats3 Format = "float32x3"
	Words1  Format = "uint16"
	Bytes2  Format = "uint8x2"
	Bytes3  Format = "uint8x3"
)

// NewDst returns a blank destination.
func (j Job) NewDst() draw.Image { return cmp.Or(j.To, j.Format).blank(j.DstRect()) }

func (f Format) blank(r image.Rectangle) draw.Image {
	switch f {
	case NRGBA:
		return image.NewNRGBA(r)
	case Gray:
		return image.NewGray(r)
	case Gray16:
		return image.NewGray16(r)
	case RGBA64:
		return image.NewRGBA64(r)
	case NRGBA64:
		return image.NewNRGBA64(r)
	case CMYK:
		return image.NewCMYK(r)
	case Labels:
		return image.NewPaletted(r, palette.Plan9)
	case Float:
		return resample.NewBuffer[float32](r, 1)
	case Floats3:
		return resample.NewBuffer[float32](r, 3)
	case Words1:
		return resample.NewBuffer[uint16](r, 1)
	case Bytes2:
		return resample.NewBuffer[uint8](r, 2)
	case Bytes3:
		return resample.NewBuffer[uint8](r, 3)
	}
	return image.NewRGBA(r)
}

// NewSrc returns a source of noise, the same on every call.
func (j Job) NewSrc() image.Image {
	r, random := j.SrcRect(), rand.NewChaCha8([32]byte{})
	fill := func(pix []byte) []byte {
		_, _ = random.Read(pix) // it never fails
		return pix
	}
	switch j.Format {
	case Glyph:
		m := image.NewAlpha(r)
		fill(m.Pix)
		return m
	case Screen:
		m := image.NewRGBA(r)
		for i, level := range fill(make([]byte, r.Dx()*r.Dy())) {
			across, down := byte(i%r.Dx()*100/r.Dx()), byte(i/r.Dx()*100/r.Dy())
			copy(m.Pix[4*i:], []byte{level/2 + across, level/2 + 50, level/2 + down, math.MaxUint8})
		}
		return m
	case Indexed:
		m := image.NewPaletted(r, nil)
		for c := range slices.Chunk(fill(make([]byte, 4*256)), 4) {
			m.Palette = append(m.Palette, color.NRGBA{R: c[0], G: c[1], B: c[2], A: c[3]})
		}
		fill(m.Pix)
		return m
	case JPEG:
		m, _ := jpeg.Decode(bytes.NewReader(j.File())) // it has just been encoded
		return m
	case Float, Floats3:
		m, uniform := j.Format.blank(r).(*resample.Buffer[float32]), rand.New(random)
		for i := range m.Pix {
			m.Pix[i] = uniform.Float32()
		}
		return m
	case YCbCr:
		// Inside the RGB gamut, filtering and conversion may come in either order.
		m := image.NewYCbCr(r, image.YCbCrSubsampleRatio420)
		narrow(fill(m.Y), 1)
		narrow(fill(m.Cb), 2)
		narrow(fill(m.Cr), 2)
		return m
	}
	m := j.Format.blank(r)
	j.Format.settleAlpha(fill(Bytes(m)))
	return m
}

// IsBuffer reports whether only resample, among the Go libraries, has the format.
func (f Format) IsBuffer() bool {
	return slices.Contains([]Format{Float, Floats3, Words1, Bytes2, Bytes3}, f)
}

// File returns a JPEG of the source's size. Its soft shapes and grain take
// about 2 bits a pixel, as a photograph does; noise would be far slower to decode.
func (j Job) File() []byte {
	m, random := image.NewYCbCr(j.SrcRect(), image.YCbCrSubsampleRatio420), rand.New(rand.NewPCG(1, 2))
	for y := range m.Rect.Dy() {
		for x := range m.Rect.Dx() {
			u, v := float64(x)/float64(m.Rect.Dx()), float64(y)/float64(m.Rect.Dy())
			m.Y[m.YOffset(x, y)] = uint8(120 + 70*math.Sin(23*u*v+9*u) + 16*random.Float64())
			m.Cb[m.COffset(x, y)], m.Cr[m.COffset(x, y)] = uint8(116+24*u), uint8(116+24*v)
		}
	}
	var file bytes.Buffer
	_ = jpeg.Encode(&file, m, &jpeg.Options{Quality: 90}) // memory takes any write
	return file.Bytes()
}

// narrow divides the spread of the samples about mid-gray by 1<<shift.
func narrow(pix []byte, shift int) {
	for i, v := range pix {
		pix[i] = v>>shift + 128 - 128>>shift
	}
}

// settleAlpha turns random bytes into valid pixels of the format.
func (f Format) settleAlpha(pix []byte) {
	switch f {
	case RGBA:
		for i := 3; i < len(pix); i += 4 {
			pix[i] = 0xff
		}
	case RGBA64:
		for i := 6; i < len(pix); i += 8 {
			pix[i], pix[i+1] = 0xff, 0xff
		}
	case CMYK: // with no black, filtering and conversion may come in either order
		for i := 3; i < len(pix); i += 4 {
			pix[i] = 0
		}
	case Translucent:
		for i, v := range pix {
			if i%4 != 3 {
				pix[i] = uint8(int(v) * int(pix[i|3]) / 0xff)
			}
		}
	}
}

// Bytes returns the memory of a destination, or of a source of the same type.
// Its rows are packed.
func Bytes(m image.Image) []byte {
	switch m := m.(type) {
	case *image.RGBA:
		return m.Pix
	case *image.NRGBA:
		return m.Pix
	case *image.Gray:
		return m.Pix
	case *image.Gray16:
		return m.Pix
	case *image.RGBA64:
		return m.Pix
	case *image.NRGBA64:
		return m.Pix
	case *image.CMYK:
		return m.Pix
	case *image.Paletted:
		return m.Pix
	case *resample.Buffer[uint8]:
		return m.Pix
	case *resample.Buffer[uint16]:
		return unsafe.Slice((*byte)(unsafe.Pointer(&m.Pix[0])), 2*len(m.Pix))
	case *resample.Buffer[float32]:
		return unsafe.Slice((*byte)(unsafe.Pointer(&m.Pix[0])), 4*len(m.Pix))
	}
	return nil
}
