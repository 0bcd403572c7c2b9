#include "scene/file.h"

#include "maths/float.h"
#include "system/bytes.h"
#include "system/failure.h"
#include "system/heap.h"
#include "system/tos.h"

// The file is closed again, so that it is not left open if there is no room for it.
static int32_t size_of_file(const char *path) {
    int32_t handle = open_file(path, FOR_READING);
    if (handle < 0) {
        return handle;
    }
    int32_t size = seek_file(handle, FROM_END);
    close_file(handle);
    return size;
}

bool load_file(const char *path, Reader *reader) {
    int32_t size = size_of_file(path);
    if (size < 0) {
        return false;
    }
    uint8_t *bytes = reserve(size);
    int32_t handle = open_file(path, FOR_READING);
    if (handle < 0) {
        return false;
    }
    int32_t count = read_file(handle, bytes, size);
    close_file(handle);
    if (count != size) {
        fail("The disk cannot be read.");
    }
    *reader = (Reader){bytes, bytes + size};
    return true;
}

const uint8_t *take(Reader *reader, int32_t count) {
    if (count < 0 || count > remaining(reader)) {
        return NULL;
    }
    reader->next += count;
    return reader->next - count;
}

bool take_text(Reader *reader, const char *text) {
    const uint8_t *next = reader->next;
    for (; *text; text++, next++) {
        if (next == reader->end || *next != (uint8_t)*text) {
            return false;
        }
    }
    reader->next = next;
    return true;
}

static void skip_spaces(Reader *reader) {
    while (take_text(reader, " ")) {
    }
}

bool take_number(Reader *reader, int32_t *number) {
    skip_spaces(reader);
    bool is_negative = take_text(reader, "-");
    if (!is_negative) {
        take_text(reader, "+");
    }
    const uint8_t *first_digit = reader->next;
    int32_t value = 0;
    while (remaining(reader) > 0 && *reader->next >= '0' && *reader->next <= '9') {
        if (value >= INT32_MAX / 10) {
            return false;
        }
        value = value * 10 + (*reader->next++ - '0');
    }
    if (reader->next == first_digit) {
        return false;
    }
    *number = is_negative ? -value : value;
    skip_spaces(reader);
    // The specification once asks for CR FF.
    return take_text(reader, "\r\n") || take_text(reader, "\n") || take_text(reader, "\r\f");
}

bool floats_at(const uint8_t *bytes, float *numbers, int count) {
    for (int n = 0; n < count; n++) {
        numbers[n] = (FloatBits){.bits = long_at(bytes + 4 * n)}.number;
        if (!is_finite(numbers[n])) {
            return false;
        }
    }
    return true;
}
