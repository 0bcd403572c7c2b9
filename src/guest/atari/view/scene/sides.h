// Finding the sides of faces that need no drawing.
//
// Many models are open, or have faces that point inwards. So a side is left out only if its piece
// of the model is closed, or if sceneferry has looked from all round and marked it as hidden.
// src/formats/eb_model/from_scene/sides.rs makes those marks.
#pragma once

#include "scene/ebo.h"
#include "scene/ebs.h"
#include "scene/model.h"

// Whether the triangles' spare slots hold marks that were made for the scene as it is now.
bool has_marks(const Ebs *ebs, const Ebo *ebo);
// Hides the backs of the closed pieces whose faces point out.
void hide_insides(Point *points, Face *faces);
// Takes out the faces that can never be seen, and returns how many are left.
int drop_hidden_faces(Face **faces);
