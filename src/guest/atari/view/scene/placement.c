#include "scene/placement.h"

#include "maths/float.h"
#include "scene/ebs.h"
#include "scene/file.h"
#include "scene/model.h"

Angle angle_from_degrees(float degrees) {
    return (int32_t)(degrees * (65536.f / 360) + (degrees < 0 ? -.5f : .5f));
}

static void turn_about(int axis, Angle angle, float matrix[3][3]) {
    if (angle == 0) {
        return;
    }
    float cos = cosine(angle) * (1.f / ONE);
    float sin = sine(angle) * (1.f / ONE);
    float *first = matrix[(axis + 1) % 3];
    float *second = matrix[(axis + 2) % 3];
    for (int column = 0; column < 3; column++) {
        float turned = cos * first[column] - sin * second[column];
        second[column] = sin * first[column] + cos * second[column];
        first[column] = turned;
    }
}

// An object is scaled, turned about X, Y and Z in that order, and moved.
bool read_placement(const uint8_t *object, Placement *placement) {
    float scale[3], degrees[3];
    if (!floats_at(object + OBJECT_POSITION, placement->position, 3) ||
        !floats_at(object + OBJECT_SCALE, scale, 3) ||
        !floats_at(object + OBJECT_ROTATION, degrees, 3)) {
        return false;
    }
    for (int row = 0; row < 3; row++) {
        for (int column = 0; column < 3; column++) {
            placement->matrix[row][column] = row == column ? scale[row] : 0;
        }
    }
    for (int axis = 0; axis < 3; axis++) {
        turn_about(axis, angle_from_degrees(degrees[axis]), placement->matrix);
    }
    return true;
}

// Most objects are neither turned nor moved, so most of the arithmetic can be skipped.
void place(const Placement *placement, const float own[3], float placed[3]) {
    for (int axis = 0; axis < 3; axis++) {
        float sum = placement->position[axis];
        for (int column = 0; column < 3; column++) {
            float factor = placement->matrix[axis][column];
            if (rank_of(factor) == 0) {
                continue;
            }
            float term = rank_of(factor) == rank_of(1) ? own[column] : factor * own[column];
            sum = rank_of(sum) == 0 ? term : sum + term;
        }
        placed[axis] = sum;
    }
}

void widen(Bounds *bounds, const float point[3]) {
    for (int axis = 0; axis < 3; axis++) {
        if (!bounds->has_points || rank_of(point[axis]) < rank_of(bounds->low[axis])) {
            bounds->low[axis] = point[axis];
        }
        if (!bounds->has_points || rank_of(point[axis]) > rank_of(bounds->high[axis])) {
            bounds->high[axis] = point[axis];
        }
    }
    bounds->has_points = true;
}

bool fit_bounds(const Bounds *bounds, Fit *fit) {
    float reach = 0;
    for (int axis = 0; bounds->has_points && axis < 3; axis++) {
        float centre = bounds->low[axis] * .5f + bounds->high[axis] * .5f;
        // Far from the origin, rounding can leave the centre nearer one side.
        const float sides[] = {bounds->high[axis] - centre, centre - bounds->low[axis]};
        for (int side = 0; side < 2; side++) {
            reach = sides[side] > reach ? sides[side] : reach;
        }
        fit->centre[axis] = centre;
    }
    if (reach == 0) {
        return false;
    }
    fit->scale = HALF_SIDE / reach;

    // A float's mantissa has 23 bits after its leading one.
    uint32_t bits = (FloatBits){fit->scale}.bits;
    fit->exponent = (int)(bits >> 23) - 126;
    fit->share = ONE / 2 + ((bits & 0x7fffff) >> 10);
    for (int axis = 0; axis < 3; axis++) {
        fit->centre_words[axis] = low_word_of(fit->centre[axis], fit->exponent);
    }
    return true;
}

LongVector fitted(const Fit *fit, const float point[3]) {
    return (LongVector){
        (point[0] - fit->centre[0]) * fit->scale,
        (point[1] - fit->centre[1]) * fit->scale,
        (point[2] - fit->centre[2]) * fit->scale,
    };
}

// The difference fits a word, so the bits above that need never be worked out.
static inline int16_t in_model_along(int axis, const Fit *fit, const float point[3]) {
    return times(low_word_of(point[axis], fit->exponent) - fit->centre_words[axis], fit->share);
}

Vector in_model(const Fit *fit, const float point[3]) {
    return (Vector){in_model_along(0, fit, point), in_model_along(1, fit, point),
                    in_model_along(2, fit, point)};
}
