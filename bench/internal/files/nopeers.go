//go:build !peers

package files

func nativeTasks() []Task { return nil }
