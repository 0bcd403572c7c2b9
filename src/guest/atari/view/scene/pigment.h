// The colours of an EBS file, read as src/formats/eb_model/to_scene reads them.
#pragma once

#include "scene/ebs.h"
#include "scene/model.h"

// A pattern is shown as the mean of its colours.
Rgb colour_of_object(const Ebs *ebs, const uint8_t *object);
// False if the scene has no background.
bool read_background(const Ebs *ebs, Rgb *rgb);
