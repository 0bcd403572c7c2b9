#include "scene/polygons.h"

#include "scene/faces.h"

// The cosine of 6 degrees.
enum { SAME_DIRECTION = 16294 };
// A polygon's pieces follow each other in the file, so only the last few are tried as neighbours.
enum { MOST_WAITING = 32 };
// Each cut of the tree may add a corner.
enum { MOST_JOINED_CORNERS = 16 };

typedef struct {
    Vector normal;
    int32_t offset, area;
    Colour *colour;
    int hidden;
    // Stands for its place in Point.waiting.
    uint32_t bit;
    // 0 marks a free place among those that wait.
    int corner_count;
    Point *corners[MOST_JOINED_CORNERS];
} Polygon;

static Polygon waiting[MOST_WAITING];
static unsigned next_place;
static Face *faces, **faces_end;

void start_polygons(void) {
    for (int n = 0; n < MOST_WAITING; n++) {
        waiting[n].corner_count = 0;
        waiting[n].bit = 1ul << n;
    }
    next_place = 0;
    faces_end = &faces;
}

static void vacate(Polygon *polygon) {
    for (int n = 0; n < polygon->corner_count; n++) {
        polygon->corners[n]->waiting &= ~polygon->bit;
    }
    polygon->corner_count = 0;
}

static void make_face(Polygon *polygon) {
    if (polygon->corner_count == 0) {
        return;
    }
    Face pattern = {
        .normal = polygon->normal,
        .offset = polygon->offset,
        .colour = polygon->colour,
        .area = polygon->area,
        .hidden = polygon->hidden,
    };
    Face *face = new_face(&pattern, polygon->corners, polygon->corner_count);
    *faces_end = face;
    faces_end = &face->next;
    vacate(polygon);
}

// Positive if the way from `a` over `b` to `c` bends as a face with this normal does.
static int32_t bend(const Point *a, const Point *b, const Point *c, const Vector *normal) {
    Vector in = difference(&b->at, &a->at);
    Vector out = difference(&c->at, &b->at);
    LongVector axis = cross(&in, &out);
    return long_times(axis.x, normal->x) + long_times(axis.y, normal->y) +
           long_times(axis.z, normal->z);
}

// Whether the outline stays convex at `corner`, where an edge to `seam` is taken away.
static bool stays_convex(const Point *before, const Point *corner, const Point *after,
                         const Point *seam, const Vector *normal) {
    // Two straight angles add up to a slit, which does not bend the wrong way either.
    Vector along = difference(&seam->at, &corner->at);
    Vector back = difference(&before->at, &corner->at);
    Vector on = difference(&after->at, &corner->at);
    bool are_both_blunt = dot(&back, &along) < 0 && dot(&on, &along) < 0;
    return !are_both_blunt && bend(before, corner, after, normal) >= 0;
}

// `n` may be up to one round too high.
static Point *corner(const Polygon *polygon, int n) {
    return polygon->corners[n < polygon->corner_count ? n : n - polygon->corner_count];
}

static bool lies_in_plane(const Polygon *polygon, const Polygon *plane) {
    for (int n = 0; n < polygon->corner_count; n++) {
        int32_t height = dot(&plane->normal, &polygon->corners[n]->at) - plane->offset;
        if (magnitude(height) > FLATNESS * ONE) {
            return false;
        }
    }
    return true;
}

// Adds `other` to `polygon` if the result is flat and convex. The edge from corner `ours` of the
// one is the edge from corner `theirs` of the other, backwards.
static bool join_at(Polygon *polygon, int ours, const Polygon *other, int theirs) {
    const Polygon *plane = polygon->area >= other->area ? polygon : other;
    if (!lies_in_plane(plane == polygon ? other : polygon, plane)) {
        return false;
    }
    Point *corners[MOST_JOINED_CORNERS];
    int count = 0;
    for (int n = 1; n < polygon->corner_count; n++) {
        corners[count++] = corner(polygon, ours + n);
    }
    int seam = count;
    for (int n = 1; n < other->corner_count; n++) {
        corners[count++] = corner(other, theirs + n);
    }
    if (!stays_convex(corners[count - 1], corners[0], corners[1], corners[seam], &plane->normal) ||
        !stays_convex(corners[seam - 1], corners[seam], corners[seam + 1], corners[0],
                      &plane->normal)) {
        return false;
    }
    polygon->normal = plane->normal;
    polygon->offset = plane->offset;
    polygon->area += other->area;
    polygon->hidden &= other->hidden;
    polygon->corner_count = count;
    for (int n = 0; n < count; n++) {
        polygon->corners[n] = corners[n];
    }
    return true;
}

static bool join(Polygon *polygon, const Polygon *other) {
    if (other->colour != polygon->colour ||
        polygon->corner_count + other->corner_count - 2 > MOST_JOINED_CORNERS ||
        dot(&polygon->normal, &other->normal) < SAME_DIRECTION * ONE) {
        return false;
    }
    for (int ours = 0; ours < polygon->corner_count; ours++) {
        for (int theirs = 0; theirs < other->corner_count; theirs++) {
            if (polygon->corners[ours] == corner(other, theirs + 1) &&
                other->corners[theirs] == corner(polygon, ours + 1)) {
                return join_at(polygon, ours, other, theirs);
            }
        }
    }
    return false;
}

static void add_triangle(Point *a, Point *b, Point *c, Colour *colour, int hidden) {
    Vector first = difference(&b->at, &a->at);
    Vector second = difference(&c->at, &a->at);
    Vector normal;
    uint32_t area = normalise(cross(&first, &second), &normal);
    if (area == 0) {
        return;
    }
    Polygon *polygon = &waiting[next_place];
    make_face(polygon);
    polygon->normal = normal;
    polygon->offset = dot(&normal, &a->at);
    // In units so large that the areas of the largest scene can be added up.
    polygon->area = area / 32768 + 1;
    polygon->colour = colour;
    polygon->hidden = hidden;
    polygon->corner_count = 3;
    polygon->corners[0] = a;
    polygon->corners[1] = b;
    polygon->corners[2] = c;
    colour->area += polygon->area;

    // From the newest to the oldest of those that have two of its corners.
    uint32_t neighbours = (a->waiting & b->waiting) | ((a->waiting | b->waiting) & c->waiting);
    for (Polygon *other = polygon; neighbours != 0;) {
        other = other == waiting ? &waiting[MOST_WAITING - 1] : other - 1;
        if (neighbours & other->bit) {
            neighbours ^= other->bit;
            if (join(polygon, other)) {
                vacate(other);
            }
        }
    }
    for (int n = 0; n < polygon->corner_count; n++) {
        polygon->corners[n]->waiting |= polygon->bit;
    }
    next_place = (next_place + 1) % MOST_WAITING;
}

// Whether the diagonal from `a` to `c` runs outside the quadrilateral.
static bool is_dented_beside(const Point *a, const Point *b, const Point *c, const Point *d) {
    Vector first = difference(&c->at, &a->at);
    Vector second = difference(&d->at, &b->at);
    Vector normal;
    if (normalise(cross(&first, &second), &normal) == 0) {
        return false;
    }
    return bend(a, b, c, &normal) < 0 || bend(c, d, a, &normal) < 0;
}

void add_polygon(Point *const corners[], int corner_count, Colour *colour, int hidden) {
    Point *a = corners[0];
    Point *b = corners[1];
    Point *c = corners[2];
    if (corner_count == 3) {
        add_triangle(a, b, c, colour, hidden);
        return;
    }
    // The halves join up again if the quadrilateral is flat and convex.
    Point *d = corners[3];
    if (is_dented_beside(a, b, c, d)) {
        add_triangle(a, b, d, colour, hidden);
        add_triangle(b, c, d, colour, hidden);
    } else {
        add_triangle(a, b, c, colour, hidden);
        add_triangle(a, c, d, colour, hidden);
    }
}

Face *finish_polygons(void) {
    for (unsigned n = 0; n < MOST_WAITING; n++) {
        make_face(&waiting[(next_place + n) % MOST_WAITING]);
    }
    *faces_end = NULL;
    return faces;
}
