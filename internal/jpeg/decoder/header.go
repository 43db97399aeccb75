package decoder

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"image"
	"image/color"
	"image/jpeg"
	"io"
	"slices"

	"github.com/resample/resample/internal/exact"
	"github.com/resample/resample/internal/jpeg/t81"
)

// A Space is what the components of a file mean.
type Space int

const (
	Gray Space = iota
	YCbCr
	RGB
	CMYK // inverted, as Adobe's programs store it
	YCCK // CMYK whose first three are coded as if they were RGB
)

// Model returns that of the image which a file of this space decodes to.
func (s Space) Model() color.Model {
	return [...]color.Model{color.GrayModel, color.YCbCrModel, color.RGBAModel, color.CMYKModel, color.CMYKModel}[s]
}

// A Header is what a file says before its first scan.
type Header struct {
	Size        image.Point
	Progressive bool
	Components  []Component

	mcu       image.Point // the largest sampling factors
	jfif      bool
	adobe     bool
	transform byte // of Adobe's segment; 0 is none
}

// A Component is one of a frame's.
type Component struct {
	Sampling image.Point // its blocks in an MCU of all the components
	id       byte
	steps    byte // the number of its quantisation table
}

// Space guesses where no segment says, as other decoders do.
func (h *Header) Space() Space {
	switch c := h.Components; {
	case len(c) == 1:
		return Gray
	case len(c) == 4 && h.transform != 0:
		return YCCK
	case len(c) == 4:
		return CMYK
	case !h.jfif && (h.adobe && h.transform == 0 || c[0].id == 'R' && c[1].id == 'G' && c[2].id == 'B'):
		return RGB
	}
	return YCbCr
}

// ReadHeader needs only the start of a file. It returns io.ErrUnexpectedEOF if that is too short.
func ReadHeader(file []byte) (*Header, error) {
	rest, err := afterSOI(file)
	if err != nil {
		return nil, err
	}
	h := new(Header)
	for h.Components == nil || !h.jfif {
		s, after, ok := t81.NextSegment(rest)
		switch {
		case !ok:
			return nil, io.ErrUnexpectedEOF
		case s.Marker != t81.SOS && s.Marker != t81.EOI:
		case h.Components == nil:
			return nil, errNoFrame
		default:
			return h, nil
		}
		if err := h.read(s); err != nil {
			return nil, err
		}
		rest = after
	}
	return h, nil
}

const errNoFrame = jpeg.FormatError("missing SOF marker")

func afterSOI(file []byte) ([]byte, error) {
	switch {
	case len(file) < 2:
		return nil, io.ErrUnexpectedEOF
	case file[0] != 0xff || t81.Marker(file[1]) != t81.SOI:
		return nil, jpeg.FormatError("missing SOI marker")
	}
	return file[2:], nil
}

// IsJFIF reports whether s says that three components are YCbCr, whatever else the file says.
func IsJFIF(s t81.Segment) bool {
	return s.Marker == t81.APP0 && bytes.HasPrefix(s.Body, []byte("JFIF\x00"))
}

// read takes from a segment what belongs in the header, if anything.
func (h *Header) read(s t81.Segment) error {
	const transformAt = 11
	switch {
	case IsJFIF(s):
		h.jfif = true
	case s.Marker == t81.APP14 && bytes.HasPrefix(s.Body, []byte("Adobe")) && len(s.Body) > transformAt:
		h.adobe = true
		h.transform = s.Body[transformAt]
	case s.Marker == t81.DHP:
		return jpeg.UnsupportedError("hierarchical coding")
	case s.Marker == t81.SOF55:
		return jpeg.UnsupportedError("lossless coding (JPEG-LS)")
	case s.Marker.StartsFrame():
		return h.readFrame(s)
	}
	return nil
}

// readFrame reads an SOF segment (B.2.2).
func (h *Header) readFrame(s t81.Segment) error {
	const fixedPart, perComponent = 6, 3
	if h.Components != nil {
		return jpeg.FormatError("multiple SOF markers")
	}
	if len(s.Body) < fixedPart || len(s.Body) != fixedPart+perComponent*int(s.Body[5]) {
		return jpeg.FormatError("SOF has wrong length")
	}
	h.Progressive = s.Marker == t81.SOF2
	h.Size = image.Pt(int(binary.BigEndian.Uint16(s.Body[3:])), int(binary.BigEndian.Uint16(s.Body[1:])))
	if feature := h.unsupported(s.Marker, s.Body[0], s.Body[5]); feature != "" {
		return jpeg.UnsupportedError(feature)
	}
	if h.Size.X == 0 {
		return jpeg.FormatError("the width is zero")
	}
	for fields := range slices.Chunk(s.Body[fixedPart:], perComponent) {
		c := Component{id: fields[0], Sampling: image.Pt(int(fields[1]>>4), int(fields[1]&15)), steps: fields[2]}
		switch {
		case !c.Sampling.In(image.Rect(1, 1, 5, 5)):
			return jpeg.FormatError("bad sampling factors")
		case c.steps >= tableCount:
			return jpeg.FormatError("bad number of a quantisation table")
		case s.Body[5] == 1:
			c.Sampling = image.Pt(1, 1) // with nothing to interleave, the factors mean nothing
		}
		h.mcu = image.Pt(max(h.mcu.X, c.Sampling.X), max(h.mcu.Y, c.Sampling.Y))
		h.Components = append(h.Components, c)
	}
	return nil
}

// unsupported names what cannot be decoded in a frame, or returns "".
func (h *Header) unsupported(marker t81.Marker, precision, components byte) string {
	const lossless, hierarchical, arithmetic = 3, 4, 8 // in the marker
	switch {
	case marker&arithmetic != 0:
		return "arithmetic coding"
	case marker&hierarchical != 0:
		return "hierarchical coding"
	case marker&lossless == lossless:
		return "lossless coding"
	case precision != 8:
		return fmt.Sprintf("%d-bit samples", precision)
	case components != 1 && components != 3 && components != 4:
		return fmt.Sprintf("%d components", components)
	case h.Size.Y == 0:
		return "a height that comes after the picture (DNL)"
	}
	return ""
}

// mcus returns how many MCUs of all the components cover the picture.
func (h *Header) mcus() image.Point {
	return image.Pt(exact.CeilDiv(h.Size.X, 8*h.mcu.X), exact.CeilDiv(h.Size.Y, 8*h.mcu.Y))
}

// samples returns the size of a component whose blocks each give side.X×side.Y samples (A.1.1).
func (h *Header) samples(c Component, side image.Point) image.Point {
	return image.Pt(exact.CeilDiv(h.Size.X*c.Sampling.X*side.X, 8*h.mcu.X), exact.CeilDiv(h.Size.Y*c.Sampling.Y*side.Y, 8*h.mcu.Y))
}

// blocks returns how many cover a component, without those that only fill an MCU.
func (h *Header) blocks(c Component) image.Point { return h.samples(c, image.Pt(1, 1)) }
