REM Builds a pyramid in TopModel's two areas and saves them as an image,
REM in the current directory. It uses only BBC BASIC's own arithmetic, so it
REM checks sceneferry's reading of the layout from the other side.
REM
REM The areas start full of junk, as memory from DIM does on RISC OS. They hold
REM a group, a beam, a hole each, and a normal that looks like a terminator.

ON ERROR PRINT REPORT$;" at line ";ERL : QUIT 1

DIM points% 70*32, primi% 256, corner%(4)
FOR i% = 0 TO 70*32-4 STEP 4 : points%!i% = i%*40503 EOR &5A5A5A5A : NEXT
FOR i% = 0 TO 256-4 STEP 4 : primi%!i% = i%*40503 EOR &5A5A5A5A : NEXT
slot% = points% + 58*32
word% = primi%

REM Group 1, in two slots.
at% = FNslot(0, 0, 1, (7<<3) + 4 + (1<<16))
at% = FNslot(0, 0, 0, 0) : $at% = "Pyramid" : at%?7 = 0

REM Light 1, a beam straight down, in three slots.
at% = FNslot(0, 0, 20, (3<<3) + 4 + (1<<6)) : at%!28 = 1<<29
at% = FNslot(0, 0, 0, 0)
at% = FNslot(0, 0.25, 50, 0) : at%!0 = INT(COS(RAD(30))*2^15) << 10

corner%(0) = FNslot(-2, -1, 0, 1<<16)
corner%(1) = FNslot( 2, -1, 0, 1<<16)
at% = FNslot(99, 99, 99, 1<<29)
corner%(2) = FNslot( 2,  1, 0, 1<<16)
corner%(3) = FNslot(-2,  1, 0, 1<<16)
corner%(4) = FNslot( 0,  0, 4.5, (1<<16) + (1<<29))
at% = FNslot(0, 0, 0, 1<<30)

PROCheader(4, 0)
FOR i% = 3 TO 0 STEP -1 : PROCuse(corner%(i%)) : NEXT
FOR i% = 1 TO 4 : PROCword(0) : NEXT
FOR i% = 1 TO 10 : PROCword(1<<29) : NEXT
FOR side% = 0 TO 3
  PROCheader(3, 1<<30)
  PROCuse(corner%(side%)) : PROCuse(corner%((side%+1) MOD 4)) : PROCuse(corner%(4))
  FOR i% = 1 TO 3 : PROCword(0) : NEXT
NEXT
PROCword(1<<30)

PROCsave("points", points%, slot%)
PROCsave("primi", primi%, word%)
QUIT 0

DEF FNslot(x, y, z, control%)
LOCAL at%, i%
at% = slot% : slot% += 32
at%!0 = x*2^17 : at%!4 = y*2^17 : at%!8 = z*2^17 : at%!12 = control%
FOR i% = 16 TO 28 STEP 4 : at%!i% = 0 : NEXT
= at%

DEF PROCword(value%)
!word% = value% : word% += 4
ENDPROC

DEF PROCheader(sides%, normal%)
PROCword(sides% + (1<<16)) : PROCword(0) : PROCword(normal%) : PROCword(0)
ENDPROC

DEF PROCuse(point%)
PROCword(point%) : point%!12 += 1<<6
ENDPROC

REM Brandy adds no suffix to the name, as HostFS would. The address is saved
REM beside the area, for comparison with the one that sceneferry works out.
DEF PROCsave(name$, from%, to%)
LOCAL file%
SYS "OS_File", 0, name$, from%, from%, from%, to%
file% = OPENOUT(name$ + "_at") : BPUT#file%, STR$~from% : CLOSE#file%
ENDPROC
