package safefile

import (
	"os"
	"path/filepath"
	"strconv"
	"strings"
)

// Resolve follows the links in path, even to a file that is not there yet. It
// stops at the name of an open descriptor, and at a folder that is missing.
func Resolve(path string) string {
	const maxLinks = 255 // more is a loop
	for range maxLinks {
		// Dir and Join would clean "link/.." away before the link is followed.
		dir, name := filepath.Split(path)
		dir, err := filepath.EvalSymlinks(dir + ".")
		if err != nil {
			break
		}
		path = filepath.Join(dir, name)
		target, err := os.Readlink(path)
		if _, open := descriptorAt(path); open || err != nil {
			break
		}
		if path = target; !filepath.IsAbs(target) {
			path = dir + string(filepath.Separator) + target
		}
	}
	return path
}

// Descriptor returns the number of the open file that path stands for, as
// /dev/stdout stands for 1.
func Descriptor(path string) (fd int, ok bool) { return descriptorAt(Resolve(path)) }

func descriptorAt(resolved string) (fd int, ok bool) {
	number, ok := strings.CutPrefix(resolved, "/dev/fd/")
	if !ok { // on Linux that is a link to this
		number, ok = strings.CutPrefix(resolved, "/proc/"+strconv.Itoa(os.Getpid())+"/fd/")
	}
	fd, err := strconv.Atoi(number)
	return fd, ok && err == nil
}
