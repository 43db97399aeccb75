package row

// DrawOps have the arithmetic of x/image/draw.
type DrawOps struct {
}
