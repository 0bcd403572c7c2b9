// An EBS file: a header of text, objects, and a trailer.
#pragma once

#include "scene/file.h"
#include "scene/trailer.h"

// Offsets in an object.
enum {
    OBJECT_NUMBER = 0,
    OBJECT_POSITION = 2,
    OBJECT_SCALE = 14,
    OBJECT_ROTATION = 26,
    OBJECT_COLOUR = 38,
    OBJECT_FLAGS = 76,
    OBJECT_TEXTURE = 78,
    OBJECT_SIZE = 380,
};

typedef struct {
    Reader last_comment;
    const uint8_t *objects;
    int32_t object_count;
    // False if the trailer has the right size but is in no known form.
    bool has_trailer;
    Trailer trailer;
} Ebs;

void read_ebs(const char *path, Ebs *ebs);
