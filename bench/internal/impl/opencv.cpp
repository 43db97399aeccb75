//go:build peers

#include "opencv.h"

#include <opencv2/imgproc.hpp>

struct shim_task {
	int interpolation, type;
	cv::Size dst, src;
	cv::Mat matrix, table1, table2;
	std::string error;
};

// An exception must not unwind into Go.
template <typename Work>
static int guarded(shim_task *task, Work work) {
	try {
		work();
		return 0;
	} catch (const std::exception &e) {
		task->error = e.what();
		return 1;
	}
}

shim_task *shim_new(shim_kernel kernel, int sample_bytes, int channels, int dst_width, int dst_height, int src_width, int src_height) {
	static const int interpolations[] = {cv::INTER_NEAREST, cv::INTER_LINEAR, cv::INTER_CUBIC};
	static const int depths[] = {CV_8U, CV_16U, CV_32F};
	cv::setNumThreads(1);
	return new shim_task{interpolations[kernel], CV_MAKETYPE(depths[sample_bytes / 2], channels), {dst_width, dst_height}, {src_width, src_height}};
}

void shim_free(shim_task *task) { delete task; }

int shim_set_matrix(shim_task *task, double *matrix, int rows) {
	return guarded(task, [&] { task->matrix = cv::Mat(rows, 3, CV_64F, matrix).clone(); });
}

int shim_set_tables(shim_task *task, float *xs, float *ys, int fixed_point) {
	return guarded(task, [&] {
		cv::Mat x(task->dst, CV_32F, xs), y(task->dst, CV_32F, ys);
		if (fixed_point) {
			cv::convertMaps(x, y, task->table1, task->table2, CV_16SC2, task->interpolation == cv::INTER_NEAREST);
		} else {
			task->table1 = x.clone();
			task->table2 = y.clone();
		}
	});
}

int shim_run(shim_task *task, void *dst, void *src) {
	return guarded(task, [&] {
		cv::Mat in(task->src, task->type, src), out(task->dst, task->type, dst);
		int inverse = task->interpolation | cv::WARP_INVERSE_MAP;
		if (!task->table1.empty()) {
			cv::remap(in, out, task->table1, task->table2, task->interpolation);
		} else if (task->matrix.rows == 2) {
			cv::warpAffine(in, out, task->matrix, task->dst, inverse);
		} else if (task->matrix.rows == 3) {
			cv::warpPerspective(in, out, task->matrix, task->dst, inverse);
		} else {
			cv::resize(in, out, task->dst, 0, 0, task->interpolation);
		}
	});
}

const char *shim_error(const shim_task *task) { return task->error.c_str(); }

const char *shim_version(void) { return CV_VERSION; }
