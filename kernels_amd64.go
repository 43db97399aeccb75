//go:build !purego

package resample

import "github.com/resample/resample/internal/row"

var tierAVX2, tierAVX512 = row.Tier{Name: "avx2"}, row.Tier{Name: "avx512"}
