#include "picture/view.h"

#include "picture/screen.h"

// The lens whose focal length is the picture's height.
enum { NORMAL_LENS = 400 };
// A camera farther out than this would overflow the projection.
enum { FARTHEST = 512 * RADIUS };

// a * share_of_a + b * share_of_b
static Vector blend(const Vector *a, Fixed share_of_a, const Vector *b, Fixed share_of_b) {
    return (Vector){
        times(a->x, share_of_a) + times(b->x, share_of_b),
        times(a->y, share_of_a) + times(b->y, share_of_b),
        times(a->z, share_of_a) + times(b->z, share_of_b),
    };
}

Axes axes_of(const View *view) {
    Fixed sin_yaw = sine(view->yaw);
    Fixed cos_yaw = cosine(view->yaw);
    Fixed sin_pitch = sine(view->pitch);
    Fixed cos_pitch = cosine(view->pitch);
    Vector right = {cos_yaw, 0, -sin_yaw};
    Vector up = {times(sin_yaw, sin_pitch), cos_pitch, times(cos_yaw, sin_pitch)};
    Vector ahead = {times(sin_yaw, cos_pitch), -sin_pitch, times(cos_yaw, cos_pitch)};
    if (view->roll == 0) {
        return (Axes){right, up, ahead};
    }
    Fixed sin_roll = sine(view->roll);
    Fixed cos_roll = cosine(view->roll);
    return (Axes){
        blend(&right, cos_roll, &up, sin_roll),
        blend(&right, -sin_roll, &up, cos_roll),
        ahead,
    };
}

// False if the camera looks in no direction.
static bool aim(const Camera *camera, View *view) {
    float way[3];
    float longest = 0;
    for (int axis = 0; axis < 3; axis++) {
        way[axis] = camera->target[axis] - camera->position[axis];
        if (__builtin_fabsf(way[axis]) > longest) {
            longest = __builtin_fabsf(way[axis]);
        }
    }
    if (longest == 0) {
        return false;
    }
    int32_t x = way[0] / longest * ONE;
    int32_t y = way[1] / longest * ONE;
    int32_t z = way[2] / longest * ONE;
    view->yaw = angle_of(x, z);
    view->pitch = angle_of(-y, square_root(x * x + z * z));
    view->roll = angle_from_degrees(camera->roll);
    return true;
}

static int32_t along(const LongVector *vector, const Vector *direction) {
    return long_times(vector->x, direction->x) + long_times(vector->y, direction->y) +
           long_times(vector->z, direction->z);
}

// Whether any of the sphere round the model may be within `pixels` of the middle of the screen.
static bool is_within(const View *view, int32_t aside, int pixels) {
    float gap = (int32_t)magnitude(aside) - RADIUS;
    float depth = view->centre.z + RADIUS;
    return depth > 0 && gap * view->focal_length < depth * (pixels * SUBPIXELS);
}

static int32_t focal_length_of(int16_t lens) {
    return lens * screen.height * SUBPIXELS / NORMAL_LENS;
}

bool camera_view(const Scene *scene, View *view) {
    if (!scene->has_camera || !aim(&scene->camera, view)) {
        return false;
    }
    LongVector eye = fitted(&scene->fit, scene->camera.position);
    if ((magnitude(eye.x) | magnitude(eye.y) | magnitude(eye.z)) >= FARTHEST) {
        return false;
    }
    Axes axes = axes_of(view);
    view->centre =
        (LongVector){-along(&eye, &axes.right), -along(&eye, &axes.up), -along(&eye, &axes.ahead)};
    view->focal_length = focal_length_of(scene->camera.lens);
    return is_within(view, view->centre.x, screen.width / 2) &&
           is_within(view, view->centre.y, screen.height / 2);
}

View framing_view(const Model *model, Angle yaw, Angle pitch) {
    // The lens and the margin are those of `sceneferry render`.
    enum { LENS = 709, PERCENT_FILLED = 90 };
    const Fixed rise = ONE * NORMAL_LENS / (2 * LENS) * PERCENT_FILLED / 100;
    const Fixed spread = rise * screen.width / screen.height;
    // A circle fits between the sides if its centre is this many radii away.
    const int32_t radii = square_root(ONE * ONE + spread * spread) * 256 / spread;
    Fixed sin_pitch = sine(pitch);
    Fixed cos_pitch = cosine(pitch);

    // Each point runs round a circle. The top and the bottom of the view's pyramid are pushed in
    // until they touch one, and the eye is where they meet.
    int32_t high = INT32_MIN;
    int32_t low = INT32_MAX;
    int32_t distance = RADIUS;
    for (const Point *point = model->points; point; point = point->next) {
        const Vector *at = &point->at;
        int16_t radius = square_root(product(at->x, at->x) + product(at->z, at->z));
        for (int side = -1; side <= 1; side += 2) {
            int16_t away = side < 0 ? -radius : radius;
            int16_t up = times(at->y, cos_pitch) + times(away, sin_pitch);
            int16_t depth = times(away, cos_pitch) - times(at->y, sin_pitch);
            high = larger(high, up - times(depth, rise));
            low = smaller(low, up + times(depth, rise));
        }
        distance = larger(distance, (product(radius, radii) >> 8) + times(at->y, sin_pitch));
    }
    distance = larger(distance, (high - low) * (ONE / 2) / rise);
    return (View){yaw, pitch, 0, {0, -(high + low) / 2, distance}, focal_length_of(LENS)};
}

void take_in(const Model *model, View *view) {
    enum { MARGIN = 4 };
    Axes axes = axes_of(view);
    // For each unit aside, in 64ths: how far ahead a point must be.
    int32_t per_width = view->focal_length * 64 / ((screen.width / 2 - MARGIN) * SUBPIXELS);
    int32_t per_height = view->focal_length * 64 / ((screen.height / 2 - MARGIN) * SUBPIXELS);
    for (const Point *point = model->points; point; point = point->next) {
        int32_t x = magnitude(whole(dot(&point->at, &axes.right)) + view->centre.x);
        int32_t y = magnitude(whole(dot(&point->at, &axes.up)) + view->centre.y);
        int32_t needed = larger((x / 64 + 1) * per_width, (y / 64 + 1) * per_height);
        view->centre.z = larger(view->centre.z, needed - whole(dot(&point->at, &axes.ahead)));
    }
}

View view_between(const View *from, const View *to, Fixed share) {
    if (share == ONE) {
        return *to;
    }
    View view = *to;
    view.roll = between(from->roll, to->roll, share);
    view.centre.x = between(from->centre.x, to->centre.x, share);
    view.centre.y = between(from->centre.y, to->centre.y, share);
    view.centre.z = between(from->centre.z, to->centre.z, share);
    view.focal_length = between(from->focal_length, to->focal_length, share);
    return view;
}
