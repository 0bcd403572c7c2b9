// Making faces, and putting them in order.
#pragma once

#include "scene/model.h"

// A face with these corners, and otherwise like `pattern`.
Face *new_face(const Face *pattern, Point *const corners[], int corner_count);
// The largest comes first. Faces of one size keep their order.
Face *sort_faces(Face *faces, int count);

static inline int16_t height_above(const Face *face, const Vector *point) {
    return whole(dot(&face->normal, point) - face->offset);
}
