// What follows the objects of an EBS file: the camera, the default texture, lights and background.
// Its forms are those of src/formats/eb_model/form.rs.
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum { TRAILER_FORMS = 6 };

typedef struct {
    float position[3], target[3];
    // In degrees.
    float roll;
    // 400 has a focal length of the picture's height.
    int16_t lens;
} Camera;

typedef struct {
    Camera camera;
    const uint8_t *default_texture, *atmosphere;
    // How far it looks like what a modeller would save. Only for comparing readings of one file.
    int weight;
} Trailer;

int trailer_size(int form);
// False if the bytes make no sense in this form.
bool read_trailer(const uint8_t *bytes, int form, Trailer *trailer);
