// Choosing the sixteen pens for a scene, and a dither of two of them for each colour in each light.
#pragma once

#include "scene/model.h"
#include "system/video.h"

// Sets the colours' shades. Pen 0 is the background, and pen 1 stands out from it. If `background`
// is NULL, a grey is taken that sets the model off.
void choose_pens(Colour *colours, const Rgb *background, uint16_t pens[PENS]);
// Sets the colours' shades for a monochrome monitor.
void choose_greys(Colour *colours);
