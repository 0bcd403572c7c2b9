| Fills convex polygons, and clears the screen.

        .include "picture/layout.inc"
        .equ    MOST_ROWS, 960
        .equ    ROW_SIZE, 160           | in colour

| An entry of the table of spans, which has one for each column, so 16 bytes for 16 subpixels.
        .equ    START_MASK, 0           | the pixels from this column on, for two planes
        .equ    GROUP_END, 4            | the first subpixel after its group of 16 pixels
        .equ    START_OFFSET, 6         | of that group in the row
        .equ    END_MASK, 8             | the pixels before this column

        .globl  fill, shade, shows_front, prepare_filling, clear_backwards, left_ends, right_ends

        .bss
        .even
| The dither to fill with.
shade:  .space  4
| A byte that is 0 for a face that is seen from behind.
shows_front:
        .space  2
| For each row, where the polygon starts and ends.
left_ends:
        .space  2*MOST_ROWS
right_ends:
        .space  2*MOST_ROWS
| Tracing can fall a subpixel short of column 0.
        .space  16
spans:  .space  16*321
| 2^19 / dy, for the edges that are from SHORT to before LONG subpixels high.
        .equ    SHORT, 17
        .equ    LONG, 512
reciprocals:
        .space  2*LONG

        .text

| x has its whole subpixels in the low word of d0 and its fraction in the high word, as has its
| step in d1. The fraction's carry is thus added with the next step, and no swap is needed.
        .rept   MOST_ROWS-1
        move.w  %d0,(%a1)+
        addx.l  %d1,%d0
        .endr
last_row:
        move.w  %d0,(%a1)
        dbra    %d7,next_edge
        bra     traced

trace:  sub.w   %d2,%d2                 | no carry yet
        jmp     last_row+4(%pc,%d4.w)

| Fills the polygon whose d7 corners are at a0. They run clockwise, unless its back is seen.
|
| Each edge writes its x for every row that it crosses to left_ends or right_ends. The rows are
| then filled between the two.
|
| d6 is the last corner, as x << 16 | y. a2 and a3 are the tables for edges that run down and up.
| a4 and a5 become the first row and the row after the last, both doubled. a6 is the reciprocals.
fill:   subq.w  #1,%d7
        lea     reciprocals+2*SHORT,%a6
        lea     right_ends,%a2
        lea     left_ends,%a3
        tst.b   shows_front
        bne.s   1f
        exg     %a2,%a3
1:      move.w  %d7,%d0
        add.w   %d0,%d0
        add.w   %d0,%d0
        move.l  (%a0,%d0.w),%a1
        move.l  POINT_X(%a1),%d6
        move.w  #2*MOST_ROWS,%a4
        sub.l   %a5,%a5

next_edge:
        move.l  %d6,%d0
        move.l  (%a0)+,%a1
        move.l  POINT_X(%a1),%d6
        moveq   #-16,%d3
        move.w  %d6,%d4
        and.w   %d3,%d4
        and.w   %d0,%d3
        sub.w   %d3,%d4
        bgt.s   downwards
        blt.s   upwards
        dbra    %d7,next_edge           | it crosses no row
        bra     traced

| It is traced from the top too, so that both faces of an edge agree.
upwards:
        move.l  %d0,%d1
        move.l  %d6,%d0
        add.w   %d4,%d3
        asr.w   #3,%d3
        asr.w   #3,%d4
        lea     (%a3,%d3.w),%a1
        add.w   %d4,%d4
        bra.s   slope

downwards:
        move.l  %d6,%d1
        lsr.w   #3,%d3                  | twice the first row
        lsr.w   #3,%d4
        lea     (%a2,%d3.w),%a1
        cmp.w   %a4,%d3
        bge.s   1f
        move.w  %d3,%a4
1:      add.w   %d4,%d3
        cmp.w   %a5,%d3
        ble.s   2f
        move.w  %d3,%a5
2:      neg.w   %d4
        add.w   %d4,%d4

| The edge runs from d0 down to d1, and is written from a1 on. d4 is -4 times its number of rows.
slope:  sub.l   %d0,%d1                 | dx << 16 | dy
        move.w  %d1,%d2                 | dy
        move.w  %d0,%d3
        not.w   %d3
        and.w   #15,%d3                 | subpixels down to the middle of the first row
        swap    %d0                     | x
        sub.w   #SHORT,%d1
        cmp.w   #LONG-SHORT,%d1
        bcc.s   divide
        add.w   %d1,%d1
        move.w  (%a6,%d1.w),%d2
        swap    %d1
        muls.w  %d2,%d1
        add.l   %d1,%d1
        swap    %d1                     | the step
        move.w  %d1,%d2
        muls.w  %d3,%d2
        asr.l   #4,%d2
        add.w   %d2,%d0
        ext.l   %d0
        bra     trace

| The table has too few digits for a long edge, and too few bits for a short one.
divide: clr.w   %d1
        move.l  %d1,%d5
        asr.l   #4,%d1
        divs.w  %d2,%d1                 | 256ths of a subpixel for each row
        bvs.s   shallow
        lsl.w   #4,%d3
        muls.w  %d1,%d3
        swap    %d3
        add.w   %d0,%d3
        move.l  %d3,%d0
        ext.l   %d1
        asl.l   #8,%d1
        swap    %d1
        bra     trace

| The edge runs 8 pixels or more for each row, which takes more than one division.
shallow:
        swap    %d5                     | dx
        muls.w  %d5,%d3
        divs.w  %d2,%d3
        add.w   %d3,%d0
        ext.l   %d0
        cmp.w   #-4,%d4
        beq     last_row
        move.w  %d5,%d1
        ext.l   %d1
        asl.l   #4,%d1
        divs.w  %d2,%d1                 | whole subpixels for each row
        move.l  %d1,%d3
        clr.w   %d3
        asr.l   #2,%d3
        divs.w  %d2,%d3                 | and 16384ths of one
        ext.l   %d3
        asl.l   #2,%d3
        swap    %d1
        clr.w   %d1
        add.l   %d3,%d1
        swap    %d1
        bra     trace

traced: move.w  %a4,%d0
        move.w  %a5,%d6
        lsr.w   #1,%d0                  | the first row
        lsr.w   #1,%d6                  | the row after the last
        beq     filled
        lea     screen,%a0
        st      SCREEN_DRAWN_ON(%a0)
        tst.b   SCREEN_MONOCHROME(%a0)
        beq.s   fill_in_colour
        move.l  shade,-(%sp)
        move.w  %d6,%a1
        move.l  %a1,-(%sp)
        move.w  %d0,%a1
        move.l  %a1,-(%sp)
        jsr     fill_monochrome_rows
        lea     12(%sp),%sp
        rts

| Sets the pixels in `mask` of the group at a4 to the pattern in d4 and d5, and moves a4 on.
        .macro  paint mask
        move.l  (%a4),%d1
        eor.l   %d4,%d1
        and.l   \mask,%d1
        eor.l   %d1,(%a4)+
        move.l  (%a4),%d1
        eor.l   %d5,%d1
        and.l   \mask,%d1
        eor.l   %d1,(%a4)+
        .endm

        .macro  end_row
        exg     %d4,%a5
        exg     %d5,%a6
        lea     ROW_SIZE(%a3),%a3
        dbra    %d6,next_row
        .endm

| a0 and a1 walk the ends, a2 is the table of spans, a3 the row and d6 the count. The row's pattern
| is in d4 and d5, and the next row's in a5 and a6.
fill_in_colour:
        sub.w   %d0,%d6
        subq.w  #1,%d6
        move.l  SCREEN_PIXELS(%a0),%a3
        lea     left_ends,%a0
        add.w   %a4,%a0
        lea     right_ends-left_ends(%a0),%a1
        move.l  shade,%a2
        movem.l (%a2),%d4-%d5/%a5-%a6
        btst    #0,%d0
        beq.s   1f
        exg     %d4,%a5
        exg     %d5,%a6
1:      mulu.w  #ROW_SIZE,%d0
        add.l   %d0,%a3
        lea     spans,%a2
        moveq   #-16,%d7

| Most rows lie within one group of 16 pixels, so that case takes no branch.
next_row:
        move.w  (%a0)+,%d0
        move.w  (%a1)+,%d1
        and.w   %d7,%d0
        and.w   %d7,%d1
        cmp.w   %d0,%d1
        ble.s   row_done                | the tips of a face often cover no pixel
        move.w  %d0,%a4
        add.l   %a2,%a4
        move.l  (%a4)+,%d2
        move.w  (%a4)+,%d0
        move.w  (%a4),%a4
        add.l   %a3,%a4
        sub.w   %d1,%d0
        blt.s   several_groups
        and.l   END_MASK(%a2,%d1.w),%d2
        paint   %d2
row_done:
        end_row
filled: rts

several_groups:
        move.l  END_MASK(%a2,%d1.w),%d3
        paint   %d2
        cmp.w   #-256,%d0
        blt.s   whole_groups
        paint   %d3
        end_row
        rts

whole_groups:
        asr.w   #6,%d0                  | 256 subpixels take 4 bytes of code
        and.w   #-4,%d0
        jmp     last_group+4(%pc,%d0.w)
        .rept   18
        move.l  %d4,(%a4)+
        move.l  %d5,(%a4)+
        .endr
last_group:
        paint   %d3
        end_row
        rts

prepare_filling:
        move.l  %d2,-(%sp)
        lea     spans-16,%a0
        move.l  #-1,START_MASK(%a0)
        move.w  #256,GROUP_END(%a0)
        moveq   #0,%d0                  | the column
1:      lea     16(%a0),%a0
        moveq   #15,%d1
        and.w   %d0,%d1
        moveq   #-1,%d2
        lsr.w   %d1,%d2
        move.w  %d2,START_MASK(%a0)
        move.w  %d2,START_MASK+2(%a0)
        not.w   %d2
        bne.s   2f
        moveq   #-1,%d2                 | a span that ends here fills the group before
2:      move.w  %d2,END_MASK(%a0)
        move.w  %d2,END_MASK+2(%a0)
        moveq   #-16,%d1
        and.w   %d0,%d1
        asr.w   #1,%d1
        move.w  %d1,START_OFFSET(%a0)
        addq.w  #8,%d1
        asl.w   #5,%d1
        move.w  %d1,GROUP_END(%a0)
        addq.w  #1,%d0
        cmp.w   #320,%d0
        ble.s   1b

        lea     reciprocals+2*SHORT,%a0
        moveq   #SHORT,%d0
3:      move.l  #1<<19,%d1
        divu.w  %d0,%d1
        move.w  %d1,(%a0)+
        addq.w  #1,%d0
        cmp.w   #LONG,%d0
        blt.s   3b
        move.l  (%sp)+,%d2
        rts

clear_backwards:
        move.l  4(%sp),%a0
        move.l  8(%sp),%d0
        movem.l %d2-%d7/%a2-%a3,-(%sp)
        divu.w  #80,%d0
        movem.l zeros(%pc),%d1-%d7/%a1-%a3
        bra.s   2f
1:      movem.l %d1-%d7/%a1-%a3,-(%a0)
        movem.l %d1-%d7/%a1-%a3,-(%a0)
2:      dbra    %d0,1b
        movem.l (%sp)+,%d2-%d7/%a2-%a3
        rts

zeros:  .space  40
