| Walks the tree from back to front, and draws the faces that are seen.
|
| The routines here, in project.s and in fill.s save no registers for each other. In C, saving them
| took a tenth of each picture.

        .include "picture/layout.inc"
| The level of light of a face that the light only grazes.
        .equ    GRAZED, 3
        .equ    SHADE_SIZE, 16

        .globl  draw_tree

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
3:      tst.b   %d7
        bne.s   4f
        move.b  FACE_ONE_SIDED(%a6),%d0
        cmp.b   sight+SIGHT_INSIDE,%d0
        bgt.s   5f                      | the back of a closed surface, from outside
4:      move.l  %a6,-(%sp)
        bsr.s   draw_face
        move.l  (%sp)+,%a6
5:      move.l  FACE_NEXT(%a6),%d0
        bne.s   2b
        move.l  (%sp)+,%d0
        bne     draw_node
        rts

draw_by_depth:
        move.l  %a0,-(%sp)
        jsr     order_by_depth
        move.l  (%sp)+,%a0
        move.l  NODE_FACES(%a0),%a6
        bra.s   2f
1:      moveq   #1,%d7
        and.w   FACE_KEY+2(%a6),%d7
        move.w  %d0,-(%sp)
        move.l  FACE_NEXT(%a6),-(%sp)
        bsr.s   draw_face
        move.l  (%sp)+,%a6
        move.w  (%sp)+,%d0
2:      dbra    %d0,1b
        rts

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
