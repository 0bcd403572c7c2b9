// From the file's triangles and quadrilaterals to flat, convex faces.
//
// Filling costs by the row far more than by the pixel, so neighbours in one plane are joined.
#pragma once

#include "scene/model.h"

void start_polygons(void);
// Takes three or four corners, and the sides that are known to be hidden.
void add_polygon(Point *const corners[], int corner_count, Colour *colour, int hidden);
Face *finish_polygons(void);
