// From an object's own space to the scene's, and from there to the model's 16 bits.
#pragma once

#include "maths/fixed.h"

#include <stdbool.h>

typedef struct {
    float matrix[3][3];
    float position[3];
} Placement;

typedef struct {
    bool has_points;
    float low[3], high[3];
} Bounds;

// A point of the scene is at (point - centre) * scale in the model.
typedef struct {
    float centre[3];
    float scale;
    // The scale is share * 2^exponent, and these are the centre's low words at 2^exponent.
    Fixed share;
    int16_t exponent, centre_words[3];
} Fit;

Angle angle_from_degrees(float degrees);

// False if the object's numbers are not finite.
bool read_placement(const uint8_t *object, Placement *placement);
void place(const Placement *placement, const float own[3], float placed[3]);

void widen(Bounds *bounds, const float point[3]);
// False if the bounds have no size.
bool fit_bounds(const Bounds *bounds, Fit *fit);
// Points far outside the bounds stop at the ends of 32 bits.
LongVector fitted(const Fit *fit, const float point[3]);
// The same for a point within the bounds, in a sixth of the time.
Vector in_model(const Fit *fit, const float point[3]);
