| The offsets in the C structs. raster.h asserts them.

        .equ    POINT_STAMP, 6
        .equ    POINT_X, 8
        .equ    POINT_OFF_SCREEN, 12
        .equ    POINT_XY, 16

        .equ    FACE_NEXT, 0
        .equ    FACE_NORMAL, 4          | the offset and the centre follow it
        .equ    FACE_COLOUR, 20
        .equ    FACE_NEXT_DRAWN, 24
        .equ    FACE_HIDDEN, 28
        .equ    FACE_SHOWS_FRONT, 29
        .equ    FACE_CORNER_COUNT, 30   | the corners follow it

        .equ    NODE_FACES, 0
        .equ    NODE_FRONT, 4           | the back follows it
        .equ    NODE_DIVIDED, 12

        .equ    SCREEN_PIXELS, 0
        .equ    SCREEN_MONOCHROME, 10
        .equ    SCREEN_DRAWN_ON, 11

        .equ    PROJECTION_STAMP, 34

        .equ    SIGHT_EYE, 0            | the shift follows it
        .equ    SIGHT_LIGHT, 8
        .equ    SIGHT_AHEAD, 14
        .equ    SIGHT_HIDDEN_BACK, 20
        .equ    SIGHT_HIDDEN_FRONT, 21
