#include "picture/draw.h"

#include "picture/clip.h"
#include "picture/plane.h"
#include "picture/raster.h"
#include "picture/screen.h"
#include "scene/points.h"

// Towards the light: to the right, up and ahead. Its length spreads the faces that it reaches, and
// those that it nearly does, over the levels of light.
static const LongVector LIGHT = {-4900, 8300, -8400};

Projection projection;
Sight sight;

// From the eye's axes to the model's.
static LongVector on_model_axes(const Axes *axes, const LongVector *vector) {
    const Vector *right = &axes->right;
    const Vector *up = &axes->up;
    const Vector *ahead = &axes->ahead;
    int32_t x = vector->x;
    int32_t y = vector->y;
    int32_t z = vector->z;
    return (LongVector){
        long_times(x, right->x) + long_times(y, up->x) + long_times(z, ahead->x),
        long_times(x, right->y) + long_times(y, up->y) + long_times(z, ahead->y),
        long_times(x, right->z) + long_times(y, up->z) + long_times(z, ahead->z),
    };
}

static void set_sight(const Model *model, const View *view, const Axes *axes) {
    LongVector centre = on_model_axes(axes, &view->centre);
    int shift = 0;
    while ((magnitude(centre.x) | magnitude(centre.y) | magnitude(centre.z)) >> shift > INT16_MAX) {
        shift++;
    }
    sight.shift = shift;
    sight.eye = (Vector){-centre.x >> shift, -centre.y >> shift, -centre.z >> shift};
    // A lens like the framing view's takes in 17 degrees more at the bottom of the screen.
    bool is_usual = -centre.y > model->extent.y && view->pitch > 0 && view->pitch <= DEGREES(30) &&
                    view->focal_length * 3 >= screen.height * SUBPIXELS * 5;
    sight.hidden_back = is_usual ? BACK_USUALLY_HIDDEN : BACK_HIDDEN;
    if (is_inside(model, &centre)) {
        sight.hidden_back = 0;
    }
    sight.hidden_front = sight.hidden_back << 1;
    sight.ahead = axes->ahead;
    LongVector light = on_model_axes(axes, &LIGHT);
    sight.light = (Vector){light.x, light.y, light.z};
}

// The row for one of the screen's axes, on which the eye looks at the middle of `pixels`.
static Row screen_row(const Vector *direction, int32_t centre, int16_t zoom, int pixels) {
    // With just under half a pixel added, dropping the subpixels gives the first pixel whose
    // middle is past the point.
    int16_t middle = pixels * SUBPIXELS / 2 + SUBPIXELS / 2 - 1;
    const Row *w = &projection.w;
    return (Row){
        {
            (product(direction->x, zoom) + (product(w->factors.x, middle) >> 2) + ONE / 2) >>
                FIXED_BITS,
            (product(direction->y, zoom) + (product(w->factors.y, middle) >> 2) + ONE / 2) >>
                FIXED_BITS,
            (product(direction->z, zoom) + (product(w->factors.z, middle) >> 2) + ONE / 2) >>
                FIXED_BITS,
        },
        centre * zoom + long_times(w->constant >> 2, middle),
    };
}

static Row quick(Row row) {
    row.constant -= product(row.factors.x, row.factors.y);
    return row;
}

static void set_projection(const View *view, const Axes *axes) {
    // Depths and the focal length are divided by the same power of two, until both fit a word.
    int shift = 2;
    while ((magnitude(view->centre.z) + RADIUS) >> shift > INT16_MAX ||
           view->focal_length >> shift > ONE) {
        shift++;
    }
    const Vector *ahead = &axes->ahead;
    int down = shift - 2;
    projection.w = (Row){
        {ahead->x >> down, ahead->y >> down, ahead->z >> down},
        view->centre.z * (ONE >> down),
    };
    int16_t zoom = view->focal_length >> shift;
    projection.x = screen_row(&axes->right, view->centre.x, zoom, screen.width);
    projection.y = screen_row(&axes->up, view->centre.y, -zoom, screen.height);
    projection.quick_rows[0] = quick(projection.w);
    projection.quick_rows[1] = quick(projection.x);
    projection.quick_rows[2] = quick(projection.y);
    projection.right = (screen.width + 1) * SUBPIXELS - 1;
    projection.bottom = (screen.height + 1) * SUBPIXELS - 1;
    projection.stamp = new_stamp();
}

void draw_faces(const Model *model, const View *view) {
    Axes axes = axes_of(view);
    set_projection(view, &axes);
    set_sight(model, view, &axes);
    draw_tree(model->tree);
}

static int16_t pixel(int16_t subpixels, int16_t size) {
    return smaller(subpixels >> SUBPIXEL_BITS, size - 1);
}

static void draw_edge(Point *from, Point *to) {
    Point *const ends[] = {from, to};
    Point *const *corners = ends;
    int count = 2;
    if (!project_corners(corners, count)) {
        // As a polygon, the edge runs there and back, so a cut end comes out twice.
        corners = clip_polygon(corners, &count);
    }
    for (int n = 1; n < count; n++) {
        const Point *a = corners[n - 1];
        const Point *b = corners[n];
        draw_line(pixel(a->x, screen.width), pixel(a->y, screen.height), pixel(b->x, screen.width),
                  pixel(b->y, screen.height));
    }
}

void draw_edges(const Model *model, const View *view) {
    Axes axes = axes_of(view);
    set_projection(view, &axes);
    for (Point *point = model->points; point; point = point->next) {
        for (const Edge *edge = point->edges; edge; edge = edge->next) {
            draw_edge(point, edge->to);
        }
    }
}
