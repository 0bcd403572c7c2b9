| From the model's points to the screen's. Each is projected once for a picture, when a face that
| is seen first needs it.

        .include "picture/layout.inc"
        .equ    NEAREST, 16

        .globl  project, project_corners

| `out` = the row at a1 applied to the point in d0 to d2. For a row (a, b, c, k), that is
| (x + b)(y + a) - xy + cz + (k - ab), which takes two multiplications in place of three: the
| point knows xy, which is in a5, and the projection has the rows with k - ab.
        .macro  apply_row out
        move.w  (%a1)+,%d5
        add.w   %d1,%d5
        .ifnc   \out,%d0
        move.w  %d0,\out
        .endif
        add.w   (%a1)+,\out
        muls.w  %d5,\out
        move.w  %d2,%d5
        muls.w  (%a1)+,%d5
        add.l   %d5,\out
        sub.l   %a5,\out
        add.l   (%a1)+,\out
        .endm

        .text
| For C.
project_corners:
        movem.l %d2-%d7/%a2-%a5,-(%sp)
        move.l  44(%sp),%a0
        move.w  50(%sp),%d7
        subq.w  #1,%d7
        bsr.s   project
        move.l  %a3,%d0
        movem.l (%sp)+,%d2-%d7/%a2-%a5
        rts

| Projects the d7 + 1 corners at a0. Leaves 1 in a3 if all are on the screen, and otherwise 0.
| Keeps a6. a2 is the point, a4 the projection and d6 its stamp.
project:
        lea     projection,%a4
        move.w  PROJECTION_STAMP(%a4),%d6
        move.w  #1,%a3
next_corner:
        move.l  (%a0)+,%a2
        cmp.w   POINT_STAMP(%a2),%d6
        bne.s   new_point
        tst.w   POINT_OFF_SCREEN(%a2)
        dbne    %d7,next_corner
        bne.s   off_screen
        rts

newly_off_screen:
        st      POINT_OFF_SCREEN-POINT_X(%a2)
off_screen:
        sub.l   %a3,%a3
        dbra    %d7,next_corner
        rts

new_point:
        move.l  POINT_XY(%a2),%a5
        movem.w (%a2)+,%d0-%d2
        move.w  %d6,(%a2)+
        move.l  %a4,%a1
        apply_row %d3
        swap    %d3
        cmp.w   #NEAREST,%d3
        blt.s   newly_off_screen
        apply_row %d4
        apply_row %d0
        divu.w  %d3,%d4                 | what is negative overflows, or is too large
        bvs.s   newly_off_screen
        cmp.w   (%a1)+,%d4
        bhi.s   newly_off_screen
        divu.w  %d3,%d0
        bvs.s   newly_off_screen
        cmp.w   (%a1)+,%d0
        bhi.s   newly_off_screen
        move.w  %d4,(%a2)+
        move.w  %d0,(%a2)+
        clr.w   (%a2)
        dbra    %d7,next_corner
        rts
