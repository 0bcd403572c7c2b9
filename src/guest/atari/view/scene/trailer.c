#include "scene/trailer.h"

#include "maths/fixed.h"
#include "maths/float.h"
#include "scene/file.h"
#include "system/bytes.h"

enum { CAMERA_NUMBERS = 7, TEXTURE_SIZE = 294, LIGHTS = 10, ATMOSPHERE_SIZE = 16 };
enum { SHORTEST_LENS = 8, LONGEST_LENS = 16000 };
enum { LIGHT_RADIUS = 18, LIGHT_FALLOFF = 20, LIGHT_NAME = 24, LIGHT_SIZE = 44, LIGHT_ON = 0x10 };
enum { ODD_LIGHT = -4, MOST_ODD_LIGHTS = 2 };

typedef enum { SINGLE, DOUBLE, GFA } Precision;

typedef struct {
    Precision precision;
    // Bytes after the default texture, after each light, and at the end.
    uint8_t blob, light_extra, spare;
} Form;

// In order of preference.
static const Form FORMS[TRAILER_FORMS] = {
    {SINGLE, 0, 0, 28}, // padded
    {SINGLE, 0, 0, 0},  // as listed
    {SINGLE, 8, 0, 0},  // with blob words
    {DOUBLE, 0, 0, 0},  // double camera
    {GFA, 0, 0, 0},     // GFA camera
    {SINGLE, 8, 2, 0},  // wide lights
};

static int camera_size(const Form *form) {
    return CAMERA_NUMBERS * (form->precision == SINGLE ? 4 : 8) + 2;
}

// Past the last light is the atmosphere.
static int light_offset(const Form *form, int light) {
    return camera_size(form) + TEXTURE_SIZE + form->blob + light * (LIGHT_SIZE + form->light_extra);
}

int trailer_size(int form) {
    return light_offset(&FORMS[form], LIGHTS) + ATMOSPHERE_SIZE + FORMS[form].spare;
}

// Both kinds of 8-byte number have the exponent of an IEEE double.
static bool narrow(bool is_negative, int exponent, uint32_t mantissa, float *number) {
    enum { BIAS = 1023, LARGEST = BIAS + 127, SMALLEST = BIAS - 126 };
    // A number too small for a float must not turn into a harmless zero: it tells of a wrong form.
    *number =
        exponent == 0 ? 0 : make_float(is_negative, larger(exponent, SMALLEST) - BIAS, mantissa);
    return exponent <= LARGEST;
}

static bool double_at(const uint8_t *bytes, float *number) {
    uint32_t high = long_at(bytes);
    uint32_t mantissa = 1ul << 31 | high << 11 | long_at(bytes + 4) >> 21;
    return narrow(high >> 31, high >> 20 & 0x7ff, mantissa, number);
}

// 48 bits of mantissa, then an exponent that is negated, or has its top bit set, for a minus.
static bool gfa_float_at(const uint8_t *bytes, float *number) {
    uint32_t mantissa = long_at(bytes);
    int16_t word = word_at(bytes + 6);
    int exponent = word < -0x7ff ? word & 0x7fff : (int)magnitude(word);
    bool is_well_formed = exponent == 0 ? mantissa == 0 : mantissa >> 31;
    return is_well_formed && narrow(word < 0, exponent, mantissa, number);
}

static bool read_camera_number(const uint8_t *camera, Precision precision, int n, float *number) {
    switch (precision) {
    case DOUBLE:
        return double_at(camera + 8 * n, number);
    case GFA:
        return gfa_float_at(camera + 8 * n, number);
    default:
        return floats_at(camera + 4 * n, number, 1);
    }
}

static int camera_weight(const float numbers[CAMERA_NUMBERS]) {
    int everyday = 0;
    int strange = 0;
    for (int n = 0; n < CAMERA_NUMBERS; n++) {
        float size = __builtin_fabsf(numbers[n]);
        if (size >= 1e-6f && size < 1e7f) {
            everyday = 1;
        } else if (size != 0) {
            strange++;
        }
    }
    return everyday - strange;
}

static bool is_alphanumeric(uint8_t byte) {
    uint8_t letter = byte | ('a' - 'A');
    return (byte >= '0' && byte <= '9') || (letter >= 'a' && letter <= 'z');
}

static bool are_zeros(const uint8_t *bytes, const uint8_t *end) {
    while (bytes < end && *bytes == 0) {
        bytes++;
    }
    return bytes == end;
}

// Read at the wrong offset, a light loses the start of its name and gains junk after it.
static int light_weight(const uint8_t *light) {
    const uint8_t *name = light + LIGHT_NAME;
    const uint8_t *end = light + LIGHT_SIZE;
    if (light[0] >> 6 != 0) {
        return ODD_LIGHT;
    }
    int weight = light[0] & LIGHT_ON ? 1 : 0;
    const uint8_t *next = name;
    for (; next < end && *next != 0; next++) {
        if (*next < ' ') {
            return ODD_LIGHT;
        }
        weight += next < name + 2 && is_alphanumeric(*next);
    }
    weight -= !are_zeros(next, end);
    weight -= word_at(light + LIGHT_RADIUS) > 360 || word_at(light + LIGHT_FALLOFF) > 360;
    return weight;
}

bool read_trailer(const uint8_t *bytes, int form_number, Trailer *trailer) {
    const Form *form = &FORMS[form_number];
    int16_t lens = word_at(bytes + camera_size(form) - 2);
    if (lens < SHORTEST_LENS || lens > LONGEST_LENS) {
        return false;
    }
    float numbers[CAMERA_NUMBERS];
    for (int n = 0; n < CAMERA_NUMBERS; n++) {
        if (!read_camera_number(bytes, form->precision, n, &numbers[n])) {
            return false;
        }
    }
    *trailer = (Trailer){
        .camera = {{numbers[0], numbers[1], numbers[2]},
                   {numbers[3], numbers[4], numbers[5]},
                   numbers[6],
                   lens},
        .default_texture = bytes + camera_size(form),
        .atmosphere = bytes + light_offset(form, LIGHTS),
        .weight = camera_weight(numbers),
    };
    const uint8_t *spare = trailer->atmosphere + ATMOSPHERE_SIZE;
    trailer->weight -= !are_zeros(spare, spare + form->spare);

    int odd_lights = 0;
    for (int light = 0; light < LIGHTS; light++) {
        int weight = light_weight(bytes + light_offset(form, light));
        trailer->weight += weight;
        odd_lights += weight == ODD_LIGHT;
    }
    return odd_lights <= MOST_ODD_LIGHTS;
}
