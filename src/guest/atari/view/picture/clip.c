#include "picture/clip.h"

#include "picture/raster.h"

typedef enum { NEAR, LEFT, RIGHT, TOP, BOTTOM, SIDES } Side;

// Each side adds at most one corner to a convex polygon. Rounding may dent it, and add more.
enum { MOST_CLIPPED = MOST_CORNERS + 2 * SIDES };

// A corner before the division by w.
typedef struct {
    int32_t x, y, w;
    // NULL if the corner was made by a cut.
    Point *point;
} Corner;

typedef struct {
    Corner corners[MOST_CLIPPED];
    int count;
} Polygon;

static inline int32_t apply(const Row *row, const Point *point) {
    return dot(&point->at, &row->factors) + row->constant;
}

// Negative outside.
static int32_t clearance(const Corner *corner, Side side) {
    switch (side) {
    case NEAR:
        return corner->w - (NEAREST << 16);
    case LEFT:
        return corner->x;
    case RIGHT:
        return long_times(corner->w >> 2, projection.right) - corner->x;
    case TOP:
        return corner->y;
    default:
        return long_times(corner->w >> 2, projection.bottom) - corner->y;
    }
}

// It is measured from the inside, so that both faces of an edge get the same corner.
static Corner crossing(const Corner *inside, int32_t room, const Corner *outside, int32_t excess) {
    Fixed share = share_of(room, (uint32_t)room - excess);
    return (Corner){
        between(inside->x, outside->x, share),
        between(inside->y, outside->y, share),
        between(inside->w, outside->w, share),
        NULL,
    };
}

// Returns `polygon` if it is all inside, and otherwise `rest`.
static Polygon *cut(Polygon *polygon, Side side, Polygon *rest) {
    int32_t clearances[MOST_CLIPPED];
    bool is_inside = true;
    for (int n = 0; n < polygon->count; n++) {
        const Corner *corner = &polygon->corners[n];
        clearances[n] = clearance(corner, side);
        is_inside &= clearances[n] >= 0;
    }
    if (is_inside) {
        return polygon;
    }
    rest->count = 0;
    int from = polygon->count - 1;
    for (int to = 0; to < polygon->count && rest->count + 2 <= MOST_CLIPPED; from = to++) {
        if ((clearances[from] < 0) != (clearances[to] < 0)) {
            int inside = clearances[to] < 0 ? from : to;
            int outside = clearances[to] < 0 ? to : from;
            rest->corners[rest->count++] =
                crossing(&polygon->corners[inside], clearances[inside], &polygon->corners[outside],
                         clearances[outside]);
        }
        if (clearances[to] >= 0) {
            rest->corners[rest->count++] = polygon->corners[to];
        }
    }
    return rest;
}

Point *const *clip_polygon(Point *const corners[], int *count) {
    static Polygon buffers[2];
    static Point made[MOST_CLIPPED];
    static Point *result[MOST_CLIPPED];

    Polygon *polygon = &buffers[0];
    polygon->count = *count;
    for (int n = 0; n < *count; n++) {
        Point *point = corners[n];
        polygon->corners[n] = (Corner){
            apply(&projection.x, point),
            apply(&projection.y, point),
            apply(&projection.w, point),
            point,
        };
    }
    for (Side side = NEAR; side < SIDES; side++) {
        polygon = cut(polygon, side, polygon == &buffers[0] ? &buffers[1] : &buffers[0]);
    }

    *count = polygon->count;
    for (int n = 0; n < polygon->count; n++) {
        const Corner *corner = &polygon->corners[n];
        if (corner->point && !corner->point->is_off_screen) {
            result[n] = corner->point;
            continue;
        }
        // Whatever rounding has done, nothing may be drawn outside the screen.
        int32_t w = larger(corner->w >> 16, 1);
        made[n].x = clamp(corner->x / w, 0, projection.right);
        made[n].y = clamp(corner->y / w, 0, projection.bottom);
        result[n] = &made[n];
    }
    return result;
}
