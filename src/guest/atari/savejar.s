| SAVEJAR.TOS: writes JAR.DAT in the current folder, for `sceneferry cookies`.
| The file is "FERRYJAR" and up to three pieces of RAM, each after its address and its length:
| the jar's pointer, the jar, and the EBPO block. A pointer that is odd or outside RAM is not followed.

        .include "program.inc"

        header  64+8*MOST_COOKIES
start:  supervised gather
        clr.w   -(%sp)
        pea     name(%pc)
        gemdos  0x3c, 6                 | Fcreate
        move.l  %d0,%d5
        bmi.s   failed
        lea     end(%pc),%a0
        sub.l   %a0,%a5
        move.l  %a0,-(%sp)
        move.l  %a5,-(%sp)
        move.w  %d5,-(%sp)
        gemdos  0x40, 10                | Fwrite
        move.l  %d0,%d6
        move.w  %d5,-(%sp)
        gemdos  0x3e, 2                 | Fclose
        cmp.l   %a5,%d6
        bne.s   failed
        print   saved
        gemdos  0x00, 0                 | Pterm0
failed: print   not_saved
        move.w  #1,-(%sp)
        gemdos  0x4c, 2                 | Pterm

| Builds the file past the program, and returns its end in a5.
gather: lea     end(%pc),%a5
        move.l  #0x46455252,(%a5)+      | "FERR"
        move.l  #0x594a4152,(%a5)+      | "YJAR"
        move.l  #COOKIE_JAR,(%a5)+
        move.l  #4,(%a5)+
        move.l  COOKIE_JAR.w,%a0
        move.l  %a0,(%a5)+
        move.l  %a0,(%a5)+
        move.l  %a5,%a4                 | where the jar's length is counted
        clr.l   (%a5)+
        moveq   #0,%d3                  | EBPO's value
        move.w  #MOST_COOKIES-1,%d2
slot:   bsr.s   is_ram
        bne.s   block
        addq.l  #8,(%a4)
        move.l  (%a0)+,%d1
        move.l  %d1,(%a5)+
        move.l  (%a0)+,(%a5)+
        cmp.l   #EBPO,%d1
        bne.s   other
        tst.l   %d3
        bne.s   other
        move.l  -4(%a0),%d3
other:  tst.l   %d1
        dbeq    %d2,slot
block:  move.l  %d3,%a0
        bsr.s   is_ram
        bne.s   return
        move.l  %a0,(%a5)+
        move.l  #8,(%a5)+
        move.l  (%a0)+,(%a5)+
        move.l  (%a0)+,(%a5)+
return: rts

| Sets Z if a0 is even and the eight bytes there are RAM.
is_ram: move.l  %a0,%d0
        beq.s   no
        btst    #0,%d0
        bne.s   no
        addq.l  #8,%d0
        bcs.s   no
        cmp.l   PHYSTOP.w,%d0
        bls.s   yes
        cmp.l   #0x1357bd13,RAMTOP_VALID.w
        bne.s   no
        cmp.l   #0x01000000,%a0
        blo.s   no
        cmp.l   RAMTOP.w,%d0
        bls.s   yes
no:     moveq   #1,%d0
        rts
yes:    moveq   #0,%d0
        rts

name:   .asciz  "JAR.DAT"
saved:  .asciz  "Saved JAR.DAT\r\n"
not_saved:
        .asciz  "Cannot write JAR.DAT\r\n"
        .even
end:    .long   0                       | nothing to relocate
