// From an EBS file and its EBO file to a model.
#pragma once

#include "scene/model.h"
#include "scene/placement.h"
#include "scene/trailer.h"

typedef struct {
    Model model;
    Rgb background;
    bool has_camera;
    Camera camera;
    // Brings the camera into the model's space.
    Fit fit;
} Scene;

// Takes the whole heap. Fails the attempt if the scene is damaged or too large.
void load_scene(const char *ebs_path, const char *ebo_path, Scene *scene);
