/* A TOS program: its header, then code and data linked for address 0. scripts/assemble appends
   the table by which TOS moves it. */
ENTRY(start)
SECTIONS
{
    .text 0 : AT(28) { KEEP(*(.text.start)) *(.text*) *(.rodata*) *(.data*) . = ALIGN(4); }
    .bss : { *(.bss*) *(COMMON) . = ALIGN(4); }
    .header 0x1000000 : AT(0) {
        SHORT(0x601a)
        LONG(SIZEOF(.text)) LONG(0) LONG(SIZEOF(.bss)) LONG(0) LONG(0)
        LONG(1) /* Load it into ST RAM, where a screen can be, and do not clear the heap. */
        SHORT(0)
    }
    /DISCARD/ : { *(.comment) *(.note*) *(.eh_frame) }
}
