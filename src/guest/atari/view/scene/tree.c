#include "scene/tree.h"

#include "scene/faces.h"
#include "scene/points.h"
#include "system/heap.h"

// How many of a part's largest faces are tried as its plane.
enum { CANDIDATES = 3 };
// Among many faces of one size, cutting would slow each picture down and mend little. So in a part
// of more than FEW faces, a face may cut others only if it has LARGE times their mean area.
enum { FEW = 100, LARGE = 5 };

// A face's sides are the union of its corners'.
enum { ON_PLANE = 0, IN_FRONT = 1, BEHIND = 2, ACROSS = IN_FRONT | BEHIND };

typedef struct {
    Face *first, **end;
    int count;
} List;

typedef struct {
    // How often a face may be compared with a plane, and how many faces cutting may add.
    int32_t work, cuts;
} Allowance;

// The first is about half a second of an ST.
static const Allowance QUICK = {5000, 48}, THOROUGH = {200000, 600};

static void append(List *list, Face *face) {
    *list->end = face;
    list->end = &face->next;
    face->next = NULL;
    list->count++;
}

static inline int side_of_point(const Point *point) {
    if (point->height > FLATNESS) {
        return IN_FRONT;
    }
    return point->height < -FLATNESS ? BEHIND : ON_PLANE;
}

// Leaves each corner's height in it. `stamp` must be new for each plane.
static inline int side_of_face(const Face *face, const Face *plane, uint16_t stamp) {
    int sides = ON_PLANE;
    for (int n = 0; n < face->corner_count; n++) {
        Point *point = face->corners[n];
        if (point->stamp != stamp) {
            point->stamp = stamp;
            point->height = height_above(plane, &point->at);
        }
        sides |= side_of_point(point);
    }
    return face == plane ? ON_PLANE : sides;
}

// A face that is nowhere far enough from the plane to be cut may still be clearly on one side of
// it.
static int side_of_close_face(const Face *face, const Face *plane) {
    enum { ROUNDING = 6, PARALLEL = ONE * 99 / 100 };
    int16_t height = height_above(plane, &face->centre);
    bool is_parallel = magnitude(dot(&face->normal, &plane->normal)) > PARALLEL * ONE;
    if (is_parallel && magnitude(height) <= ROUNDING) {
        return ON_PLANE;
    }
    return height > 0 ? IN_FRONT : BEHIND;
}

// Stops counting at `enough`.
static int count_cuts(const Face *faces, const Face *plane, int enough, Allowance *allowance) {
    uint16_t stamp = new_stamp();
    int cuts = 0;
    for (const Face *face = faces; face && cuts < enough; face = face->next) {
        cuts += side_of_face(face, plane, stamp) == ACROSS;
        allowance->work--;
    }
    return cuts;
}

static int32_t area_needed_to_cut(const Face *faces, int count) {
    if (count <= FEW) {
        return 0;
    }
    int32_t area = 0;
    for (const Face *face = faces; face; face = face->next) {
        area += face->area;
    }
    return area / count * LARGE;
}

// The large face that cuts fewest others, or NULL if the allowance does not reach.
static Face *choose_plane(Face *faces, int count, Allowance *allowance) {
    int32_t large_area = area_needed_to_cut(faces, count);
    Face *best = NULL;
    int fewest = allowance->cuts + 1;
    Face *candidate = faces;
    for (int n = 0; n < CANDIDATES && candidate && fewest > 0 && allowance->work >= count; n++) {
        int too_many = candidate->area >= large_area ? fewest : 1;
        int cuts = count_cuts(faces, candidate, too_many, allowance);
        if (cuts < too_many) {
            fewest = cuts;
            best = candidate;
        }
        candidate = candidate->next;
    }
    if (best) {
        allowance->cuts -= fewest;
    }
    return best;
}

// Both faces of an edge get the same point, since it is always measured from the front.
static Point *crossing(const Point *front, const Point *back) {
    Fixed share = share_of(front->height, front->height - back->height);
    Vector step = difference(&back->at, &front->at);
    return point_at((Vector){
        front->at.x + times(step.x, share),
        front->at.y + times(step.y, share),
        front->at.z + times(step.z, share),
    });
}

// Adds to `list` the part of `face` that is on one side of the plane.
// It is not inlined, since its corners would then take stack at each level of the tree.
__attribute__((noinline)) static void append_part(List *list, const Face *face, int side) {
    Point *corners[2 * MOST_CORNERS];
    int count = 0;
    Point *from = face->corners[face->corner_count - 1];
    for (int n = 0; n < face->corner_count; n++) {
        Point *to = face->corners[n];
        if ((side_of_point(from) | side_of_point(to)) == ACROSS) {
            corners[count++] = from->height > 0 ? crossing(from, to) : crossing(to, from);
        }
        if (side_of_point(to) == side || side_of_point(to) == ON_PLANE) {
            corners[count++] = to;
        }
        from = to;
    }
    append(list, new_face(face, corners, smaller(count, MOST_CORNERS)));
}

static Allowance share_out(Allowance allowance, int part, int total) {
    Fixed share = part > 0 ? share_of(part, total) : 0;
    return (Allowance){long_times(allowance.work, share), times(allowance.cuts, share)};
}

// The faces come with the largest first, and keep that order.
static Node *divide(Face *faces, int count, Allowance allowance) {
    if (count == 0) {
        return NULL;
    }
    Node *node = reserve(sizeof *node);
    Face *plane = count == 1 ? faces : choose_plane(faces, count, &allowance);
    if (!plane) {
        *node = (Node){.faces = faces};
        return node;
    }
    List lists[3];
    for (int side = 0; side < 3; side++) {
        lists[side] = (List){NULL, &lists[side].first, 0};
    }
    uint16_t stamp = new_stamp();
    while (faces) {
        Face *face = faces;
        faces = face->next;
        if (face == plane) {
            continue;
        }
        int sides = side_of_face(face, plane, stamp);
        if (sides == ACROSS) {
            append_part(&lists[IN_FRONT], face, IN_FRONT);
            append_part(&lists[BEHIND], face, BEHIND);
        } else {
            append(&lists[sides == ON_PLANE ? side_of_close_face(face, plane) : sides], face);
        }
    }
    allowance.work -= count;

    const List *front = &lists[IN_FRONT];
    const List *back = &lists[BEHIND];
    int total = front->count + back->count;
    plane->next = lists[ON_PLANE].first;
    *node = (Node){.faces = plane, .is_divided = true};
    node->front = divide(front->first, front->count, share_out(allowance, front->count, total));
    node->back = divide(back->first, back->count, share_out(allowance, back->count, total));
    return node;
}

Node *build_tree(Face *faces, int count, bool is_thorough) {
    return divide(sort_faces(faces, count), count, is_thorough ? THOROUGH : QUICK);
}
