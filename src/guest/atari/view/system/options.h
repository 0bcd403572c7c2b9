// What VIEW.INF asks for, if there is such a file. docs/show.md lists its words.
#pragma once

#include <stdbool.h>

typedef struct {
    // Each scene gives way to the next after one turn.
    bool cycles;
    // The machine is Hatari's, which can be asked to run as fast as the host can.
    bool hurries_loading, hurries_drawing;
    // One turn of the scene goes to VIEW.REC, and the viewer ends.
    bool records;
} Options;

extern Options options;

void read_options(void);
