// Package jpeg is image/jpeg on vector code. A program needs only its import changed.
//
// Decoded planes equal those of libjpeg-turbo's accurate transform, byte for
// byte. They may differ from image/jpeg's by a level or two, and so may the
// pixels of an encoded file. Every back end gives the same bytes.
//
// [image.Decode] still uses image/jpeg, which importing this package registers.
// To turn a photograph upright, or to shrink it while it is decoded, use package photo.
package jpeg

import "image/jpeg"

// DefaultQuality is that of [Encode] with no options.
const DefaultQuality = jpeg.DefaultQuality

// Options has the Quality for [Encode], from 1 to 100. Higher is better.
type Options = jpeg.Options

// A FormatError says what is wrong with a file that is damaged, or is no JPEG.
type FormatError = jpeg.FormatError

// An UnsupportedError names a feature of a sound file that cannot be decoded.
type UnsupportedError = jpeg.UnsupportedError
