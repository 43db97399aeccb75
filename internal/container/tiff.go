package container

import (
	"bytes"
	"math"

	"github.com/resample/resample/internal/ifd"
)

// readTIFF leaves it to the decoder to find a file truncated.
func (m *Metadata) readTIFF(file []byte) {
	page, sequel := ifd.FirstPage(bytes.NewReader(file))
	m.readDirectory(page)
	m.Resolution, m.MoreFrames = resolutionIn(page), sequel == ifd.MorePages
	m.Preview = page.IsReduced() && page.Has(ifd.SubIFDs)
	photometric := page.Number(ifd.Photometric, ifd.RGB)
	m.GrayAlpha = photometric <= ifd.BlackIsZero && page.Number(ifd.SamplesPerPixel, 1) > 1
	m.OneBit = page.Number(ifd.BitsPerSample, 1) == 1 && page.Number(ifd.SamplesPerPixel, 1) == 1
	if page.Has(ifd.ICCProfile) {
		m.setProfile(page.Bytes(ifd.ICCProfile))
	} else {
		m.readCalibration(page, photometric)
	}
}

// readCalibration reads how a TIFF describes its colours without a profile.
func (m *Metadata) readCalibration(page ifd.Directory, photometric uint64) {
	var chromaticities []byte
	for _, v := range append(page.Fractions(ifd.WhitePoint, 2), page.Fractions(ifd.PrimaryChromaticities, 6)...) {
		chromaticities = be.AppendUint32(chromaticities, uint32(math.Round(min(v, 1)*pngFraction)))
	}
	if differ(chromaticities, sRGBChromaticities) {
		m.Colour.add("cHRM", chromaticities)
	}
	switch reference := page.Fractions(ifd.ReferenceBlackWhite, 1); {
	case page.Has(ifd.TransferFunction), page.Has(ifd.GrayResponseCurve):
		m.UnreadColour = "the tone curve"
	case photometric == ifd.RGB && len(reference) > 0 && reference[0] != 0:
		m.UnreadColour = "the level of black"
	}
}

// readExif reads an EXIF block, with or without JPEG's prefix. A resolution
// that the file gives outside it comes first.
func (m *Metadata) readExif(block []byte) {
	dir := ifd.First(bytes.NewReader(bytes.TrimPrefix(block, []byte(exifPrefix))))
	m.readDirectory(dir)
	unknown := Resolution{X: 72, Y: 72} // as EXIF defines it
	if r := resolutionIn(dir); r != unknown && m.Resolution == (Resolution{}) {
		m.Resolution = r
	}
}

// readDirectory reads what TIFF and EXIF say in the same way.
func (m *Metadata) readDirectory(dir ifd.Directory) {
	if o := dir.Number(ifd.Orientation, 1); 1 <= o && o <= 8 {
		m.Orientation = int(o)
	}
	// An editor that converts to sRGB says so, but may leave the camera's index.
	const sRGB = 1
	exif := dir.Sub(ifd.ExifDirectory)
	m.adobeRGB = exif.Number(ifd.ColorSpace, 0) != sRGB && matches(exif.Sub(ifd.InteropDirectory).Bytes(ifd.InteropIndex), "R03")
}

func resolutionIn(dir ifd.Directory) Resolution {
	x, y := dir.Fractions(ifd.XResolution, 1), dir.Fractions(ifd.YResolution, 1)
	if x == nil || y == nil {
		return Resolution{}
	}
	units := map[uint64]float64{ifd.Inch: inches, ifd.Centimetre: centimetres}
	return newResolution(x[0], y[0], units[dir.Number(ifd.ResolutionUnit, ifd.Inch)])
}

// TIFFFields returns the fields that hold the profile and the resolution of t.
func TIFFFields(t Tags) map[ifd.Tag]ifd.Value {
	const parts = 1000
	x, y, known := t.Resolution.wholeNumbers(inches/float64(parts), math.MaxUint32)
	unit, denominator := uint16(ifd.Inch), uint32(parts)
	if !known { // the fields are required, and readers that ignore the unit expect about 72
		unit, denominator, x, y = ifd.NoUnit, x, 72*x, 72*y
	}
	fields := map[ifd.Tag]ifd.Value{
		ifd.XResolution: ifd.Fraction(x, denominator), ifd.YResolution: ifd.Fraction(y, denominator), ifd.ResolutionUnit: ifd.Shorts(unit),
	}
	if t.Profile != nil {
		fields[ifd.ICCProfile] = ifd.Opaque(t.Profile)
	}
	return fields
}

// rawName names a camera's raw file that is built as a TIFF. Decoding one
// would give its thumbnail in place of the photograph.
func rawName(head []byte) string {
	switch dir := ifd.First(bytes.NewReader(head)); {
	case dir.Has(ifd.DNGVersion):
		return "DNG raw"
	case dir.IsReduced() && dir.Has(ifd.SubIFDs) && dir.Has(ifd.Make):
		return "camera raw"
	}
	return ""
}
