package row

// Lower returns the back end that o was laid over, or nil for the portable one.
func (o *Ops) Lower() *Ops { return o.lower }
