#include "system/options.h"

#include "system/tos.h"

Options options;

static bool has_word(const char *text, const char *word) {
    for (; *text; text++) {
        int length = 0;
        while (word[length] && (text[length] | ('a' - 'A')) == word[length]) {
            length++;
        }
        if (word[length] == 0) {
            return true;
        }
    }
    return false;
}

void read_options(void) {
    static char text[128];
    read_start_of_file("VIEW.INF", text, sizeof text - 1);
    options = (Options){
        .cycles = has_word(text, "cycle"),
        .hurries_loading = has_word(text, "quickload"),
        .hurries_drawing = has_word(text, "quickdraw"),
        .records = has_word(text, "record"),
    };
}
