| The way in from TOS, the way to call it, and the interrupt handlers.

        .equ    TPA_END, 4              | in the basepage
        .equ    SUPER, 0x20
        .equ    VIDEO_BASE, 0xffff8201
        .equ    KEYBOARD_STATUS, 0xfffffc00
        .equ    KEYBOARD_DATA, 0xfffffc02

        .globl  start, gemdos, xbios, end_interrupt
        .globl  find_native_feature, call_native_feature
        .globl  on_frame, on_keyboard, on_disk_error, on_exception

| The whole program runs in supervisor mode, with its stack at the top of its memory.
        .section .text.start, "ax"
start:  move.l  4(%sp),%a3
        move.l  TPA_END(%a3),%d0
        and.w   #-4,%d0
        move.l  %d0,%sp
        clr.l   -(%sp)
        move.w  #SUPER,-(%sp)
        trap    #1
        move.l  %a3,-(%sp)
        jsr     run

| scripts/assemble says here what the program was made from.
        .include "origin.inc"
        .even

        .text
| int32_t NAME(const void *call, int size): copies the call to the stack, and traps.
        .macro  system_call name, number
\name:  movem.l %d2/%a2/%a6,-(%sp)
        move.l  %sp,%a6
        move.l  16(%a6),%a0
        move.l  20(%a6),%d0
        add.l   %d0,%a0
1:      move.w  -(%a0),-(%sp)
        subq.w  #2,%d0
        bne.s   1b
        trap    #\number
        move.l  %a6,%sp
        movem.l (%sp)+,%d2/%a2/%a6
        rts
        .endm

        system_call gemdos, 1
        system_call xbios, 14

| An emulator's own instructions, which take their arguments as C passes them.
find_native_feature:
        .word   0x7300
        rts

call_native_feature:
        .word   0x7301
        rts

| The vertical blank. The screen's address changes here, where the shifter cannot read half of it.
on_frame:
        addq.l  #1,frames
        tst.l   finished_picture
        beq.s   1f
        move.b  finished_picture+1,VIDEO_BASE.w
        move.b  finished_picture+2,VIDEO_BASE+2.w
1:      move.l  next_frame_handler,-(%sp)
        rts

end_interrupt:
        rte

| The keyboard's interrupt, which is ours only where TOS cannot serve.
on_keyboard:
        movem.l %d0-%d1/%a0-%a1,-(%sp)
1:      btst    #0,KEYBOARD_STATUS.w
        beq.s   2f
        moveq   #0,%d0
        move.b  KEYBOARD_DATA.w,%d0
        move.l  %d0,-(%sp)
        jsr     receive_from_keyboard
        addq.l  #4,%sp
        bra.s   1b
2:      movem.l (%sp)+,%d0-%d1/%a0-%a1
        rte

| Hands a disk's error to the caller. The desktop would ask about it on a screen that is hidden.
on_disk_error:
        move.w  4(%sp),%d0
        ext.l   %d0
        rts

| In place of bombs.
on_exception:
        move.w  #0x2300,%sr
        jmp     leave_after_crash
