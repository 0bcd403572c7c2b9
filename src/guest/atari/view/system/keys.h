// The keyboard: through TOS, or straight from the hardware where that cannot serve.
#pragma once

typedef enum {
    KEY_NONE,
    KEY_OTHER,
    KEY_LEFT,
    KEY_RIGHT,
    KEY_UP,
    KEY_DOWN,
    KEY_CLOSER,
    KEY_FARTHER,
    KEY_TURN,
    KEY_CAMERA,
    KEY_WIREFRAME,
    KEY_NEXT,
    KEY_HELP,
    KEY_QUIT,
} Key;

void open_keyboard(void);
void close_keyboard(void);
// The next key that was pressed or has repeated.
Key next_key(void);
