#include "scene/solids.h"

static Point *leader_of(Point *point) {
    while (point->leader != point) {
        // Skipping every other step keeps the ways short.
        point->leader = point->leader->leader;
        point = point->leader;
    }
    return point;
}

void mark_one_sided_faces(Point *points, Face *faces) {
    for (Point *point = points; point; point = point->next) {
        for (const Edge *edge = point->edges; edge; edge = edge->next) {
            Point *ours = leader_of(point);
            Point *theirs = leader_of(edge->to);
            theirs->leader = ours;
            ours->has_rim |= theirs->has_rim || edge->balance != 0;
        }
    }
    // Each face is the base of a pyramid with its tip at the leader. Only the sum's sign matters.
    for (const Face *face = faces; face; face = face->next) {
        Point *leader = leader_of(face->corners[0]);
        int16_t height = whole(face->offset - dot(&face->normal, &leader->at));
        leader->volume += long_times(face->key * 16, height);
    }
    for (Face *face = faces; face; face = face->next) {
        const Point *leader = leader_of(face->corners[0]);
        face->is_one_sided = !leader->has_rim && leader->volume > 0;
    }
}
