package resample_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"image"
	"image/jpeg"
	"io"
	"log"
	"net/http"
	"net/http/httptest"
	"sync"
	"time"

	"github.com/resample/resample"
)

const (
	thumbnailSide  = 160
	maxUploadBytes = 32 << 20
	maxPixels      = 50_000_000
	maxPlans       = 64
)

// A thumbnailer answers a JPEG with a small one.
type thumbnailer struct {
	mu    sync.Mutex
	plans map[image.Rectangle]*resample.Plan // by source size: most photographs share a few
}

func (t *thumbnailer) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	ctx, cancel := context.WithTimeout(r.Context(), 10*time.Second)
	defer cancel()

	thumbnail, status, err := t.thumbnail(ctx, http.MaxBytesReader(w, r.Body, maxUploadBytes))
	if err != nil {
		http.Error(w, err.Error(), status)
		return
	}
	w.Header().Set("Content-Type", "image/jpeg")
	if err := jpeg.Encode(w, thumbnail, nil); err != nil {
		log.Print(err)
	}
}

func (t *thumbnailer) thumbnail(ctx context.Context, upload io.Reader) (_ image.Image, status int, err error) {
	// A small file can claim a huge size, so read the header before decoding.
	var header bytes.Buffer
	config, err := jpeg.DecodeConfig(io.TeeReader(upload, &header))
	if err != nil {
		return nil, http.StatusBadRequest, err
	}
	if pixels := int64(config.Width) * int64(config.Height); pixels == 0 || pixels > maxPixels {
		return nil, http.StatusUnprocessableEntity, errors.New("no pixels, or too many")
	}
	src, err := jpeg.Decode(io.MultiReader(&header, upload))
	if err != nil {
		return nil, http.StatusBadRequest, err
	}

	longer := max(config.Width, config.Height)
	dr := image.Rect(0, 0, max(1, config.Width*thumbnailSide/longer), max(1, config.Height*thumbnailSide/longer))
	plan, err := t.plan(dr, src.Bounds())
	if err != nil {
		return nil, http.StatusUnprocessableEntity, err
	}
	var dst image.Image
	if _, planar := src.(*image.YCbCr); planar {
		dst = image.NewYCbCr(dr, image.YCbCrSubsampleRatio420) // never visits RGB
	} else {
		dst = image.NewRGBA(dr)
	}
	if err := plan.Run(ctx, dst, src); err != nil {
		return nil, http.StatusServiceUnavailable, err
	}
	return dst, http.StatusOK, nil
}

// plan returns the plan for sr, which decides dr. One plan serves every image type, and any number of goroutines.
func (t *thumbnailer) plan(dr, sr image.Rectangle) (*resample.Plan, error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if plan, ok := t.plans[sr]; ok {
		return plan, nil
	}
	plan, err := resample.PlanResize(dr, sr, nil)
	if err != nil {
		return nil, err
	}
	if t.plans == nil || len(t.plans) == maxPlans { // clients choose the sizes, so bound the map
		t.plans = map[image.Rectangle]*resample.Plan{}
	}
	t.plans[sr] = plan
	return plan, nil
}

// An HTTP handler that checks an upload's size before decoding it, works to a deadline and reuses its plans.
func Example_thumbnailHandler() {
	var photo bytes.Buffer
	if err := jpeg.Encode(&photo, image.NewRGBA(image.Rect(0, 0, 320, 240)), nil); err != nil {
		log.Fatal(err)
	}
	// The same file, with a frame header that claims 60000×60000.
	liar := bytes.Replace(photo.Bytes(), []byte{8, 0, 240, 1, 64}, []byte{8, 0xea, 0x60, 0xea, 0x60}, 1)

	handler := new(thumbnailer)
	for _, upload := range [][]byte{photo.Bytes(), liar} {
		response := httptest.NewRecorder()
		handler.ServeHTTP(response, httptest.NewRequest(http.MethodPost, "/thumbnail", bytes.NewReader(upload)))
		if config, err := jpeg.DecodeConfig(bytes.NewReader(response.Body.Bytes())); err == nil {
			fmt.Printf("%d %d×%d\n", response.Code, config.Width, config.Height)
		} else {
			fmt.Print(response.Code, " ", response.Body)
		}
	}
	// Output:
	// 200 160×120
	// 422 no pixels, or too many
}
