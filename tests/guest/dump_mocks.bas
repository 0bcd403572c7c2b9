REM RISC OS as the dump program sees it. Tasks 1 and 3 and areas 1 and 3 are files; 2 is empty.
DEF FNos_home="."
DEF FNos_join(folder$,name$)=folder$+"/"+name$
DEF FNos_exists(name$)=FNlength(name$+"/Done")>=0
DEF PROCos_make_folder(name$):OSCLI "mkdir "+name$:ENDPROC
DEF FNos_claim(size%)=1
DEF PROCos_release(block%):ENDPROC
:
DEF PROCos_set_address(file$,address%)
OSCLI "mv "+file$+" "+file$+","+STR$~address%+"-"+STR$~address%
ENDPROC
:
DEF FNos_next_task(next%,RETURN task%,RETURN size%)
task%=next%+1:size%=FNlength("task"+STR$(task%))
IF task%=3 THEN =-1
=task%
:
DEF FNos_next_area(area%,RETURN base%,RETURN size%)
IF area%=3 THEN =-1
IF area%=-1 THEN area%=0
area%+=1:size%=FNlength("area"+STR$(area%)):base%=&3100000+(area% DIV 3)*&100000
=area%
:
DEF FNos_copy_out(task%,from%,count%)
LOCAL in%,n%
IF task% THEN in%=OPENIN("task"+STR$(task%)):PTR#in%=from%-&8000
IF task%=0 THEN in%=OPENIN("area"+STR$(1-2*(from%>=&3200000))):PTR#in%=from% AND &FFFFF
FOR n%=1 TO count%:BPUT#out%,BGET#in%:NEXT
CLOSE#in%
=TRUE
:
DEF FNlength(name$)
LOCAL in%,length%
in%=OPENIN(name$):IF in%=0 THEN =-1
length%=EXT#in%:CLOSE#in%
=length%
