package ifd

// A Tag names a field.
type Tag uint16

// The tags of TIFF 6 and its extensions, under their names there.
const (
	NewSubfileType        Tag = 254
	SubfileType           Tag = 255
	ImageWidth            Tag = 256
	ImageLength           Tag = 257
	BitsPerSample         Tag = 258
	Compression           Tag = 259
	Photometric           Tag = 262
	FillOrder             Tag = 266
	Make                  Tag = 271
	StripOffsets          Tag = 273
	Orientation           Tag = 274
	SamplesPerPixel       Tag = 277
	RowsPerStrip          Tag = 278
	StripByteCounts       Tag = 279
	XResolution           Tag = 282
	YResolution           Tag = 283
	PlanarConfiguration   Tag = 284
	GrayResponseCurve     Tag = 291
	T4Options             Tag = 292
	ResolutionUnit        Tag = 296
	TransferFunction      Tag = 301
	Predictor             Tag = 317
	WhitePoint            Tag = 318
	PrimaryChromaticities Tag = 319
	ColorMap              Tag = 320
	TileWidth             Tag = 322
	TileLength            Tag = 323
	TileOffsets           Tag = 324
	TileByteCounts        Tag = 325
	SubIFDs               Tag = 330
	InkSet                Tag = 332
	DotRange              Tag = 336
	ExtraSamples          Tag = 338
	SampleFormat          Tag = 339
	Indexed               Tag = 346
	JPEGTables            Tag = 347
	YCbCrCoefficients     Tag = 529
	YCbCrSubSampling      Tag = 530
	ReferenceBlackWhite   Tag = 532
	ImageDepth            Tag = 32997
	ICCProfile            Tag = 34675
	DNGVersion            Tag = 50706
)

// The tags of EXIF, and of the index of a multi-picture JPEG.
const (
	InteropIndex     Tag = 1
	ExifDirectory    Tag = 34665
	ColorSpace       Tag = 40961
	InteropDirectory Tag = 40965
	MPEntries        Tag = 45058
)

// The values of Photometric.
const (
	WhiteIsZero = 0
	BlackIsZero = 1
	RGB         = 2
	Palette     = 3
	Inks        = 5
	YCbCr       = 6
)

// The values of ResolutionUnit.
const (
	NoUnit     = 1
	Inch       = 2
	Centimetre = 3
)

// The types of a field's values.
const (
	typeShort, typeLong, typeRational, typeUndefined = 3, 4, 5, 7
)

// types gives the bytes in one value of each type, and whether it is a whole
// number. Signed ones count, since some writers use them for sizes.
var types = [...]struct {
	size  uint64
	whole bool
}{
	1: {1, true}, 2: {1, false}, 3: {2, true}, 4: {4, true}, 5: {8, false}, 6: {1, true}, 7: {1, false},
	8: {2, true}, 9: {4, true}, 10: {8, false}, 11: {4, false}, 12: {8, false}, 13: {4, true},
	16: {8, true}, 17: {8, true}, 18: {8, true},
}
