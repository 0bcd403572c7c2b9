#include "scene/sides.h"

typedef struct {
    uint16_t bytes, sums;
} Checksum;

static void add_bytes(Checksum *checksum, const uint8_t *next, const uint8_t *end) {
    Checksum sum = *checksum;
    while (next != end) {
        sum.bytes += *next++;
        sum.sums += sum.bytes;
    }
    *checksum = sum;
}

bool has_marks(const Ebs *ebs, const Ebo *ebo) {
    Reader comment = ebs->last_comment;
    if (!take_text(&comment, "Sides marked ")) {
        return false;
    }
    Checksum checksum = {0, 0};
    const uint8_t *object = ebs->objects;
    for (int32_t n = 0; n < ebs->object_count; n++, object += OBJECT_SIZE) {
        add_bytes(&checksum, object, object + OBJECT_COLOUR);
        add_bytes(&checksum, object + OBJECT_FLAGS, object + OBJECT_TEXTURE);
    }
    add_bytes(&checksum, ebo->file.next, ebo->file.end);

    uint32_t number = (uint32_t)checksum.sums << 16 | checksum.bytes;
    for (int shift = 28; shift >= 0; shift -= 4) {
        const uint8_t *digit = take(&comment, 1);
        if (!digit || *digit != "0123456789ABCDEF"[number >> shift & 15]) {
            return false;
        }
    }
    return true;
}

static Point *leader_of(Point *point) {
    while (point->leader != point) {
        // Skipping every other step keeps the ways short.
        point->leader = point->leader->leader;
        point = point->leader;
    }
    return point;
}

void hide_insides(Point *points, Face *faces) {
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
        if (!leader->has_rim) {
            int16_t height = whole(face->offset - dot(&face->normal, &leader->at));
            leader->volume += long_times(face->area * 16, height);
        }
    }
    for (Face *face = faces; face; face = face->next) {
        const Point *leader = leader_of(face->corners[0]);
        // A mark knows better, since a closed surface may be folded through itself.
        if (leader->volume > 0 && (face->hidden == 0 || face->hidden & BACK_USUALLY_HIDDEN)) {
            face->hidden |= BACK_HIDDEN | BACK_USUALLY_HIDDEN;
        }
    }
}

int drop_hidden_faces(Face **faces) {
    int count = 0;
    while (*faces) {
        Face *face = *faces;
        if (face->hidden == ALL_HIDDEN) {
            *faces = face->next;
        } else {
            faces = &face->next;
            count++;
        }
    }
    return count;
}
