//go:build peers

#include "opencv.h"

#include <dlfcn.h>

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
	static const int interpolations[] = {cv::INTER_NEAREST, cv::INTER_LINEAR, cv::INTER_CUBIC, cv::INTER_AREA};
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

// This is cv::fisheye::initUndistortRectifyMap. Debian's package of its header brings a whole
// GUI toolkit, and that of its library nothing. So it is found by name, and only when it is wanted.
static auto fisheye_mapper() {
	using mapper = void(cv::InputArray, cv::InputArray, cv::InputArray, cv::InputArray, const cv::Size &, int, cv::OutputArray, cv::OutputArray);
	void *library = dlopen(cv::format("libopencv_calib3d.so.%d%02d", CV_VERSION_MAJOR, CV_VERSION_MINOR).c_str(), RTLD_NOW);
	void *found = library ? dlsym(library, "_ZN2cv7fisheye23initUndistortRectifyMapERKNS_11_InputArrayES3_S3_S3_RKNS_5Size_IiEEiRKNS_12_OutputArrayESA_") : nullptr;
	if (!found) {
		throw std::runtime_error(dlerror());
	}
	return reinterpret_cast<mapper *>(found);
}

int shim_fisheye_map(shim_task *task, float *xs, float *ys, double *camera, double *coefficients, double *view) {
	return guarded(task, [&] {
		auto matrix = [](double *c) { return cv::Matx33d(c[0], 0, c[2], 0, c[1], c[3], 0, 0, 1); };
		cv::Mat x(task->dst, CV_32F, xs), y(task->dst, CV_32F, ys);
		fisheye_mapper()(matrix(camera), cv::Vec4d(coefficients), cv::Matx33d::eye(), matrix(view), task->dst, CV_32F, x, y);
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
