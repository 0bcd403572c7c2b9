// A scene as it is drawn: in 16-bit coordinates about its centre, in flat and convex faces.
#pragma once

#include "maths/fixed.h"

#include <stdbool.h>
#include <stddef.h>

// The scene's longest side is scaled to twice HALF_SIDE, so no point is beyond RADIUS, and the
// difference of any two fits 16 bits.
enum { HALF_SIDE = 9400, RADIUS = 16384 };
// A face may be this far from flat, and reach this far through a plane uncut: about half a pixel.
enum { FLATNESS = 40 };
enum { MOST_CORNERS = 24, LIGHT_LEVELS = 16 };

typedef struct {
    // From 0 to 255. As bytes, the compiler would pass them in a word at an odd address.
    int16_t red, green, blue;
} Rgb;

// The dither that fills a face. In colour it is two rows of four planes; in monochrome, four rows.
typedef struct {
    uint16_t words[8];
} Shade;

typedef struct Colour {
    // From dark to bright.
    Shade shades[LIGHT_LEVELS];
    Rgb rgb;
    // Of all its faces.
    uint32_t area;
    struct Colour *next;
} Colour;

typedef struct Point {
    Vector at;
    // What follows is worked out once for each picture or plane. This says for which.
    uint16_t stamp;
    // On the screen, in sixteenths of a pixel, unless it is off the screen.
    int16_t x, y;
    int16_t is_off_screen;
    // Above the plane that is being tried.
    int16_t height;

    // The product of its first two coordinates, which speeds projection up.
    int32_t xy;

    // Its edges to points at higher addresses.
    struct Edge *edges;
    struct Point *next, *next_in_bucket;
    // Points that are joined by edges lead to one of them, which speaks for the whole piece.
    struct Point *leader;
    // A bit for each of the polygons that wait to be joined and have this corner.
    uint32_t waiting;
    int32_t volume;
    bool has_rim;
} Point;

// An edge that the file has.
typedef struct Edge {
    Point *to;
    struct Edge *next;
    // Faces that run along it one way, less those that run the other way.
    int16_t balance;
} Edge;

// The sides of a face that cannot be seen in the usual views, which look down by less than 47
// degrees, or from anywhere outside the model.
enum {
    BACK_USUALLY_HIDDEN = 1,
    FRONT_USUALLY_HIDDEN = 2,
    BACK_HIDDEN = 4,
    FRONT_HIDDEN = 8,
    ALL_HIDDEN = 15,
};

typedef struct Face {
    struct Face *next;
    // The dot product of the normal and any point of the face is `offset`.
    Vector normal;
    int32_t offset;
    Vector centre;
    Colour *colour;
    union {
        // While the scene is loaded.
        int32_t area;
        // While the faces are sorted by depth.
        struct Face *next_drawn;
    };
    uint8_t hidden;
    // In the picture that is being drawn.
    bool shows_front;
    int16_t corner_count;
    // Clockwise, seen from the front.
    Point *corners[];
} Face;

// A part of space. Either a plane divides it, or its faces must be sorted for each picture.
typedef struct Node {
    // If it is divided, these lie in the plane of the first. The larger come first, so that a sign
    // shows on a wall.
    Face *faces;
    struct Node *front, *back;
    bool is_divided;
} Node;

typedef struct {
    Point *points;
    Colour *colours;
    Node *tree;
    // No point is farther from the centre along any axis.
    Vector extent;
} Model;

static inline bool is_inside(const Model *model, const LongVector *place) {
    return magnitude(place->x) < (uint32_t)model->extent.x &&
           magnitude(place->y) < (uint32_t)model->extent.y &&
           magnitude(place->z) < (uint32_t)model->extent.z;
}
