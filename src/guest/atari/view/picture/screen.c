#include "picture/screen.h"

#include "maths/fixed.h"
#include "picture/raster.h"
#include "system/vectors.h"

enum { SCREENS = 3, ALIGNMENT = 256 };
// The next vertical blank gives the shifter an address, which an ST takes up at the one after.
enum { FRAMES_TO_APPEAR = 2 };

Screen screen;
static Screen screens[SCREENS];
static int current;
static uint32_t last_shown;

uint8_t *place_screens(Mode mode, uint8_t *memory) {
    static const Screen SHAPES[] = {
        [ST_LOW] = {.width = 320, .height = 200, .row_size = 160},
        [ST_HIGH] = {.width = 640, .height = 400, .row_size = 80, .is_monochrome = true},
        [TT_HIGH] = {.width = 1280, .height = 960, .row_size = 160, .is_monochrome = true},
    };
    memory += -(uint32_t)memory % ALIGNMENT;
    for (int n = 0; n < SCREENS; n++) {
        screens[n] = SHAPES[mode];
        screens[n].pixels = memory;
        screens[n].is_drawn_on = true;
        memory += product(screens[n].height, screens[n].row_size);
    }
    screen = screens[current];
    prepare_filling();
    return memory;
}

void start_picture(void) {
    if (screen.is_drawn_on) {
        int32_t size = product(screen.height, screen.row_size);
        clear_backwards(screen.pixels + size, size);
    }
    screen.is_drawn_on = false;
}

void show_picture(void) {
    // Until the last picture has appeared, the monitor still shows the screen that is next in turn.
    while (frames - last_shown < FRAMES_TO_APPEAR) {
        wait_for_frames(1);
    }
    finished_picture = screen.pixels;
    last_shown = frames;
    screens[current] = screen;
    current = current + 1 < SCREENS ? current + 1 : 0;
    screen = screens[current];
}

void wait_until_shown(void) {
    wait_for_frames(FRAMES_TO_APPEAR + 2);
}
