package row

// CacheLine is the bytes that a cache fetches at once.
const CacheLine = 64

// CacheWays is how many lines a first-level cache can be trusted to hold, whose addresses lie a multiple of 4,096 apart.
const CacheWays = 8

// CompeteForCache reports whether one column of so many rows, whose stride is in bytes, is more than that cache can hold.
func CompeteForCache(stride, rows int) bool {
	const period = 4096
	return rows*min(stride&-stride, period) > CacheWays*period
}
