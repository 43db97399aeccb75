package methods

import (
	"image"
	"image/color"
	"math"
	"testing"

	"github.com/resample/resample/kernels"
)

func TestPSNRCountsOnlyColoursInTheDisc(t *testing.T) {
	const side = 40
	a, b := image.NewRGBA(image.Rect(0, 0, side, side)), image.NewRGBA(image.Rect(0, 0, side, side))
	for i := range side * side {
		b.SetRGBA(i%side, i/side, color.RGBA{51, 51, 51, 255})
	}
	b.Set(Margin-1, side/2, color.White)
	b.Set(Margin+1, Margin+1, color.White)
	if got, want := discPSNR(a, b), 20*math.Log10(5); math.Abs(got-want) > 1e-9 {
		t.Errorf("got %v dB, want %v", got, want)
	}
}

// The page's advice rests on this order.
func TestBetterMethodsKeepMore(t *testing.T) {
	trials, err := Try(120)
	if err != nil {
		t.Fatal(err)
	}
	psnr := map[string]float64{}
	for _, trial := range trials {
		psnr[trial.String()] = trial.PSNR
	}
	for _, pair := range [][2]string{
		{"nearest", "bilinear"}, {"bilinear", "bicubic"}, {"bicubic", "bicubic-wide"},
		{"3x3", "doubled 3x3"}, {"doubled 3x3", "bicubic"}, {"bicubic-monotone", "bicubic"},
	} {
		if worse, better := psnr[pair[0]], psnr[pair[1]]; !(0 < worse && worse < better) {
			t.Errorf("%s keeps %.2f dB and %s %.2f dB", pair[0], worse, pair[1], better)
		}
	}
}

func TestPlotShowsTheMiddleCells(t *testing.T) {
	plot, err := Method{Kernel: kernels.Nearest}.plot()
	if err != nil {
		t.Fatal(err)
	}
	// Each sample fills a third of the plot, and half of that at the border.
	const border = panelWidth / 6
	blue, red := color.RGBA{0, 0, 255, 255}, color.RGBA{255, 0, 0, 255}
	for p, want := range map[image.Point]color.RGBA{{0, border - 1}: blue, {0, border + 1}: red, {panelWidth - 1, 0}: blue} {
		if got := plot.At(p.X, p.Y); got != want {
			t.Errorf("at %v: got %v, want %v", p, got, want)
		}
	}
}
