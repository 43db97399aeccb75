//go:build peers

#include <setjmp.h>

#include "libjpeg.h"

typedef struct {
	struct jpeg_error_mgr manager;
	jmp_buf back;
	char *message;
} failure;

static void fail(j_common_ptr codec) {
	failure *f = (failure *)codec->err;
	f->manager.format_message(codec, f->message);
	longjmp(f->back, 1);
}

static void fail_on_warning(j_common_ptr codec, int level) {
	if (level < 0) {
		fail(codec);
	}
}

static struct jpeg_error_mgr *reporting(failure *f, char *message) {
	jpeg_std_error(&f->manager);
	f->manager.error_exit = fail;
	f->manager.emit_message = fail_on_warning;
	f->message = message;
	return &f->manager;
}

int compress(const settings *s, const jpeg_scan_info *scans, unsigned char *pixels, unsigned char **file, unsigned long *size, char *message) {
	failure f;
	struct jpeg_compress_struct c = {.err = reporting(&f, message)};
	if (setjmp(f.back)) {
		jpeg_destroy_compress(&c);
		return 1;
	}
	jpeg_create_compress(&c);
	jpeg_mem_dest(&c, file, size);
	c.image_width = s->width;
	c.image_height = s->height;
	c.in_color_space = s->given;
	c.input_components = s->given == JCS_GRAYSCALE ? 1 : 4;
	jpeg_set_defaults(&c);
	jpeg_set_colorspace(&c, s->stored);
	jpeg_set_quality(&c, s->quality, s->baseline);
	c.optimize_coding = s->optimize;
	c.arith_code = s->arithmetic;
	c.restart_interval = s->restart_interval;
	for (int i = 0; i < c.num_components; i++) {
		c.comp_info[i].h_samp_factor = s->across[i];
		c.comp_info[i].v_samp_factor = s->down[i];
	}
	if (s->scan_count > 0) {
		c.scan_info = scans;
		c.num_scans = s->scan_count;
	} else if (s->progressive) {
		jpeg_simple_progression(&c);
	}
	jpeg_start_compress(&c, TRUE);
	while (c.next_scanline < c.image_height) {
		JSAMPROW row = pixels + (size_t)c.next_scanline * s->width * c.input_components;
		jpeg_write_scanlines(&c, &row, 1);
	}
	jpeg_finish_compress(&c);
	jpeg_destroy_compress(&c);
	return 0;
}

int read_planes(const unsigned char *file, unsigned long size, unsigned char *planes, int stride, int rows, int *widths, int *heights, char *message) {
	failure f;
	struct jpeg_decompress_struct d = {.err = reporting(&f, message)};
	if (setjmp(f.back)) {
		jpeg_destroy_decompress(&d);
		return 1;
	}
	jpeg_create_decompress(&d);
	jpeg_mem_src(&d, file, size);
	jpeg_read_header(&d, TRUE);
	d.raw_data_out = TRUE;
	d.dct_method = JDCT_ISLOW;
	d.do_block_smoothing = FALSE; // it guesses the detail that a progressive file leaves out
	jpeg_start_decompress(&d);
	for (int mcu = 0; d.output_scanline < d.output_height; mcu++) {
		JSAMPROW starts[4][32];
		JSAMPARRAY components[4] = {starts[0], starts[1], starts[2], starts[3]};
		for (int i = 0; i < d.num_components; i++) {
			int count = 8 * d.comp_info[i].v_samp_factor;
			for (int y = 0; y < count; y++) {
				starts[i][y] = planes + ((size_t)i * rows + mcu * count + y) * stride;
			}
			widths[i] = d.comp_info[i].downsampled_width;
			heights[i] = d.comp_info[i].downsampled_height;
		}
		jpeg_read_raw_data(&d, components, 8 * d.max_v_samp_factor);
	}
	jpeg_destroy_decompress(&d);
	return 0;
}
