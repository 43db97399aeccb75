//go:build core

package impl

import "github.com/resample/resample/bench/internal/job"

// The tag core is for a commit that has no packages compat and tensor. These then take no job.
var (
	FastImaging, FastImagingTurn, CompatResize = lacking("fastimaging"), lacking("fastimaging"), lacking("compat-resize")
	Letterbox, LikePillow                      = lacking("letterbox"), lacking("tensor")
)

func lacking(name string) Impl { return Impl{Name: name, can: func(job.Job) bool { return false }} }
