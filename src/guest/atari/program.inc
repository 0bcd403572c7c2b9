| What our TOS programs share. Their code is position-independent, so they need no linker.

        .equ    PHYSTOP, 0x42e
        .equ    RESET_VALID, 0x426
        .equ    RESET_VECTOR, 0x42a
        .equ    COOKIE_JAR, 0x5a0
        .equ    RAMTOP, 0x5a4
        .equ    RAMTOP_VALID, 0x5a8
        .equ    EBPO, 0x4542504f
        .equ    MOST_COOKIES, 1024

| The header of a program whose text runs from `start` to `end`.
        .macro  header bss
        .word   0x601a
        .long   end-start, 0, \bss, 0, 0, 0
        .word   0
        .endm

| Calls GEMDOS with `pushed` bytes of arguments already on the stack.
        .macro  gemdos number, pushed
        move.w  #\number,-(%sp)
        trap    #1
        lea     2+\pushed(%sp),%sp
        .endm

| Calls `routine` in supervisor mode, where the system variables can be read. It must keep d7.
        .macro  supervised routine
        clr.l   -(%sp)
        gemdos  0x20, 4
        move.l  %d0,%d7
        bsr     \routine
        move.l  %d7,-(%sp)
        gemdos  0x20, 4
        .endm

        .macro  print text
        pea     \text(%pc)
        gemdos  0x09, 4
        .endm
