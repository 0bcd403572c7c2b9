| Opens SCENE.EBS and SCENE.EBO as a program on the ST would, walks their records with word and
| long reads, and writes what it read to COPY.EBS and COPY.EBO.
|
| Each record is read to an even address and copied field by field. A word at an odd offset would
| stop a 68000 with an address error, and a wrong record size would make the checks fail.
| It ends with status 42, or with the number of the check that failed.

        .equ    FCREATE, 0x3c
        .equ    FOPEN, 0x3d
        .equ    FCLOSE, 0x3e
        .equ    FREAD, 0x3f
        .equ    FWRITE, 0x40
        .equ    FSEEK, 0x42
        .equ    PTERM, 0x4c

        .equ    OBJECT, 380
        .equ    TRAILER, 808
        .equ    FIRST_RECORD, 15

        .equ    SUCCESS, 42
        .equ    BAD_FILE, 2             | missing or cut short
        .equ    BAD_HEADER, 3
        .equ    BAD_SIZE, 4             | not whole objects and a trailer
        .equ    BAD_OBJECT, 5
        .equ    BAD_TRAILER, 6
        .equ    BAD_MESH, 7

| Ends with `status` unless the condition `holds`.
        .macro  require holds, status
        b\holds\().s .Lheld\@
        moveq   #\status,%d0
        bra     exit
.Lheld\@:
        .endm

        .macro  gemdos call, bytes
        move.w  #\call,-(%sp)
        trap    #1
        lea     \bytes+2(%sp),%sp
        .endm

        .macro  longs count
        .rept   \count
        move.l  (%a0)+,(%a1)+
        .endr
        .endm

        .macro  words count
        .rept   \count
        move.w  (%a0)+,(%a1)+
        .endr
        .endm

        .macro  bytes count
        .rept   \count
        move.b  (%a0)+,(%a1)+
        .endr
        .endm

        .text
        .word   0x601a
        .long   end-start, 0, 0, 0, 0, 0
        .word   0

| d7 and d6 are the handles read and written, and a6 the EBO's first line. a4 is the record as
| read, and a5 its copy.
start:  lea     record(%pc),%a4
        lea     copy(%pc),%a5

        lea     scene_ebo(%pc),%a2
        lea     copy_ebo(%pc),%a3
        bsr     open
        bsr     number
        move.l  %d3,%a6
        move.l  %d3,%d5
        sub.l   #FIRST_RECORD,%d5
        bra.s   2f
1:      bsr     mesh
2:      dbra    %d5,1b
        bsr     close

        lea     scene_ebs(%pc),%a2
        lea     copy_ebs(%pc),%a3
        bsr     open
        bsr     header
        bsr     count_objects
        bra.s   2f
1:      bsr     object
2:      dbra    %d5,1b
        bsr     trailer
        bsr     close

        moveq   #SUCCESS,%d0
exit:   move.w  %d0,-(%sp)
        gemdos  PTERM, 2

| The magic number, then seven lengths, each with its text.
header: moveq   #4,%d0
        bsr     pass
        cmp.l   #0x4542506f,(%a4)
        require eq, BAD_HEADER
        moveq   #6,%d5
1:      bsr     number
        bra.s   3f
2:      moveq   #1,%d0
        bsr     pass
3:      dbra    %d3,2b
        dbra    %d5,1b
        rts

| Leaves the number of objects in d5, by the specification's rule.
count_objects:
        moveq   #0,%d0
        moveq   #1,%d1
        bsr     seek
        move.l  %d0,%d4
        moveq   #0,%d0
        moveq   #2,%d1
        bsr     seek
        move.l  %d0,%d5
        sub.l   %d4,%d5
        sub.l   #TRAILER,%d5
        require pl, BAD_SIZE
        divu    #OBJECT,%d5
        cmp.l   #0x10000,%d5            | the remainder is in the high word
        require cs, BAD_SIZE
        move.l  %d4,%d0
        moveq   #0,%d1
        bra     seek

object: move.l  #OBJECT,%d0
        bsr     read
        move.w  (%a4),%d0               | its number must be that of a record
        cmp.w   #FIRST_RECORD,%d0
        require cc, BAD_OBJECT
        cmp.w   %a6,%d0
        require cs, BAD_OBJECT
        lea     2(%a4),%a0              | position, size and rotation
        moveq   #9,%d1
        bsr     finite
        require eq, BAD_OBJECT
        move.w  76(%a4),%d0             | it must be a mesh or a patch
        and.w   #0x5000,%d0
        require ne, BAD_OBJECT

        move.l  %a4,%a0
        move.l  %a5,%a1
        words   1                       | number
        longs   9                       | position, size, rotation
        words   3                       | colour, CSG
        bytes   32                      | name, ratio, height field
        words   1                       | flags
        words   1                       | texture
        longs   9
        words   1                       | pigment
        bytes   8
        longs   9
        bytes   6
        .rept   13                      | its colour and its colour map
        words   1
        bytes   4
        .endr
        bytes   12
        .rept   5                       | checker and hexagon
        words   1
        bytes   4
        .endr
        bytes   8
        words   1                       | normal
        bytes   14
        longs   9
        bytes   8
        words   1                       | finish
        bytes   14
        longs   2                       | blob
        move.l  %a1,%d0
        sub.l   %a5,%d0
        move.l  %a5,%a0
        bra     write

trailer:
        move.l  #TRAILER,%d0
        bsr     pass
        move.l  %a4,%a0                 | the camera
        moveq   #7,%d1
        bsr     finite
        require eq, BAD_TRAILER
        tst.w   (%a0)                   | its lens
        require gt, BAD_TRAILER
        btst    #4,324(%a4)             | the first light must be on
        require ne, BAD_TRAILER
        rts

| A size, points and faces. a2 is the last point's index, and a3 what is left of the size.
mesh:   bsr     number
        move.l  %d3,%a3
        moveq   #2,%d0
        bsr     pass
        move.w  (%a4),%d4
        move.w  %d4,%a2
1:      moveq   #12,%d0
        bsr     pass
        move.l  %a4,%a0
        moveq   #3,%d1
        bsr     finite
        require eq, BAD_MESH
        lea     -12(%a3),%a3
        dbra    %d4,1b
        moveq   #2,%d0
        bsr     pass
        move.w  (%a4),%d4
2:      moveq   #10,%d0
        bsr     pass
        move.l  %a4,%a0
        move.w  (%a0)+,%d1              | corners less one
        cmp.w   #3,%d1
        require ls, BAD_MESH
3:      move.w  (%a0)+,%d0
        cmp.w   %a2,%d0
        require ls, BAD_MESH
        dbra    %d1,3b
        lea     -10(%a3),%a3
        dbra    %d4,2b
        cmp.w   #4,%a3                  | only the two counts are left
        require eq, BAD_MESH
        rts

| Sets Z if the d1 floats at a0 are all finite, and moves a0 past them.
finite: move.l  (%a0)+,%d0
        not.l   %d0
        and.l   #0x7f800000,%d0
        beq.s   1f
        subq.w  #1,%d1
        bne.s   finite
1:      tst.w   %d1
        rts

| Passes on digits and CR LF, and leaves their value in d3.
number: moveq   #0,%d3
1:      moveq   #1,%d0
        bsr     pass
        moveq   #0,%d0
        move.b  (%a4),%d0
        cmp.b   #13,%d0
        beq.s   2f
        sub.b   #48,%d0
        cmp.b   #9,%d0
        require ls, BAD_HEADER
        add.l   %d3,%d3                 | ten times is twice and eight times
        add.l   %d3,%d0
        lsl.l   #2,%d3
        add.l   %d0,%d3
        bra.s   1b
2:      moveq   #1,%d0
        bsr     pass
        cmp.b   #10,(%a4)
        require eq, BAD_HEADER
        rts

| Reads d0 bytes to a4, and writes them on.
pass:   bsr.s   read
        move.l  %a4,%a0
| Writes d0 bytes from a0.
write:  movem.l %d0/%a2,-(%sp)
        move.l  %a0,-(%sp)
        move.l  %d0,-(%sp)
        move.w  %d6,-(%sp)
        gemdos  FWRITE, 10
        bra.s   moved
| Reads d0 bytes to a4.
read:   movem.l %d0/%a2,-(%sp)
        move.l  %a4,-(%sp)
        move.l  %d0,-(%sp)
        move.w  %d7,-(%sp)
        gemdos  FREAD, 10
moved:  movem.l (%sp)+,%d1/%a2
        cmp.l   %d1,%d0
        require eq, BAD_FILE
        rts

| Moves to offset d0 in mode d1, and leaves the position in d0.
seek:   move.w  %d1,-(%sp)
        move.w  %d7,-(%sp)
        move.l  %d0,-(%sp)
        gemdos  FSEEK, 8
        rts

| Opens the file named at a2, and creates the one named at a3.
open:   clr.w   -(%sp)
        move.l  %a2,-(%sp)
        gemdos  FOPEN, 6
        move.l  %d0,%d7
        require pl, BAD_FILE
        clr.w   -(%sp)
        move.l  %a3,-(%sp)
        gemdos  FCREATE, 6
        move.l  %d0,%d6
        require pl, BAD_FILE
        rts

close:  move.w  %d7,-(%sp)
        gemdos  FCLOSE, 2
        move.w  %d6,-(%sp)
        gemdos  FCLOSE, 2
        rts

scene_ebs:      .asciz  "SCENE.EBS"
scene_ebo:      .asciz  "SCENE.EBO"
copy_ebs:       .asciz  "COPY.EBS"
copy_ebo:       .asciz  "COPY.EBO"
        .even
record: .space  TRAILER
copy:   .space  OBJECT
end:    .long   0                       | nothing to relocate
