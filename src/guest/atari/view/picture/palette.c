#include "picture/palette.h"

#include "system/bytes.h"
#include "system/heap.h"

enum { BLACK = 0x000, WHITE = 0xfff };
// Light is in 256ths. With these two, no side of a black model is lost in the dark.
enum { DIMMEST_LIGHT = 96, DARKEST_COLOUR = 72 };
// Faces that nearly face the light get all of it, and so a plain pen.
enum { FULL_LEVEL = 13 };

// A colour as its brightness, red against green, and yellow against blue. Distances between tones
// weigh hue more than those between red, green and blue do.
typedef Vector Tone;

// A pen that a colour would like.
typedef struct {
    uint16_t pen;
    Tone tone;
    uint16_t weight;
    // From the nearest pen that has been chosen.
    uint32_t distance;
} Wish;

// The lights in which a colour asks for a pen. Its full strength matters most, since the rest can
// be mixed from that and black.
static const struct {
    uint16_t light, weight;
} WISHED[] = {{256, 24}, {156, 4}, {190, 3}, {124, 2}, {222, 2}, {DIMMEST_LIGHT, 1}};
// A minor colour gets only the first wishes, and one shade for several levels of light. A textured
// model has dozens of them, which would take most of the time to load.
enum { MINOR_WISHES = 2, MINOR_LEVELS = 4 };

typedef struct {
    uint16_t *pens;
    Tone tones[PENS];
    int count;
} Palette;

static inline Tone tone_of(Rgb rgb) {
    return (Tone){
        (int16_t)(5 * rgb.red + 9 * rgb.green + 2 * rgb.blue) >> 4,
        rgb.red - rgb.green,
        ((rgb.red + rgb.green) >> 1) - rgb.blue,
    };
}

static Tone tone_of_pen(uint16_t pen) {
    // An ST gets from 0 to full in 7 steps of two, and the others in 15 of one.
    int16_t step = has_fine_pens() ? 17 : 18;
    pen &= has_fine_pens() ? 0xfff : 0xeee;
    return tone_of(
        (Rgb){product(pen >> 8, step), product(pen >> 4 & 15, step), product(pen & 15, step)});
}

static int16_t strength_of(Rgb rgb) {
    return larger(rgb.red, larger(rgb.green, rgb.blue));
}

static uint32_t area_of(const Colour *colours) {
    uint32_t area = 1;
    for (const Colour *colour = colours; colour; colour = colour->next) {
        area += colour->area;
    }
    return area;
}

static bool is_minor(const Colour *colour, uint32_t whole_area) {
    return colour->area < whole_area / 32;
}

static int16_t mean_strength(const Colour *colours) {
    uint32_t area = area_of(colours);
    int16_t mean = 0;
    for (const Colour *colour = colours; colour; colour = colour->next) {
        mean += times(strength_of(colour->rgb), share_of(colour->area, area));
    }
    return mean;
}

// A dark model would be shaded with the two or three darkest steps that the machine has. So it is
// given more light, as by a longer exposure, which leaves its brightest colours as they are.
static void expose(Colour *colours) {
    enum { WANTED = 160, DARKEST_MEAN = 96 };
    for (Colour *colour = colours; colour; colour = colour->next) {
        Rgb *rgb = &colour->rgb;
        int16_t lift = larger(0, DARKEST_COLOUR - strength_of(*rgb));
        *rgb = (Rgb){rgb->red + lift, rgb->green + lift, rgb->blue + lift};
    }
    int16_t mean = larger(mean_strength(colours), DARKEST_MEAN);
    if (mean >= WANTED) {
        return;
    }
    // In 256ths: the gain with which the curve below takes `mean` to WANTED.
    int16_t gain = quotient(product(WANTED * 4, 255 - mean) * 64, mean * (255 - WANTED));
    for (Colour *colour = colours; colour; colour = colour->next) {
        Rgb *rgb = &colour->rgb;
        int16_t divisor = 256 + quotient(product(strength_of(*rgb), gain - 256), 255);
        rgb->red = quotient(product(rgb->red, gain), divisor);
        rgb->green = quotient(product(rgb->green, gain), divisor);
        rgb->blue = quotient(product(rgb->blue, gain), divisor);
    }
}

static inline uint32_t distance(const Tone *a, const Tone *b) {
    Tone gap = {a->x - b->x, a->y - b->y, a->z - b->z};
    return dot(&gap, &gap);
}

static Rgb lit(Rgb rgb, int light) {
    return (Rgb){
        product(rgb.red, light) >> 8,
        product(rgb.green, light) >> 8,
        product(rgb.blue, light) >> 8,
    };
}

static int light_at(int level) {
    return DIMMEST_LIGHT + quotient((256 - DIMMEST_LIGHT) * smaller(level, FULL_LEVEL), FULL_LEVEL);
}

// Rounding each part on its own could change the hue, so all eight ways to round are tried.
static uint16_t nearest_pen(Rgb rgb, int forbidden) {
    static const uint16_t ROUNDINGS[] = {0x000, 0x001, 0x010, 0x011, 0x100, 0x101, 0x110, 0x111};
    int unused_bits = has_fine_pens() ? 0 : 1;
    int16_t step = has_fine_pens() ? 17 : 36;
    int16_t highest = (15 >> unused_bits) - 1;
    uint16_t below = smaller(quotient(rgb.red, step), highest) << 8 |
                     smaller(quotient(rgb.green, step), highest) << 4 |
                     smaller(quotient(rgb.blue, step), highest);
    Tone wanted = tone_of(rgb);
    uint16_t best = BLACK;
    uint32_t least = UINT32_MAX;
    for (int n = 0; n < COUNT(ROUNDINGS); n++) {
        uint16_t pen = (below + ROUNDINGS[n]) << unused_bits;
        Tone tone = tone_of_pen(pen);
        uint32_t error = distance(&tone, &wanted);
        if (pen != forbidden && error < least) {
            least = error;
            best = pen;
        }
    }
    return best;
}

// No wish is for the background's pen, so that every face stands out from it.
static Wish *make_wishes(const Colour *colours, uint16_t background, int *count) {
    uint32_t largest = 1;
    int room = 0;
    for (const Colour *colour = colours; colour; colour = colour->next) {
        largest = larger(largest, colour->area);
        room += COUNT(WISHED);
    }
    Wish *wishes = reserve(room * sizeof(Wish));
    Wish *wish = wishes;
    uint32_t area = area_of(colours);
    for (const Colour *colour = colours; colour; colour = colour->next) {
        // From 1 to 17: a large area counts for more, but a small one keeps its hue.
        int importance = 1 + square_root(share_of(colour->area, largest)) / 8;
        for (int n = 0; n < (is_minor(colour, area) ? MINOR_WISHES : COUNT(WISHED)); n++) {
            uint16_t pen = nearest_pen(lit(colour->rgb, WISHED[n].light), background);
            *wish++ = (Wish){pen, tone_of_pen(pen), importance * WISHED[n].weight, INT32_MAX};
        }
    }
    *count = wish - wishes;
    return wishes;
}

static void add_pen(Palette *palette, uint16_t pen, Wish *wishes, int wish_count) {
    Tone tone = tone_of_pen(pen);
    palette->pens[palette->count] = pen;
    palette->tones[palette->count++] = tone;
    for (Wish *wish = wishes; wish < wishes + wish_count; wish++) {
        wish->distance = smaller(wish->distance, distance(&wish->tone, &tone));
    }
}

// The wish that the pens so far serve worst, or NULL if all are granted.
static const Wish *most_urgent(const Wish *wishes, int wish_count) {
    const Wish *best = NULL;
    uint32_t most = 0;
    for (const Wish *wish = wishes; wish < wishes + wish_count; wish++) {
        uint32_t urgency = wide_product(wish->distance >> 4, wish->weight);
        if (urgency > most) {
            most = urgency;
            best = wish;
        }
    }
    return best;
}

// `quarters` of the pixels, which is at most 2, get the second pen.
static Shade dither(int first, int second, int quarters) {
    static const uint16_t MASKS[][2] = {{0, 0}, {0xaaaa, 0}, {0xaaaa, 0x5555}};
    const uint16_t *masks = MASKS[quarters];
    Shade shade;
    for (int plane = 0; plane < 4; plane++, first >>= 1, second >>= 1) {
        uint16_t plain = -(first & 1);
        uint16_t differs = -((first ^ second) & 1);
        shade.words[plane] = plain ^ (differs & masks[0]);
        shade.words[4 + plane] = plain ^ (differs & masks[1]);
    }
    return shade;
}

// The nearest pen, with as much of another as brings it nearer still.
static Shade mix(const Palette *palette, Tone wanted) {
    int first = 1;
    uint32_t least = UINT32_MAX;
    for (int pen = 1; pen < palette->count; pen++) {
        uint32_t error = distance(&palette->tones[pen], &wanted);
        if (error < least) {
            least = error;
            first = pen;
        }
    }
    const Tone *base = &palette->tones[first];
    Tone miss = difference(&wanted, base);
    int second = first;
    int best_quarters = 0;
    int32_t best_gain = 0;
    for (int pen = 1; pen < palette->count; pen++) {
        Tone step = difference(&palette->tones[pen], base);
        int32_t along = dot(&step, &miss);
        if (along <= 0) {
            continue;
        }
        // By how much the squared error falls, less a little for the grain of unlike pens.
        int32_t length = dot(&step, &step);
        const int32_t gains[] = {0, (along >> 1) - (length >> 4), along - (length >> 2)};
        for (int quarters = 1; quarters <= 2; quarters++) {
            int32_t gain = gains[quarters] - (length >> 6);
            if (gain > best_gain) {
                best_gain = gain;
                best_quarters = quarters;
                second = pen;
            }
        }
    }
    return dither(first, second, best_quarters);
}

// A shade that is too light or too dark matters less than one of another hue. So for this colour,
// each pen is taken to be twice as far from the line between black and the colour as it is.
static void choose_shades(Colour *colour, Palette palette, int levels_alike) {
    Tone full = tone_of(colour->rgb);
    Vector line = {ONE, 0, 0};
    normalise((LongVector){full.x, full.y, full.z}, &line);
    for (int pen = 1; pen < palette.count; pen++) {
        Tone *tone = &palette.tones[pen];
        int16_t along = whole(dot(tone, &line));
        tone->x += tone->x - times(along, line.x);
        tone->y += tone->y - times(along, line.y);
        tone->z += tone->z - times(along, line.z);
    }
    for (int level = 0; level < LIGHT_LEVELS;) {
        int middle = level + (levels_alike >> 1);
        Shade shade = mix(&palette, tone_of(lit(colour->rgb, light_at(middle))));
        for (int end = middle < FULL_LEVEL ? level + levels_alike : LIGHT_LEVELS; level < end;) {
            colour->shades[level++] = shade;
        }
    }
}

void choose_pens(Colour *colours, const Rgb *background, uint16_t pens[PENS]) {
    // A model that is nearly black stays darker than this, even with more light.
    enum { DARK = 144 };
    static const Rgb DARK_GREY = {36, 36, 36}, LIGHT_GREY = {216, 216, 216};
    expose(colours);
    if (!background) {
        background = mean_strength(colours) < DARK ? &LIGHT_GREY : &DARK_GREY;
    }
    Palette palette = {.pens = pens, .count = 1};
    pens[0] = nearest_pen(*background, -1);
    int wish_count;
    Wish *wishes = make_wishes(colours, pens[0], &wish_count);
    if (tone_of(*background).x < 128) {
        add_pen(&palette, WHITE, wishes, wish_count);
    }
    add_pen(&palette, BLACK, wishes, wish_count);
    while (palette.count < PENS) {
        const Wish *wish = most_urgent(wishes, wish_count);
        if (!wish) {
            break;
        }
        add_pen(&palette, wish->pen, wishes, wish_count);
    }
    uint32_t area = area_of(colours);
    for (Colour *colour = colours; colour; colour = colour->next) {
        choose_shades(colour, palette, is_minor(colour, area) ? MINOR_LEVELS : 1);
    }
}

// `white` of each 16 pixels stay white.
static Shade grey(int white) {
    static const uint8_t ORDER[4][4] = {
        {0, 8, 2, 10}, {12, 4, 14, 6}, {3, 11, 1, 9}, {15, 7, 13, 5}};
    Shade shade = {{0}};
    for (int row = 0; row < 4; row++) {
        for (int column = 0; column < 4; column++) {
            if (ORDER[row][column] >= white) {
                shade.words[row] |= 0x8888 >> column;
            }
        }
    }
    return shade;
}

void choose_greys(Colour *colours) {
    // The background is white, so the brightest face keeps some black.
    enum { MOST_WHITE = 14 };
    for (Colour *colour = colours; colour; colour = colour->next) {
        // Dark colours are lightened, to leave room for their shading.
        int brightness = 64 + tone_of(colour->rgb).x * 3 / 4;
        for (int level = 0; level < LIGHT_LEVELS; level++) {
            colour->shades[level] = grey((brightness * light_at(level) * MOST_WHITE + 32768) >> 16);
        }
    }
}
