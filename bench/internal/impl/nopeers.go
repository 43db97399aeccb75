//go:build !peers

package impl

// NativeVersions lists the C and C++ libraries that are built in.
func NativeVersions() []Version { return nil }

func zimg(bool) prepare   { return nil }
func byPillow() prepare   { return nil }
func libyuv() prepare     { return nil }
func openCV(bool) prepare { return nil }
