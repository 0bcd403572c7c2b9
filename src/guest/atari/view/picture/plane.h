// Drawing in one plane: in black on a monochrome monitor, and with pen 1 in colour.
#pragma once

#include "scene/model.h"

// The pixels must be on the screen.
void draw_line(int16_t x, int16_t y, int16_t to_x, int16_t to_y);

// fill.s calls this once it has traced the edges.
void fill_monochrome_rows(int top, int bottom, const Shade *shade);
