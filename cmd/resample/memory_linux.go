package main

import (
	"math"
	"os"
	"strconv"
	"strings"
	"syscall"
)

// memoryLeft returns about how many more bytes the system will let this process have.
func memoryLeft() int64 {
	left := uint64(math.MaxInt64)
	var system syscall.Sysinfo_t
	if syscall.Sysinfo(&system) == nil {
		left = uint64(system.Totalram) * uint64(system.Unit)
	}
	// A container sees its own limit here, in the second or the first version of control groups.
	for _, path := range []string{"/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"} {
		if limit, ok := numberIn(path, 0); ok {
			left = min(left, limit)
		}
	}
	// These count what is only reserved, of which Go's runtime starts with much.
	for resource, column := range map[int]int{syscall.RLIMIT_AS: 0, syscall.RLIMIT_DATA: 5} {
		var limit syscall.Rlimit
		if syscall.Getrlimit(resource, &limit) == nil {
			pages, _ := numberIn("/proc/self/statm", column)
			left = min(left, limit.Cur-min(limit.Cur, pages*uint64(os.Getpagesize())))
		}
	}
	return int64(left)
}

// numberIn returns a word of a file, counted from 0, if it is a number.
func numberIn(path string, column int) (uint64, bool) {
	text, _ := os.ReadFile(path) // a file that is not there has no words
	words := strings.Fields(string(text))
	if column >= len(words) {
		return 0, false
	}
	n, err := strconv.ParseUint(words[column], 10, 64)
	return n, err == nil
}
