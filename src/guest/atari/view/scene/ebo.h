// An EBO file: the meshes that a scene's objects refer to by number.
#pragma once

#include "scene/file.h"

// A point is three floats. A face is its number of corners less one, then four indexes of points.
enum { POINT_SIZE = 12, FACE_SIZE = 10 };

typedef struct {
    const uint8_t *points, *faces;
    int32_t point_count, face_count;
} Record;

typedef struct {
    // NULL if there is no file, which a scene of built-in shapes does not need.
    Record *records;
    int32_t record_count;
    Reader file;
} Ebo;

void read_ebo(const char *path, Ebo *ebo);
// Which built-in shape has which number is not known, so each is a box.
const Record *record_for(const Ebo *ebo, uint16_t object_number);
