| Stands in for TOS at start-up, which Hatari without a ROM lacks: sets up the jar in jar.bin,
| runs EBPO.PRG, wipes what that did not ask to keep, and runs SAVEJAR.TOS.

        .include "program.inc"
        .equ    GEMDOS_VECTOR, 0x84
        .equ    PROGRAM_HEADER, 28

        header  0
start:  supervised prepare
        bra     ebpo+PROGRAM_HEADER

prepare:
        lea     old_vector(%pc),%a0
        move.l  GEMDOS_VECTOR.w,(%a0)
        lea     gemdos_hook(%pc),%a0
        move.l  %a0,GEMDOS_VECTOR.w
        lea     jar(%pc),%a0
        tst.l   (%a0)
        beq.s   done
        move.l  %a0,COOKIE_JAR.w
done:   rts

| Takes EBPO.PRG's Pterm0 or Ptermres, and passes every other call on.
gemdos_hook:
        btst    #5,(%sp)
        bne.s   pass
        move.l  %usp,%a0
        move.l  #256,%d0
        tst.w   (%a0)
        beq.s   ended
        cmp.w   #0x31,(%a0)
        bne.s   pass
        move.l  2(%a0),%d0
ended:  lea     ebpo+PROGRAM_HEADER-256(%pc),%a0
        add.l   %d0,%a0
        lea     savejar(%pc),%a1
wipe:   move.b  #0x55,(%a0)+
        cmp.l   %a1,%a0
        blo.s   wipe
        move.l  old_vector(%pc),GEMDOS_VECTOR.w
        lea     PROGRAM_HEADER(%a1),%a1
        move.l  %a1,2(%sp)
        rte
pass:   move.l  old_vector(%pc),-(%sp)
        rts

old_vector:
        .long   0
jar:    .incbin "jar.bin"
        .long   0
ebpo:   .incbin "st/AUTO/EBPO.PRG"
        .space  1024
savejar:
        .incbin "st/SAVEJAR.TOS"
end:    .long   0
