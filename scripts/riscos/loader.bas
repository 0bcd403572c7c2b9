REM A library that loads a TopModel image at any address, ready for Gemini.
REM LIBRARY needs tokenised BASIC: run this file once, and it saves itself as LoaderLib.
REM
REM   LIBRARY "LoaderLib"
REM   DIM points% FNferry_size(image$,"points"),primi% FNferry_size(image$,"primi")
REM   PROCferry_load(image$,points%,primi%,block%)
REM
REM block% is Gemini's memory block, whose first six words are filled in, or 0.
REM Call Gemini_Initialise before, and Gemini_SetUpLights after.
:
PROCferry_os_save_library
END
:
DEF FNferry_size(image$,area$)
LOCAL address%
=FNferry_os_measure(image$,area$,address%)
:
DEF PROCferry_load(image$,points%,primi%,block%)
LOCAL old%,unused%,points_size%,primi_size%,primi_end%
points_size%=FNferry_os_measure(image$,"points",old%)
primi_size%=FNferry_os_measure(image$,"primi",unused%)
IF (old%>>>20)=&FFF THEN ERROR 1,"The points have lost their load address"
PROCferry_os_read(image$,"points",points%)
PROCferry_os_read(image$,"primi",primi%)
primi_end%=FNferry_relocate(primi%,primi_size%,points%-old%)
IF block%=0 THEN ENDPROC
block%!0=points%:block%!4=FNferry_points_end(points%,points_size%):block%!8=points_size%
block%!12=primi%:block%!16=primi_end%:block%!20=primi_size%
ENDPROC
:
REM Adds shift% to every pointer, and returns the terminator's address.
DEF FNferry_relocate(primi%,size%,shift%)
LOCAL at%,count%,length%,n%
WHILE primi%!at%<>(1<<30)
  CASE (primi%!at%>>>11) AND 31 OF
    WHEN 0,1:count%=primi%?at%:length%=16+8*count%
    WHEN 3:count%=4:length%=32
    WHEN 4:count%=16:length%=80
    WHEN 5:count%=2:length%=24
    OTHERWISE ERROR 1,"Unknown primitive at +"+STR$(at%)
  ENDCASE
  IF primi%!at%=(1<<29) THEN count%=0:length%=4
  IF at%+length%+4>size% THEN ERROR 1,"The primitives have no terminator"
  n%=at%+16
  WHILE count%>0:primi%!n%+=shift%:n%+=4:count%-=1:ENDWHILE
  at%+=length%
ENDWHILE
=primi%+at%
:
REM The later slots of a light or a group have no control word, so step by type.
DEF FNferry_points_end(points%,size%)
LOCAL at%
at%=58*32
WHILE points%!(at%+12)<>(1<<30)
  CASE (points%!(at%+12)>>>3) AND 7 OF
    WHEN 3,5:at%+=96
    WHEN 4,7:at%+=64
    OTHERWISE at%+=32
  ENDCASE
  IF at%+16>size% THEN ERROR 1,"The points have no terminator"
ENDWHILE
=points%+at%
:
REM RISC OS: every call to the operating system is below this line.
:
DEF FNferry_os_measure(image$,area$,RETURN address%)
LOCAL kind%,size%
SYS "OS_File",17,image$+"."+area$ TO kind%,,address%,,size%
IF kind%<>1 THEN ERROR 1,"There is no "+area$+" in "+image$
=size%
:
DEF PROCferry_os_read(image$,area$,to%)
SYS "OS_File",16,image$+"."+area$,to%,0
ENDPROC
:
DEF PROCferry_os_save_library
LOCAL own$
SYS "OS_GetEnv" TO own$
own$=MID$(own$,INSTR(own$,"-quit ")+6)
IF LEFT$(own$,1)="""" THEN own$=MID$(own$,2,INSTR(own$,"""",2)-2)
SYS "OS_File",10,own$+"Lib",&FFB,,PAGE,TOP
PRINT "Saved ";own$;"Lib"
ENDPROC
