package row

type element interface {
	uint8 | int8 | int16 | int32 | float32 | float64
}

// has panics unless s holds n elements.
func has[T element](s []T, n int) {
	if len(s) < n {
		panic("resample: internal error: a row is too short")
	}
}

// hasRows panics unless s holds n elements at each offset.
func hasRows[T element](s []T, offsets []int, n int) {
	has(s, n)
	for _, at := range offsets {
		if uint(at) > uint(len(s)-n) {
			panic("resample: internal error: a row lies outside its buffer")
		}
	}
}

// hasBatches panics unless v is a positive number of whole batches.
func hasBatches[T element](v []T) { has(v, max(Batch, RoundUp(len(v)))) }

// hasBlock panics unless s holds a block that is whole batches wide.
func hasBlock[T element](s []T, stride, width, height int) {
	if width <= 0 || width%Batch != 0 || height <= 0 || stride < 0 {
		panic("resample: internal error: a block has a bad shape")
	}
	has(s, (height-1)*stride+width)
}

// first is s[:n], but never reaches past len(s).
func first[T element](s []T, n int) []T {
	has(s, n)
	return s[:n]
}

// hasPoints panics unless xs and ys hold a block that is whole half batches wide.
func hasPoints(xs, ys, cols, rows []float64) {
	holds(len(cols) > 0 && len(cols)%(Batch/2) == 0 && len(rows) > 0)
	has(xs, len(cols)*len(rows))
	has(ys, len(cols)*len(rows))
}

func holds(condition bool) {
	if !condition {
		panic("resample: internal error: the arguments of a row operation disagree")
	}
}

func (w *Weighing) check() {
	hasBatches(w.Pos)
	hasBatches(w.Coefs)
	has(w.Sums, len(w.Pos))
	has(w.Scratch, len(w.Pos)*(w.Taps+2))
	holds(w.Taps > 0 && w.Taps%2 == 0 && len(w.Stretch) >= Batch && len(w.Coefs) >= 2*Batch && (!w.Plateau || len(w.Coefs) == 2*Batch))
}

// check takes the lengths of the destination and of the two lists of weights.
func (w *Windows) check(dst, across, down int) {
	hasBatches(w.Offsets)
	n := len(w.Offsets)
	holds(min(w.Across, w.Down) > 0 && (w.Across|w.Down)&1 == 0 && uint(w.Channels-1) < 4)
	holds(dst >= n*w.Channels+Batch && across >= n*w.Across && down >= n*w.Down)
}
