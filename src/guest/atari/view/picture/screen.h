// Three screens take turns: one is on the monitor, one may wait for it, and one is drawn on.
// So nothing flickers, and no time is lost in waiting for the monitor.
#pragma once

#include "system/video.h"

#include <stdbool.h>

enum { MOST_ROWS = 960 };
// Points on the screen are in sixteenths of a pixel.
enum { SUBPIXEL_BITS = 4, SUBPIXELS = 1 << SUBPIXEL_BITS };

typedef struct {
    // Of the screen that is drawn on.
    uint8_t *pixels;
    int16_t width, height, row_size;
    bool is_monochrome, is_drawn_on;
} Screen;

extern Screen screen;

// Lays the screens out from `memory` on, and returns their end. It does not touch them.
uint8_t *place_screens(Mode mode, uint8_t *memory);
// Clears the screen that is drawn on.
void start_picture(void);
void show_picture(void);
// Returns when the monitor has shown the last picture whole.
void wait_until_shown(void);
