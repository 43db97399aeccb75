//go:build linux || darwin

package guard

import (
	"errors"
	"os"
	"syscall"
)

// Protected reports whether the pages around a Region are really unreadable.
const Protected = true

func allocate(size int) (r Region, free func() error, err error) {
	page := os.Getpagesize()
	size = (size + page - 1) / page * page
	all, err := syscall.Mmap(-1, 0, size+2*page, syscall.PROT_NONE, syscall.MAP_ANON|syscall.MAP_PRIVATE)
	if err != nil {
		return nil, nil, err
	}
	free = func() error { return syscall.Munmap(all) }
	r = all[page : page+size : page+size]
	if err := syscall.Mprotect(r, syscall.PROT_READ|syscall.PROT_WRITE); err != nil {
		return nil, nil, errors.Join(err, free())
	}
	return r, free, nil
}
