REM Loads the image with the library that follows, and saves what it made.
ON ERROR QUIT 1
DIM block% 24,points% FNferry_size("image","points"),primi% FNferry_size("image","primi")
PROCferry_load("image",points%,primi%,block%)
PROCsave("block",block%,24):PROCsave("points",points%,block%!8):PROCsave("primi",primi%,block%!20)
END
:
DEF PROCsave(name$,from%,size%)
out%=OPENOUT(name$)
FOR at%=0 TO size%-1:BPUT#out%,from%?at%:NEXT
CLOSE#out%
ENDPROC
:
DEF FNhost_name(image$,area$)
IF area$="points" THEN =image$+"/points,3100f80-3100f80"
=image$+"/primi,3200fd0-3200fd0"
:
DEF FNferry_os_measure(image$,area$,RETURN address%)
LOCAL in%,size%
address%=EVAL("&"+FNupper(RIGHT$(FNhost_name(image$,area$),7)))
in%=OPENIN(FNhost_name(image$,area$)):size%=EXT#in%:CLOSE#in%
=size%
:
DEF FNupper(text$)
IF text$="" THEN =""
=CHR$(ASC(text$)+32*(ASC(text$)>96))+FNupper(MID$(text$,2))
:
DEF PROCferry_os_read(image$,area$,to%)
LOCAL in%
in%=OPENIN(FNhost_name(image$,area$))
WHILE NOT EOF#in%:?to%=BGET#in%:to%+=1:ENDWHILE
CLOSE#in%
ENDPROC
:
