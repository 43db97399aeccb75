//go:build !unix

package safefile

import (
	"io/fs"
	"os"
)

// keepOwner has nothing to go by: here a FileInfo names no owner.
func keepOwner(*os.File, fs.FileInfo) {}

func openInPlace(path string) (*os.File, error) { return os.OpenFile(path, os.O_WRONLY, 0) }
