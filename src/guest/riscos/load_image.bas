REM The bytes that an image's "points" or "primi" needs.
DEF FNferry_size(image$,area$)
LOCAL address%
=FNferry_measure(image$,area$,address%)
:
REM Loads both areas. block% is Gemini's memory block, or 0.
DEF PROCferry_load(image$,points%,primi%,block%)
LOCAL old%,unused%,points_size%,primi_size%,primi_end%
points_size%=FNferry_measure(image$,"points",old%)
primi_size%=FNferry_measure(image$,"primi",unused%)
IF (old%>>>20)=&FFF THEN ERROR 1,"The points have lost their load address"
SYS "OS_File",16,image$+".points",points%,0
SYS "OS_File",16,image$+".primi",primi%,0
primi_end%=FNferry_relocate(primi%,primi_size%,points%-old%)
IF block%=0 THEN ENDPROC
block%!0=points%:block%!4=FNferry_points_end(points%,points_size%):block%!8=points_size%
block%!12=primi%:block%!16=primi_end%:block%!20=primi_size%
ENDPROC
:
REM Adds shift% to every pointer, and returns the terminator's address.
DEF FNferry_relocate(primi%,size%,shift%)
LOCAL at%,count%,length%,n%
IF size%<4 THEN ERROR 1,"The primitives have no terminator"
WHILE primi%!at%<>(1<<30)
  length%=FNferry_primitive(primi%+at%,count%)
  IF length%=0 THEN ERROR 1,"Unknown primitive at +"+STR$(at%)
  IF at%+length%+4>size% THEN ERROR 1,"The primitives have no terminator"
  n%=at%+16
  WHILE count%>0:primi%!n%+=shift%:n%+=4:count%-=1:ENDWHILE
  at%+=length%
ENDWHILE
=primi%+at%
:
REM The length of the primitive or hole at at%, or 0 if its kind is unknown.
REM count% becomes the number of its pointers.
DEF FNferry_primitive(at%,RETURN count%)
count%=0
IF !at%=(1<<29) THEN =4
CASE (!at%>>>11) AND 31 OF
  WHEN 0,1:count%=?at%:=16+8*count%
  WHEN 3:count%=4:=32
  WHEN 4:count%=16:=80
  WHEN 5:count%=2:=24
ENDCASE
=0
:
REM The address of the slot that ends the points.
DEF FNferry_points_end(points%,size%)
LOCAL at%
at%=58*32
WHILE at%+16<=size%
  IF points%!(at%+12)=(1<<30) THEN =points%+at%
  at%+=FNferry_element(points%+at%)
ENDWHILE
ERROR 1,"The points have no terminator"
:
REM The length of the point, hole, light or group at at%.
REM The later slots of a light or a group have no control word, so step by type.
DEF FNferry_element(at%)
CASE (at%!12>>>3) AND 7 OF
  WHEN 3,5:=96
  WHEN 4,7:=64
ENDCASE
=32
:
DEF FNferry_measure(image$,area$,RETURN address%)
LOCAL kind%,size%
SYS "OS_File",17,image$+"."+area$ TO kind%,,address%,,size%
IF kind%<>1 THEN ERROR 1,"There is no "+area$+" in "+image$
=size%
:
