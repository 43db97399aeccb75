//go:build purego || !(amd64 || arm64)

package resample

import "github.com/resample/resample/internal/row"

func tiers() []*row.Tier { return nil }
