#include "scene/ebo.h"

#include "system/bytes.h"
#include "system/failure.h"
#include "system/heap.h"

enum { FIRST_RECORD = 15 };
// What a record's first line may say in place of a size.
enum { EMPTY = 0, CSG = -1, QUARTIC = -2, QUADRIC = -3 };

static const char DAMAGED[] = "The EBO file is damaged or cut short.";

static const float BOX_POINTS[][3] = {
    {-.5f, -.5f, -.5f}, {.5f, -.5f, -.5f}, {-.5f, .5f, -.5f}, {.5f, .5f, -.5f},
    {-.5f, -.5f, .5f},  {.5f, -.5f, .5f},  {-.5f, .5f, .5f},  {.5f, .5f, .5f},
};
static const int16_t BOX_FACES[][5] = {
    {3, 0, 2, 3, 1}, {3, 4, 5, 7, 6}, {3, 0, 1, 5, 4},
    {3, 2, 6, 7, 3}, {3, 0, 4, 6, 2}, {3, 1, 3, 7, 5},
};
static const Record BOX = {(const uint8_t *)BOX_POINTS, (const uint8_t *)BOX_FACES,
                           COUNT(BOX_POINTS), COUNT(BOX_FACES)};

static const uint8_t *need(Reader *reader, int32_t count) {
    const uint8_t *bytes = take(reader, count);
    if (!bytes) {
        fail(DAMAGED);
    }
    return bytes;
}

// A list has its count less one. All ones stand for none, unless the record has room for 65,536.
static int32_t read_count(Reader *reader, int32_t record_size, int item_size) {
    int32_t count = word_at(need(reader, 2)) + 1;
    return count > UINT16_MAX && record_size < count * item_size ? 0 : count;
}

static void read_record(Reader *reader, Record *record) {
    int32_t size;
    if (!take_number(reader, &size) || size < QUADRIC) {
        fail(DAMAGED);
    }
    record->point_count = record->face_count = 0;
    if (size == EMPTY) {
        return;
    }
    if (size == CSG) {
        // The members, the CSG's own number, and their count again.
        int32_t members = word_at(need(reader, 4) + 2);
        need(reader, 2 * members + 2 + 4);
    }
    // Every kind has a mesh, by which the modeller draws it.
    record->point_count = read_count(reader, size, POINT_SIZE);
    record->points = need(reader, record->point_count * POINT_SIZE);
    record->face_count = read_count(reader, size, FACE_SIZE);
    record->faces = need(reader, record->face_count * FACE_SIZE);
    if (size == QUADRIC || size == QUARTIC) {
        need(reader, (size == QUADRIC ? 10 : 35) * sizeof(float));
    }
}

void read_ebo(const char *path, Ebo *ebo) {
    *ebo = (Ebo){.records = NULL};
    Reader file;
    if (!load_file(path, &file)) {
        return;
    }
    ebo->file = file;
    int32_t first_line;
    if (!take_number(&file, &first_line) || first_line < FIRST_RECORD || first_line > UINT16_MAX) {
        fail(DAMAGED);
    }
    ebo->record_count = first_line - FIRST_RECORD;
    if (ebo->record_count > remaining(&file)) {
        fail(DAMAGED);
    }
    ebo->records = reserve(ebo->record_count * sizeof(Record));
    for (int32_t n = 0; n < ebo->record_count; n++) {
        read_record(&file, &ebo->records[n]);
    }
}

const Record *record_for(const Ebo *ebo, uint16_t object_number) {
    if (object_number < FIRST_RECORD) {
        return &BOX;
    }
    if (!ebo->records) {
        fail("The EBO file of the same name is missing.");
    }
    if (object_number - FIRST_RECORD >= ebo->record_count) {
        fail("The EBO file lacks a mesh that the scene needs.");
    }
    return &ebo->records[object_number - FIRST_RECORD];
}
