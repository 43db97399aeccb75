package pixel

import "errors"

// Package resample exports and describes these.
var (
	ErrNil    = errors.New("resample: nil image")
	ErrLayout = errors.New("resample: malformed image")
)
