// Cutting a polygon to what is in front of the eye and on the screen.
#pragma once

#include "scene/model.h"

// The corners must have been projected. Returns those of what is left, which last until the next
// call, and sets `count` to their number, which may be 0.
Point *const *clip_polygon(Point *const corners[], int *count);
