REM Times View's pictures of the ferry. View follows this text. The functions below take the place
REM of its own, which make calls to RISC OS that Matrix Brandy lacks.
REM The benchmark sets points_address%, and adds PROCpicture, which draws one picture.
ON ERROR QUIT 1
file%=0:block%=0
DIM buffer% 512
PROCset_up
image$(0)="ferry"
MODE "X640 Y480 C16M"
width%=1280:height%=960:has_banks%=FALSE:VDU 5
REM Brandy would otherwise spend its time copying the picture to a window.
*Refresh Off
PROCopen_image(0)
IF fault$<>"" THEN QUIT 1
pictures%=0:started%=TIME
REPEAT
  FOR turn%=0 TO 350 STEP 10:azimuth=turn%:PROCpicture:pictures%+=1:NEXT
UNTIL TIME-started%>=100
out%=OPENOUT("milliseconds"):BPUT#out%,STR$(10*(TIME-started%)/pictures%):CLOSE#out%
QUIT
:
DEF FNferry_home
="."
:
DEF FNversion(image$)
=""
:
DEF FNlength(name$)
LOCAL in%,size%
in%=OPENIN(name$):IF in%=0 THEN =-1
size%=EXT#in%:CLOSE#in%
=size%
:
DEF FNferry_measure(image$,area$,RETURN address%)
address%=points_address%
=FNlength(image$+"."+area$)
:
