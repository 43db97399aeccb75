package generic

// A Patch is the bicubic surface over one cell: the sum of p[i][j]·xⁱ·yʲ, where
// x and y run from 0 to 1. Patches that share two corners join with no step in
// value or slope.
type Patch [4][4]float64

// A Corner is the shape of a surface at one sample. The unit of length is the cell's side.
type Corner struct {
	Value  float64
	Dx, Dy float64 // the slopes ∂/∂x and ∂/∂y
	Dxy    float64 // the cross derivative ∂²/∂x∂y, which is not the product of the slopes
}

// NewPatch returns the one patch that has the given shape at the corners
// (0, 0), (1, 0), (0, 1) and (1, 1).
func NewPatch(c00, c10, c01, c11 Corner) Patch {
	// Down the cell's left and right sides, the value and the slope across the
	// side are each a cubic in y.
	left := hermite(c00.Value, c01.Value, c00.Dy, c01.Dy)
	right := hermite(c10.Value, c11.Value, c10.Dy, c11.Dy)
	leftSlope := hermite(c00.Dx, c01.Dx, c00.Dxy, c01.Dxy)
	rightSlope := hermite(c10.Dx, c11.Dx, c10.Dxy, c11.Dxy)

	// Those four fix a cubic in x for each power of y.
	var p Patch
	for j := range 4 {
		for i, a := range hermite(left[j], right[j], leftSlope[j], rightSlope[j]) {
			p[i][j] = a
		}
	}
	return p
}

// EstimatePatch returns the patch for the cell from sample (x, y) to sample
// (x+1, y+1), with derivatives from central differences. It reads 4×4 samples.
func EstimatePatch(g Grid, x, y int) Patch {
	corner := func(x, y int) Corner {
		return Corner{
			Value: g(x, y),
			Dx:    (g(x+1, y) - g(x-1, y)) / 2,
			Dy:    (g(x, y+1) - g(x, y-1)) / 2,
			Dxy:   (g(x+1, y+1) - g(x+1, y-1) - g(x-1, y+1) + g(x-1, y-1)) / 4,
		}
	}
	return NewPatch(corner(x, y), corner(x+1, y), corner(x, y+1), corner(x+1, y+1))
}

// At returns the height of the surface at (x, y) within the cell.
func (p Patch) At(x, y float64) float64 { return p.alongX(cubic.at, y).at(x) }

// Gradient returns the slopes ∂/∂x and ∂/∂y at (x, y) within the cell.
func (p Patch) Gradient(x, y float64) (dx, dy float64) {
	return p.alongX(cubic.at, y).slope(x), p.alongX(cubic.slope, y).at(x)
}

// alongX evaluates each row of p, a cubic in y, and so leaves a cubic in x.
func (p Patch) alongX(evaluate func(cubic, float64) float64, y float64) cubic {
	return cubic{evaluate(p[0], y), evaluate(p[1], y), evaluate(p[2], y), evaluate(p[3], y)}
}

// A cubic is the sum of c[i]·tⁱ.
type cubic [4]float64

// hermite returns the cubic that has value v0 and slope s0 at 0, and v1 and s1 at 1.
func hermite(v0, v1, s0, s1 float64) cubic {
	return cubic{
		v0,
		s0,
		-3*v0 + 3*v1 - 2*s0 - s1,
		2*v0 - 2*v1 + s0 + s1,
	}
}

func (c cubic) at(t float64) float64 { return c[0] + t*(c[1]+t*(c[2]+t*c[3])) }

func (c cubic) slope(t float64) float64 { return c[1] + t*(2*c[2]+t*3*c[3]) }
