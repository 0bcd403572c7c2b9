// From an EBS file and its EBO file to a model.
#pragma once

#include "scene/model.h"
#include "scene/placement.h"
#include "scene/trailer.h"

typedef struct {
    Model model;
    bool has_background;
    Rgb background;
    bool has_camera;
    Camera camera;
    // Brings the camera into the model's space.
    Fit fit;
} Scene;

// Takes the whole heap. Fails the attempt if the scene is damaged or too large. Being thorough
// takes many times as long, and leaves fewer faces in the wrong order.
void load_scene(const char *ebs_path, const char *ebo_path, bool is_thorough, Scene *scene);
