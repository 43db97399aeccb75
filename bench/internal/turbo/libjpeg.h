#include <stdio.h>
#include <jpeglib.h>

typedef struct {
	int width, height, quality, baseline, optimize, progressive, arithmetic, restart_interval;
	J_COLOR_SPACE given, stored;
	int across[4], down[4];
	int scan_count;
} settings;

// Both return 0, or else put libjpeg's words in message. A warning is an error.
int compress(const settings *s, const jpeg_scan_info *scans, unsigned char *pixels, unsigned char **file, unsigned long *size, char *message);

// read_planes puts each component in rows of stride bytes, of which there are rows.
int read_planes(const unsigned char *file, unsigned long size, unsigned char *planes, int stride, int rows, int *widths, int *heights, char *message);
