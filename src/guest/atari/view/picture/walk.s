| Walks the tree from back to front, and draws the faces that are seen.
|
| The routines here, in project.s and in fill.s save no registers for each other. In C, saving them
| took a tenth of each picture.

        .include "picture/layout.inc"
| The level of light of a face that the light only grazes.
        .equ    GRAZED, 3
        .equ    SHADE_SIZE, 16

| Depths run from -RADIUS to RADIUS, so each bucket takes about half a pixel of them.
        .equ    BUCKETS, 1040

        .globl  draw_tree

        .bss
        .even
| Lists of faces, from the nearest to the farthest. They are empty between sorts.
buckets:
        .space  4*BUCKETS

| d0 = the dot product of d0 to d2 and the normal of the face at a6. Leaves a1 at the face's offset.
        .macro  dot_normal
        lea     FACE_NORMAL(%a6),%a1
        muls.w  (%a1)+,%d0
        muls.w  (%a1)+,%d1
        muls.w  (%a1)+,%d2
        add.l   %d1,%d0
        add.l   %d2,%d0
        .endm

| Sets the byte d7, and the condition "greater", if the eye is in front of the face at a6.
        .macro  find_side
        movem.w sight+SIGHT_EYE,%d0-%d3
        dot_normal
        move.l  (%a1),%d1
        asr.l   %d3,%d1
        cmp.l   %d1,%d0
        sgt     %d7
        .endm

        .text
| For C.
draw_tree:
        movem.l %d2-%d7/%a2-%a6,-(%sp)
        move.l  48(%sp),%d0
        bsr.s   draw_node
        movem.l (%sp)+,%d2-%d7/%a2-%a6
        rts

| Draws the node in d0: what is beyond its plane, what is in it, and what is on the eye's side.
draw_node:
        move.l  %d0,%a0
        tst.b   NODE_DIVIDED(%a0)
        beq     draw_by_depth
        move.l  NODE_FACES(%a0),%a6
        find_side
        movem.l NODE_FRONT(%a0),%d0-%d1
        ble.s   1f
        exg     %d0,%d1
1:      move.l  %d1,-(%sp)              | the near side
        tst.l   %d0
        beq.s   3f
        move.l  %a6,-(%sp)
        move.w  %d7,-(%sp)
        bsr.s   draw_node
        move.w  (%sp)+,%d7
        move.l  (%sp)+,%a6
        bra.s   3f

2:      move.l  %d0,%a6
        find_side
3:      move.b  sight+SIGHT_HIDDEN_FRONT,%d0
        tst.b   %d7
        bne.s   4f
        lsr.b   #1,%d0
4:      and.b   FACE_HIDDEN(%a6),%d0
        bne.s   5f
        move.l  %a6,-(%sp)
        bsr     draw_face
        move.l  (%sp)+,%a6
5:      move.l  FACE_NEXT(%a6),%d0
        bne.s   2b
        move.l  (%sp)+,%d0
        bne     draw_node
        rts

| Draws the faces of the node at a0, which no plane divides, from the farthest to the nearest.
|
| d3 to d6 are the eye and its shift, a2 is the bucket for the model's centre, and a4 and a5 become
| the first and the last bucket in use. d7 has the bits for both sides.
draw_by_depth:
        move.l  NODE_FACES(%a0),%a6
        movem.w sight+SIGHT_EYE,%d3-%d6
        lea     buckets+2*BUCKETS,%a2
        lea     sight+SIGHT_AHEAD,%a3
        lea     2*BUCKETS(%a2),%a4
        lea     -2*BUCKETS(%a2),%a5
        move.b  sight+SIGHT_HIDDEN_FRONT,%d7
        or.b    sight+SIGHT_HIDDEN_BACK,%d7
        bne.s   sort_face
        st      %d7                     | which no face has
sort_face:
        move.l  %a6,%a1
        move.l  (%a1)+,%a0              | the next face
        move.b  FACE_HIDDEN(%a6),%d0
        not.b   %d0
        and.b   %d7,%d0
        beq.s   4f                      | both sides are hidden
        movem.w (%a1)+,%d0-%d2
        muls.w  %d3,%d0
        muls.w  %d4,%d1
        muls.w  %d5,%d2
        add.l   %d1,%d0
        add.l   %d2,%d0
        move.l  (%a1)+,%d1
        asr.l   %d6,%d1
        cmp.l   %d1,%d0
        bgt.s   5f
        move.b  SIGHT_HIDDEN_BACK-SIGHT_AHEAD(%a3),%d0
        and.b   FACE_HIDDEN(%a6),%d0
        bne.s   4f
        clr.b   FACE_SHOWS_FRONT(%a6)
        bra.s   1f
5:      move.b  SIGHT_HIDDEN_FRONT-SIGHT_AHEAD(%a3),%d0
        and.b   FACE_HIDDEN(%a6),%d0
        bne.s   4f
        st      FACE_SHOWS_FRONT(%a6)
1:      movem.w (%a3),%d0-%d2
        muls.w  (%a1)+,%d0
        muls.w  (%a1)+,%d1
        muls.w  (%a1)+,%d2
        add.l   %d1,%d0
        add.l   %d2,%d0
        swap    %d0
        asr.w   #1,%d0
        and.w   #-4,%d0
        lea     (%a2,%d0.w),%a1
        move.l  (%a1),FACE_NEXT_DRAWN(%a6)
        move.l  %a6,(%a1)
        cmp.l   %a1,%a4
        bls.s   2f
        move.l  %a1,%a4
2:      cmp.l   %a1,%a5
        bcc.s   4f
        move.l  %a1,%a5
4:      move.l  %a0,%a6
        move.l  %a0,%d0
        bne     sort_face

| Each face goes to the front of one list, in d0. So those of one bucket get their first order back.
        move.l  %a5,%d2
        sub.l   %a4,%d2
        bmi.s   drawn
        lsr.w   #2,%d2
1:      move.l  (%a4)+,%d1
        dbne    %d2,1b
        clr.l   -4(%a4)
2:      move.l  %d1,%a6
        move.l  FACE_NEXT_DRAWN(%a6),%d1
        move.l  %d0,FACE_NEXT_DRAWN(%a6)
        move.l  %a6,%d0
        tst.l   %d1
        bne.s   2b
        dbra    %d2,1b

draw_sorted:
        move.l  %d0,%a6
        move.l  FACE_NEXT_DRAWN(%a6),-(%sp)
        move.b  FACE_SHOWS_FRONT(%a6),%d7
        bsr.s   draw_face
        move.l  (%sp)+,%d0
        bne.s   draw_sorted
drawn:  rts

| Draws the face at a6. The byte d7 is 0 if it is seen from behind.
draw_face:
        movem.w sight+SIGHT_LIGHT,%d0-%d2
        dot_normal
        swap    %d0
        move.b  %d7,shows_front
        bne.s   1f
        neg.w   %d0
1:      asr.w   #4,%d0                  | 256 makes a level of light
        and.w   #-SHADE_SIZE,%d0
        add.w   #GRAZED*SHADE_SIZE,%d0
        bpl.s   2f
        moveq   #0,%d0
2:      move.l  FACE_COLOUR(%a6),%a0
        add.w   %d0,%a0
        move.l  %a0,shade

        lea     FACE_CORNER_COUNT(%a6),%a0
        move.w  (%a0)+,%d7
        subq.w  #1,%d7
        jsr     project
        lea     FACE_CORNER_COUNT(%a6),%a0
        move.w  (%a0)+,%d7
        move.w  %a3,%d0
        bne     fill

        ext.l   %d7
        move.l  %d7,-(%sp)
        move.l  %sp,-(%sp)
        move.l  %a0,-(%sp)
        jsr     clip_polygon
        addq.l  #8,%sp
        move.l  %d0,%a0
        move.l  (%sp)+,%d7
        bne     fill
        rts
