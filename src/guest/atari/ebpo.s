| EBPO.PRG, for the AUTO folder: installs EB_MODEL's cookie, and stays resident to hold its block.
| It makes a jar where there is none, moves a full one to a larger one, and leaves an EBPO alone.

        .include "program.inc"
        .equ    SPARE_SLOTS, 16
        .equ    BASEPAGE, 256

        header  8*(MOST_COOKIES+SPARE_SLOTS)
start:  supervised install
        tst.l   %d6
        beq.s   leave
        print   installed
        clr.w   -(%sp)
        move.l  %d6,-(%sp)
        gemdos  0x31, 6                 | Ptermres
leave:  print   left_alone
        gemdos  0x00, 0                 | Pterm0

| Returns in d6 the bytes to keep, or 0 if nothing was installed.
install:
        moveq   #0,%d6
        moveq   #0,%d1                  | cookies counted
        move.l  COOKIE_JAR.w,%d0
        beq.s   no_jar
        btst    #0,%d0
        bne.s   return
        move.l  %d0,%a0
count:  move.l  (%a0),%d0
        beq.s   counted
        cmp.l   #EBPO,%d0
        beq.s   return
        addq.l  #8,%a0
        addq.l  #1,%d1
        cmp.w   #MOST_COOKIES,%d1
        blo.s   count
return: rts

counted:
        move.l  #BASEPAGE+end-start,%d6
        move.l  4(%a0),%d2              | slots, the end marker's included
        move.l  %d1,%d0
        addq.l  #2,%d0
        cmp.l   %d0,%d2
        blo.s   new_jar

| Puts the cookie at a0, the end of a jar of d2 slots. The name goes in last.
append: clr.l   8(%a0)
        move.l  %d2,12(%a0)
        lea     block(%pc),%a1
        move.l  %a1,4(%a0)
        move.l  #EBPO,(%a0)
        rts

| A TOS that makes no jar does not clear the pointer on a warm reset either, so we do.
no_jar: lea     old_reset(%pc),%a0
        move.l  RESET_VECTOR.w,(%a0)
        lea     old_valid(%pc),%a0
        move.l  RESET_VALID.w,(%a0)
        lea     reset(%pc),%a0
        move.l  %a0,RESET_VECTOR.w
        move.l  #0x31415926,RESET_VALID.w

| Copies d1 cookies to a jar of our own, just past the program.
new_jar:
        moveq   #SPARE_SLOTS,%d2
        add.l   %d1,%d2
        move.l  COOKIE_JAR.w,%a1
        lea     end(%pc),%a0
        bra.s   next
copy:   move.l  (%a1)+,(%a0)+
        move.l  (%a1)+,(%a0)+
next:   dbra    %d1,copy
        bsr.s   append
        lea     end(%pc),%a0
        move.l  %a0,COOKIE_JAR.w
        move.l  %d2,%d6
        lsl.l   #3,%d6
        add.l   #BASEPAGE+end-start,%d6
        rts

old_valid:
        .long   0
        .ascii  "XBRAEBPO"
old_reset:
        .long   0
reset:  clr.l   COOKIE_JAR.w
        move.l  old_reset(%pc),RESET_VECTOR.w
        move.l  old_valid(%pc),RESET_VALID.w
        jmp     (%a6)

block:  .word   0x0201, 0x0021, 0x0003, 0x1995  | version 2.01 of 21 March 1995

installed:
        .asciz  "EBPO cookie installed\r\n"
left_alone:
        .asciz  "EBPO: the cookie jar was left as it is\r\n"
        .even
end:    .long   0                       | nothing to relocate
