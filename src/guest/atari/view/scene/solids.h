// Finding the faces whose backs need no drawing.
//
// Many models are open, or have faces that point inwards. So a face is taken to have one side only
// if its piece of the model is closed and has its faces pointing out.
#pragma once

#include "scene/model.h"

void mark_one_sided_faces(Point *points, Face *faces);
