#include "scene/points.h"

#include "system/bytes.h"
#include "system/heap.h"

static Point *buckets[1024];
static Point *points;
static uint16_t last_stamp;

void start_points(void) {
    for (int n = 0; n < COUNT(buckets); n++) {
        buckets[n] = NULL;
    }
    points = NULL;
}

Point *point_at(Vector at) {
    static const Vector SCATTER = {12347, 7919, 15013};
    Point **bucket = &buckets[(uint32_t)dot(&at, &SCATTER) / 64 % COUNT(buckets)];
    for (Point *point = *bucket; point; point = point->next_in_bucket) {
        if (point->at.x == at.x && point->at.y == at.y && point->at.z == at.z) {
            return point;
        }
    }
    Point *point = reserve(sizeof *point);
    *point = (Point){.at = at, .next = points, .next_in_bucket = *bucket, .leader = point};
    point->xy = product(at.x, at.y);
    points = *bucket = point;
    return point;
}

Point *all_points(void) {
    return points;
}

void add_edge(Point *from, Point *to) {
    if (from == to) {
        return;
    }
    Point *lower = from < to ? from : to;
    Point *higher = from < to ? to : from;
    Edge *edge = lower->edges;
    while (edge && edge->to != higher) {
        edge = edge->next;
    }
    if (!edge) {
        edge = reserve(sizeof *edge);
        *edge = (Edge){higher, lower->edges, 0};
        lower->edges = edge;
    }
    edge->balance += from == lower ? 1 : -1;
}

uint16_t new_stamp(void) {
    if (last_stamp == UINT16_MAX) {
        for (Point *point = points; point; point = point->next) {
            point->stamp = 0;
        }
        last_stamp = 0;
    }
    return ++last_stamp;
}
