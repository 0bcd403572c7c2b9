// Drawing the model on the screen.
#pragma once

#include "picture/view.h"

// Filled and shaded, from back to front. The light comes from above the eye's left shoulder.
void draw_faces(const Model *model, const View *view);
// Every edge that the file has.
void draw_edges(const Model *model, const View *view);
