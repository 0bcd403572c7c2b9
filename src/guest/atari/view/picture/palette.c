#include "picture/palette.h"

#include "system/bytes.h"
#include "system/heap.h"

// An ST has eight steps of red, green and blue.
enum { STEP = 36, LAST_STEP = 7 };
enum { BLACK = 0x000, WHITE = 0x777 };
// Light is in 256ths. With these two, no side of a black model is lost in the dark.
enum { DIMMEST_LIGHT = 84, DARKEST_COLOUR = 56 };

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
} WISHED[] = {{256, 40}, {220, 1}, {185, 2}, {150, 3}, {115, 2}, {DIMMEST_LIGHT, 1}};

typedef struct {
    uint16_t *pens;
    Tone tones[PENS];
    int count;
} Palette;

static Tone tone_of(Rgb rgb) {
    return (Tone){
        (5 * rgb.red + 9 * rgb.green + 2 * rgb.blue) / 16,
        rgb.red - rgb.green,
        (rgb.red + rgb.green) / 2 - rgb.blue,
    };
}

static Tone tone_of_pen(uint16_t pen) {
    return tone_of((Rgb){(pen >> 8) * STEP, (pen >> 4 & 7) * STEP, (pen & 7) * STEP});
}

static inline uint32_t distance(const Tone *a, const Tone *b) {
    Tone gap = {a->x - b->x, a->y - b->y, a->z - b->z};
    return dot(&gap, &gap);
}

static Rgb lit(Rgb rgb, int light) {
    int lift = larger(0, DARKEST_COLOUR - larger(rgb.red, larger(rgb.green, rgb.blue)));
    return (Rgb){
        product(rgb.red + lift, light) >> 8,
        product(rgb.green + lift, light) >> 8,
        product(rgb.blue + lift, light) >> 8,
    };
}

static int light_at(int level) {
    // Faces that nearly face the light get all of it, and so a plain pen.
    enum { FULL_LEVEL = 13 };
    return DIMMEST_LIGHT + (256 - DIMMEST_LIGHT) * smaller(level, FULL_LEVEL) / FULL_LEVEL;
}

// Rounding each part on its own could change the hue, so all eight ways to round are tried.
static uint16_t nearest_pen(Rgb rgb, int forbidden) {
    static const uint16_t ROUNDINGS[] = {0x000, 0x001, 0x010, 0x011, 0x100, 0x101, 0x110, 0x111};
    uint16_t below = smaller(rgb.red / STEP, LAST_STEP - 1) << 8 |
                     smaller(rgb.green / STEP, LAST_STEP - 1) << 4 |
                     smaller(rgb.blue / STEP, LAST_STEP - 1);
    Tone wanted = tone_of(rgb);
    uint16_t best = below;
    uint32_t least = UINT32_MAX;
    for (int n = 0; n < COUNT(ROUNDINGS); n++) {
        uint16_t pen = below + ROUNDINGS[n];
        Tone tone = tone_of_pen(pen);
        if (pen != forbidden && distance(&tone, &wanted) < least) {
            least = distance(&tone, &wanted);
            best = pen;
        }
    }
    return best;
}

// No wish is for the background's pen, so that every face stands out from it.
static Wish *make_wishes(const Colour *colours, uint16_t background, int *count) {
    uint32_t largest = 1;
    *count = 0;
    for (const Colour *colour = colours; colour; colour = colour->next) {
        largest = larger(largest, colour->area);
        *count += COUNT(WISHED);
    }
    Wish *wishes = reserve(*count * sizeof(Wish));
    Wish *wish = wishes;
    for (const Colour *colour = colours; colour; colour = colour->next) {
        // From 1 to 5: a large area counts for more, but a small one keeps its hue.
        int importance = 1 + square_root(share_of(colour->area, largest)) / 32;
        for (int n = 0; n < COUNT(WISHED); n++) {
            uint16_t pen = nearest_pen(lit(colour->rgb, WISHED[n].light), background);
            *wish++ = (Wish){pen, tone_of_pen(pen), importance * WISHED[n].weight, UINT32_MAX};
        }
    }
    return wishes;
}

static void add_pen(Palette *palette, uint16_t pen, Wish *wishes, int wish_count) {
    Tone tone = tone_of_pen(pen);
    palette->pens[palette->count] = pen;
    palette->tones[palette->count++] = tone;
    for (Wish *wish = wishes; wish < wishes + wish_count; wish++) {
        if (distance(&wish->tone, &tone) < wish->distance) {
            wish->distance = distance(&wish->tone, &tone);
        }
    }
}

// The wish that the pens so far serve worst, or NULL if all are granted.
static const Wish *most_urgent(const Wish *wishes, int wish_count) {
    const Wish *best = NULL;
    uint32_t most = 0;
    for (const Wish *wish = wishes; wish < wishes + wish_count; wish++) {
        uint32_t urgency = wish->distance * wish->weight;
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
    Shade shade;
    for (int row = 0; row < 2; row++) {
        uint16_t mask = MASKS[quarters][row];
        for (int plane = 0; plane < 4; plane++) {
            shade.words[4 * row + plane] =
                (first >> plane & 1 ? ~mask : 0) | (second >> plane & 1 ? mask : 0);
        }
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
        const int32_t gains[] = {0, along / 2 - length / 16, along - length / 4};
        for (int quarters = 1; quarters <= 2; quarters++) {
            int32_t gain = gains[quarters] - length / 64;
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
static void choose_shades(Colour *colour, Palette palette) {
    Tone full = tone_of(lit(colour->rgb, 256));
    Vector line = {ONE, 0, 0};
    normalise((LongVector){full.x, full.y, full.z}, &line);
    for (int pen = 1; pen < palette.count; pen++) {
        Tone *tone = &palette.tones[pen];
        int16_t along = whole(dot(tone, &line));
        tone->x += tone->x - times(along, line.x);
        tone->y += tone->y - times(along, line.y);
        tone->z += tone->z - times(along, line.z);
    }
    for (int level = 0; level < LIGHT_LEVELS; level++) {
        colour->shades[level] = mix(&palette, tone_of(lit(colour->rgb, light_at(level))));
    }
}

void choose_pens(Colour *colours, Rgb background, uint16_t pens[PENS]) {
    Palette palette = {.pens = pens, .count = 1};
    pens[0] = nearest_pen(background, -1);
    int wish_count;
    Wish *wishes = make_wishes(colours, pens[0], &wish_count);
    if (tone_of(background).x < 128) {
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
    for (Colour *colour = colours; colour; colour = colour->next) {
        choose_shades(colour, palette);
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
