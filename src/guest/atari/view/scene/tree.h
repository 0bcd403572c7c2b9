// A binary space partition, which gives the faces' order from back to front for any eye.
//
// Sorting by depth goes wrong where small faces stand on large ones, or where faces cross. A full
// partition is always right, but for a rounded model it takes minutes and doubles the faces. So the
// largest faces divide space first, and when a part has used up its allowance of work or of cuts,
// the small faces that are left in it are sorted by depth.
#pragma once

#include "scene/model.h"

Node *build_tree(Face *faces, int count, bool is_thorough);
