// The inner loops, which are in assembly: walk.s, project.s and fill.s.
#pragma once

#include "picture/screen.h"
#include "scene/model.h"

// One line of a matrix: the dot product with a point, plus a constant.
typedef struct {
    Vector factors;
    int32_t constant;
} Row;

// A point is on the screen at x / w and y / w, where only the high word of w counts.
typedef struct {
    // As project.s wants them: with the product of the first two factors taken off the constant.
    Row quick_rows[3];
    // The largest coordinates on the screen.
    int16_t right, bottom;
    // Marks the points that have been projected for this picture.
    uint16_t stamp;
    Row w, x, y;
} Projection;

// The eye and the light, in the model's space.
typedef struct {
    // Shifted right by `shift`, so that it fits.
    Vector eye;
    int16_t shift;
    Vector light, ahead;
    // The bit of Face.hidden that says whether a back is hidden from here, and the one for a front.
    // From within the model, there is none.
    uint8_t hidden_back, hidden_front;
} Sight;

// Points with a smaller w are too near the eye to draw.
enum { NEAREST = 16 };

extern Projection projection;
extern Sight sight;

void draw_tree(Node *tree);
// Sets the corners' places on the screen. Returns whether all are on it.
bool project_corners(Point *const corners[], int count);

// Makes the tables that filling needs.
void prepare_filling(void);
// Clears `size` bytes before `end`. It must be a multiple of 80.
void clear_backwards(uint8_t *end, int32_t size);

#define ASSERT_OFFSET(type, field, offset) _Static_assert(offsetof(type, field) == offset, #field)

// As in layout.inc.
ASSERT_OFFSET(Point, stamp, 6);
ASSERT_OFFSET(Point, x, 8);
ASSERT_OFFSET(Point, is_off_screen, 12);
ASSERT_OFFSET(Point, xy, 16);
ASSERT_OFFSET(Face, normal, 4);
ASSERT_OFFSET(Face, offset, 10);
ASSERT_OFFSET(Face, centre, 14);
ASSERT_OFFSET(Face, colour, 20);
ASSERT_OFFSET(Face, next_drawn, 24);
ASSERT_OFFSET(Face, hidden, 28);
ASSERT_OFFSET(Face, shows_front, 29);
ASSERT_OFFSET(Face, corner_count, 30);
ASSERT_OFFSET(Face, corners, 32);
ASSERT_OFFSET(Node, front, 4);
ASSERT_OFFSET(Node, back, 8);
ASSERT_OFFSET(Node, is_divided, 12);
ASSERT_OFFSET(Screen, is_monochrome, 10);
ASSERT_OFFSET(Screen, is_drawn_on, 11);
ASSERT_OFFSET(Projection, stamp, 34);
ASSERT_OFFSET(Sight, light, 8);
ASSERT_OFFSET(Sight, ahead, 14);
ASSERT_OFFSET(Sight, hidden_back, 20);
ASSERT_OFFSET(Sight, hidden_front, 21);
