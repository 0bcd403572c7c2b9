// Where the model is seen from.
#pragma once

#include "scene/load.h"

typedef struct {
    // The eye turns to the right by `yaw`, looks down by `pitch`, and leans left by `roll`.
    Angle yaw, pitch, roll;
    // The model's centre: to the right of the eye, above it, and ahead of it.
    LongVector centre;
    // In subpixels.
    int32_t focal_length;
} View;

// The eye's directions, in the model's space.
typedef struct {
    Vector right, up, ahead;
} Axes;

Axes axes_of(const View *view);

// The view of the scene's camera. False if it has none that could see the model.
bool camera_view(const Scene *scene, View *view);
// The view in which the model stays on the screen for a whole turn, and is as large as that allows.
View framing_view(const Model *model, Angle yaw, Angle pitch);
// Moves the eye back, if that is needed to have the whole model on the screen.
void take_in(const Model *model, View *view);
// On the way from one view to another with the same yaw and pitch.
View view_between(const View *from, const View *to, Fixed share);
