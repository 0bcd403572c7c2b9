| Builds a jar of eight slots, then polls it until EBPO's block says version 2.70.

        .include "program.inc"

        header  0
start:  supervised poll
        move.w  #42,-(%sp)
        gemdos  0x4c, 2                 | Pterm

poll:   lea     jar(%pc),%a0
        move.l  %a0,COOKIE_JAR.w
again:  move.l  COOKIE_JAR.w,%a0
next:   move.l  (%a0)+,%d0
        beq.s   again
        move.l  (%a0)+,%a1
        cmp.l   #EBPO,%d0
        bne.s   next
        cmp.w   #0x0270,(%a1)
        bne.s   again
        rts

jar:    .ascii  "_CPU"
        .long   0
        .ascii  "_MCH"
        .long   0x10000, 0, 8
        .space  40
end:    .long   0
