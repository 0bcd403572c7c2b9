// The model's points, and the edges between them.
//
// EB_MODEL gives an object one colour, so a surface of several comes in pieces. Sharing the points
// that are at one place joins them again, and leaves fewer to project.
#pragma once

#include "scene/model.h"

void start_points(void);
// The point at this place, which is made if there is none.
Point *point_at(Vector at);
Point *all_points(void);

// Notes that a face runs from one to the other.
void add_edge(Point *from, Point *to);

// A value that no point's stamp has.
uint16_t new_stamp(void);
