#include "scene/faces.h"

#include "system/heap.h"

Face *new_face(const Face *pattern, Point *const corners[], int corner_count) {
    Face *face = reserve(sizeof(Face) + corner_count * sizeof(Point *));
    *face = *pattern;
    face->corner_count = corner_count;
    LongVector sum = {0, 0, 0};
    for (int n = 0; n < corner_count; n++) {
        face->corners[n] = corners[n];
        sum.x += corners[n]->at.x;
        sum.y += corners[n]->at.y;
        sum.z += corners[n]->at.z;
    }
    face->centre = (Vector){quotient(sum.x, corner_count), quotient(sum.y, corner_count),
                            quotient(sum.z, corner_count)};
    return face;
}

static Face *merge(Face *first, Face *second) {
    Face *merged;
    Face **end = &merged;
    while (first && second) {
        if (first->area >= second->area) {
            *end = first;
            end = &first->next;
            first = first->next;
        } else {
            *end = second;
            end = &second->next;
            second = second->next;
        }
    }
    *end = first ? first : second;
    return merged;
}

// Takes `count` faces off the list, and returns them in order.
static Face *take_sorted(Face **list, unsigned count) {
    if (count == 1) {
        Face *face = *list;
        *list = face->next;
        face->next = NULL;
        return face;
    }
    Face *first = take_sorted(list, count / 2);
    return merge(first, take_sorted(list, count - count / 2));
}

Face *sort_faces(Face *faces, int count) {
    return count > 0 ? take_sorted(&faces, count) : NULL;
}
