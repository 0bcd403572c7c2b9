| The offsets in the C structs. raster.h asserts them.

        .equ    POINT_STAMP, 6
        .equ    POINT_X, 8
        .equ    POINT_OFF_SCREEN, 12
        .equ    POINT_XY, 16

        .equ    FACE_NEXT, 0
        .equ    FACE_NORMAL, 4          | the offset follows it
        .equ    FACE_COLOUR, 20
        .equ    FACE_KEY, 24
        .equ    FACE_ONE_SIDED, 28
        .equ    FACE_CORNER_COUNT, 30   | the corners follow it

        .equ    NODE_FACES, 0
        .equ    NODE_FRONT, 4           | the back follows it
        .equ    NODE_DIVIDED, 12

        .equ    SCREEN_PIXELS, 0
        .equ    SCREEN_TOP, 4
        .equ    SCREEN_BOTTOM, 6
        .equ    SCREEN_MONOCHROME, 14

        .equ    PROJECTION_STAMP, 34

        .equ    SIGHT_EYE, 0            | the shift follows it
        .equ    SIGHT_LIGHT, 8
        .equ    SIGHT_INSIDE, 20
