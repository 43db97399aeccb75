//go:build peers

// A C face for OpenCV. Functions that return int give 0 unless OpenCV threw.

#ifdef __cplusplus
extern "C" {
#endif

typedef enum { SHIM_NEAREST, SHIM_LINEAR, SHIM_CUBIC, SHIM_AREA } shim_kernel;

// A shim_task is a resize until it is given a map.
typedef struct shim_task shim_task;

shim_task *shim_new(shim_kernel kernel, int sample_bytes, int channels, int dst_width, int dst_height, int src_width, int src_height);
void shim_free(shim_task *task);

// Maps take destination to source, with pixel centres at whole numbers. They are copied.
// A matrix has 2 rows if affine, and otherwise 3.
int shim_set_matrix(shim_task *task, double *matrix, int rows);
int shim_set_tables(shim_task *task, float *xs, float *ys, int fixed_point);

// shim_fisheye_map fills the tables that undistort a destination. A camera is fx, fy, cx and cy.
int shim_fisheye_map(shim_task *task, float *xs, float *ys, double *camera, double *coefficients, double *view);

int shim_run(shim_task *task, void *dst, void *src);
const char *shim_error(const shim_task *task);
const char *shim_version(void);

#ifdef __cplusplus
}
#endif
