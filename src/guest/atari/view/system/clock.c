#include "system/clock.h"

#include "system/options.h"
#include "system/tos.h"
#include "system/vectors.h"

// In start.s.
int32_t find_native_feature(const char *name);
int32_t call_native_feature(int32_t feature, int32_t argument);

uint32_t now;

void read_clock(void) {
    if (options.hurries_drawing) {
        // Hatari offers nothing finer than seconds, so `show` keeps the time in a file.
        read_start_of_file("VIEW.CLK", &now, sizeof now);
    } else {
        now = frames * FRAME;
    }
}

void hurry(bool is_on) {
    call_native_feature(find_native_feature("NF_FASTFORWARD"), is_on);
}
