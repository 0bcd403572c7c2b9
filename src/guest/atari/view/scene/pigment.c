#include "scene/pigment.h"

#include "system/bytes.h"

// Offsets in a texture.
enum { PIGMENT = 38, ROLE = 293 };
enum { IS_DEFAULT = 1 };

// Offsets in a pigment, and their flags.
enum { PATTERN = 2, MODIFIERS = 3, SOURCE = 4, EXTRAS = 6 };
enum { GRADIENT = 0x01, HAS_MAP = 0x80 };
enum { IS_CHECKER = 0x02, IS_HEXAGON = 0x04, IS_PLAIN = 0x08 };
enum { MANDEL_OR_RADIAL = 0x06 };
enum { PLAIN = 52, MAP_FROM = 58, MAP_TO = 94, MAP_STARTS = 130, MAP_ENDS = 136 };
enum { CHECKER = 142, HEXAGON = 154 };
enum { MAP_SPANS = 6, COLOUR_SIZE = 6 };

// Offsets in the atmosphere.
enum { AIR_FLAGS = 0, BACKGROUND = 10 };
enum { HAS_BACKGROUND = 0x02 };

static const Rgb UNKNOWN = {204, 204, 204};

typedef struct {
    int red, green, blue, count;
} Sum;

// `start` is where the part begins on the colour wheel, in twelfths.
static uint8_t part_of(const uint8_t hls[3], int start) {
    int hue = hls[0];
    int lightness = hls[1];
    int reach = hls[2] * smaller(lightness, 255 - lightness) / 255;
    int twelfths = (start * 255 + hue * 12) % (12 * 255);
    int swing = clamp(smaller(twelfths - 3 * 255, 9 * 255 - twelfths), -255, 255);
    return lightness - reach * swing / 255;
}

// A number in the user's include file, then hue, lightness and saturation.
static Rgb colour_at(const uint8_t *bytes) {
    const uint8_t *hls = bytes + 2;
    bool is_blank = (hls[0] | hls[1] | hls[2]) == 0;
    if (is_blank && (int16_t)word_at(bytes) > 0) {
        return UNKNOWN;
    }
    return (Rgb){part_of(hls, 0), part_of(hls, 8), part_of(hls, 4)};
}

static void add_colours(Sum *sum, const uint8_t *bytes, int count) {
    for (int n = 0; n < count; n++) {
        Rgb rgb = colour_at(bytes + n * COLOUR_SIZE);
        sum->red += rgb.red;
        sum->green += rgb.green;
        sum->blue += rgb.blue;
        sum->count++;
    }
}

static void add_colour_map(Sum *sum, const uint8_t *pigment) {
    bool has_pattern =
        pigment[PATTERN] || pigment[MODIFIERS] & GRADIENT || pigment[EXTRAS] & MANDEL_OR_RADIAL;
    if (!has_pattern || !(pigment[MODIFIERS] & HAS_MAP)) {
        return;
    }
    for (int span = 0; span < MAP_SPANS; span++) {
        if (pigment[MAP_STARTS + span] < pigment[MAP_ENDS + span]) {
            add_colours(sum, pigment + MAP_FROM + span * COLOUR_SIZE, 1);
            add_colours(sum, pigment + MAP_TO + span * COLOUR_SIZE, 1);
        }
    }
}

static void add_pigment(Sum *sum, const uint8_t *pigment) {
    if (pigment[SOURCE] & IS_CHECKER) {
        add_colours(sum, pigment + CHECKER, 2);
    } else if (pigment[SOURCE] & IS_HEXAGON) {
        add_colours(sum, pigment + HEXAGON, 3);
    } else {
        add_colour_map(sum, pigment);
        if (sum->count == 0 && pigment[SOURCE] & IS_PLAIN) {
            add_colours(sum, pigment + PLAIN, 1);
        }
    }
}

Rgb colour_of_object(const Ebs *ebs, const uint8_t *object) {
    Sum sum = {0, 0, 0, 0};
    add_pigment(&sum, object + OBJECT_TEXTURE + PIGMENT);
    if (sum.count == 0 && ebs->has_trailer && ebs->trailer.default_texture[ROLE] & IS_DEFAULT) {
        add_pigment(&sum, ebs->trailer.default_texture + PIGMENT);
    }
    if (sum.count == 0) {
        return UNKNOWN;
    }
    return (Rgb){sum.red / sum.count, sum.green / sum.count, sum.blue / sum.count};
}

bool read_background(const Ebs *ebs, Rgb *rgb) {
    if (ebs->has_trailer && ebs->trailer.atmosphere[AIR_FLAGS] & HAS_BACKGROUND) {
        *rgb = colour_at(ebs->trailer.atmosphere + BACKGROUND);
        return true;
    }
    return false;
}
