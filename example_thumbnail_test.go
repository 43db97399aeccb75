package resample_test

import (
	"bytes"
	"fmt"
	"image"
	"io"
	"log"
	"net/http"
	"net/http/httptest"

	"github.com/resample/resample/jpeg"
	"github.com/resample/resample/photo"
)

// serveThumbnail answers an uploaded picture with a small, upright JPEG.
func serveThumbnail(w http.ResponseWriter, r *http.Request) {
	const maxBytes, maxPixels, side = 32 << 20, 50_000_000, 160
	var file *photo.File
	var thumbnail image.Image
	upload, err := io.ReadAll(http.MaxBytesReader(w, r.Body, maxBytes))
	if err == nil {
		file, err = photo.Open(upload, maxPixels)
	}
	if err == nil {
		thumbnail, err = file.Thumbnail(r.Context(), side, side, nil)
	}
	if err != nil {
		http.Error(w, err.Error(), http.StatusUnprocessableEntity)
		return
	}
	w.Header().Set("Content-Type", "image/jpeg")
	if err := jpeg.Encode(w, thumbnail, nil); err != nil {
		log.Print(err)
	}
}

// An HTTP handler that checks an upload's size before decoding it, and stops if the client leaves.
func Example_thumbnailHandler() {
	var upload bytes.Buffer
	if err := jpeg.Encode(&upload, image.NewRGBA(image.Rect(0, 0, 320, 240)), nil); err != nil {
		log.Fatal(err)
	}
	// The same file, with a frame header that claims 60000×60000.
	liar := bytes.Replace(upload.Bytes(), []byte{8, 0, 240, 1, 64}, []byte{8, 0xea, 0x60, 0xea, 0x60}, 1)

	for _, body := range [][]byte{upload.Bytes(), liar} {
		response := httptest.NewRecorder()
		serveThumbnail(response, httptest.NewRequest(http.MethodPost, "/thumbnail", bytes.NewReader(body)))
		if config, err := jpeg.DecodeConfig(bytes.NewReader(response.Body.Bytes())); err == nil {
			fmt.Printf("%d %d×%d\n", response.Code, config.Width, config.Height)
		} else {
			fmt.Print(response.Code, " ", response.Body)
		}
	}
	// Output:
	// 200 160×120
	// 422 photo: resample: too large: 60000×60000 is more than 50000000 pixels
}
