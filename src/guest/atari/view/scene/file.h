// A file in memory, and the way through it.
#pragma once

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    const uint8_t *next, *end;
} Reader;

// Reads a whole file onto the heap. False if there is no such file.
bool load_file(const char *path, Reader *reader);

static inline int32_t remaining(const Reader *reader) {
    return reader->end - reader->next;
}

// The next `count` bytes, or NULL if there are not so many.
const uint8_t *take(Reader *reader, int32_t count);
// Passes `text` if it comes next.
bool take_text(Reader *reader, const char *text);
// A line as GFA Basic prints a whole number.
bool take_number(Reader *reader, int32_t *number);

// False if any of them is infinite or NaN.
bool floats_at(const uint8_t *bytes, float *numbers, int count);
