#include "picture/plane.h"

#include "picture/screen.h"

// In fill.s.
extern int16_t left_ends[MOST_ROWS], right_ends[MOST_ROWS];

void draw_line(int16_t x, int16_t y, int16_t to_x, int16_t to_y) {
    if (to_x < x) {
        draw_line(to_x, to_y, x, y);
        return;
    }
    screen.is_drawn_on = true;
    // In colour, the words of the other three planes lie between those of this one.
    int16_t across = screen.is_monochrome ? 2 : 8;
    int16_t down = to_y < y ? -screen.row_size : screen.row_size;
    uint8_t *word = screen.pixels + product(y, screen.row_size) + product(x >> 4, across);
    uint16_t bit = 0x8000 >> (x & 15);

    int16_t width = to_x - x;
    int16_t height = magnitude(to_y - y);
    int16_t length = larger(width, height);
    int16_t until_across = length >> 1;
    int16_t until_down = until_across;
    for (int16_t left = length; left >= 0; left--) {
        *(uint16_t *)word |= bit;
        until_across -= width;
        if (until_across < 0) {
            until_across += length;
            bit >>= 1;
            if (bit == 0) {
                bit = 0x8000;
                word += across;
            }
        }
        until_down -= height;
        if (until_down < 0) {
            until_down += length;
            word += down;
        }
    }
}

static inline void paint(uint16_t *word, uint16_t pattern, uint16_t mask) {
    *word ^= (*word ^ pattern) & mask;
}

void fill_monochrome_rows(int top, int bottom, const Shade *shade) {
    uint8_t *row = screen.pixels + product(top, screen.row_size);
    for (int y = top; y < bottom; y++, row += screen.row_size) {
        int16_t first = left_ends[y] < 0 ? 0 : left_ends[y] >> SUBPIXEL_BITS;
        int16_t last = (right_ends[y] >> SUBPIXEL_BITS) - 1;
        if (last < first) {
            continue;
        }
        uint16_t pattern = shade->words[y & 3];
        uint16_t *word = (uint16_t *)row + (first >> 4);
        const uint16_t *last_word = (uint16_t *)row + (last >> 4);
        uint16_t mask = 0xffff >> (first & 15);
        if (word < last_word) {
            paint(word++, pattern, mask);
            while (word < last_word) {
                *word++ = pattern;
            }
            mask = 0xffff;
        }
        paint(word, pattern, mask & ~(0x7fff >> (last & 15)));
    }
}
