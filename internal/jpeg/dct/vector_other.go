//go:build purego || !(amd64 || arm64)

package dct

var vector = Portable
