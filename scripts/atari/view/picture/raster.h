// The inner loops, which are in raster.s.
#pragma once

#include "scene/model.h"

// One line of a matrix: the dot product with a point, plus a constant.
typedef struct {
    Vector factors;
    int32_t constant;
} Row;

// A point is on the screen at x / w and y / w, where only the high word of w counts.
typedef struct {
    Row w, x, y;
    // The largest coordinates on the screen.
    int16_t right, bottom;
    // Marks the points that have been projected for this picture.
    uint16_t stamp;
} Projection;

// Points with a smaller w are too near the eye to draw.
enum {
    NEAREST = 16
};

extern Projection projection;

// Sets the corners' places on the screen. Returns whether all are on it.
bool project_corners(Point *const corners[], int count);

// Fills a convex polygon on the screen. Its corners run clockwise, unless it `is_reversed`.
void fill_polygon(Point *const corners[], int count, const Shade *shade, int is_reversed);
// Makes the table that fill_polygon needs.
void prepare_spans(void);

// Clears `size` bytes before `end`. It must be a multiple of 80.
void clear_backwards(uint8_t *end, int32_t size);
