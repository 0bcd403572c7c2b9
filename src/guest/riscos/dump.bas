REM Saves every task's slot and every dynamic area for "sceneferry dump".
REM Each run makes a new folder beside this program: Memory1, Memory2 and so on.
REM A file's load address is the address it came from. "Done" is written last.
:
chunk%=16384:buffer%=0:out%=0
ON ERROR PROCfailed:END
folder$=FNnew_folder(FNferry_home)
PROCmark("Started")
buffer%=FNos_claim(chunk%)
PROCsave_tasks
PROCsave_areas
PROCos_release(buffer%):buffer%=0
PROCmark("Done")
PRINT "Saved in ";folder$
END
:
DEF FNnew_folder(home$)
LOCAL number%,name$
REPEAT
  number%+=1:name$=home$+".Memory"+STR$(number%)
UNTIL NOT FNos_exists(name$)
PROCos_make_folder(name$)
=name$
:
DEF PROCmark(name$)
out%=OPENOUT(folder$+"."+name$)
IF out%=0 THEN ERROR 1,"Cannot write in "+folder$
CLOSE#out%:out%=0
ENDPROC
:
REM Every slot is at &8000, and only the Wimp can reach one that is not paged in.
DEF PROCsave_tasks
LOCAL next%,task%,size%,number%
REPEAT
  next%=FNos_next_task(next%,task%,size%)
  IF size%>0 THEN number%+=1:PROCsave("Task"+STR$(number%),task%,&8000,size%)
UNTIL next%<0
ENDPROC
:
DEF PROCsave_areas
LOCAL area%,base%,size%,number%
area%=FNos_next_area(-1,base%,size%)
WHILE area%<>-1
  IF size%>0 THEN number%+=1:PROCsave("Area"+STR$(number%),0,base%,size%)
  area%=FNos_next_area(area%,base%,size%)
ENDWHILE
ENDPROC
:
REM Saves as much as can be read. Task 0 is memory that every task sees.
DEF PROCsave(name$,task%,base%,size%)
LOCAL file$,done%,count%
file$=folder$+"."+name$
out%=OPENOUT(file$)
IF out%=0 THEN ERROR 1,"Cannot write "+file$
WHILE done%<size%
  count%=size%-done%:IF count%>chunk% THEN count%=chunk%
  IF FNos_copy_out(task%,base%+done%,count%) THEN done%+=count% ELSE size%=done%
ENDWHILE
CLOSE#out%:out%=0
PROCos_set_address(file$,base%)
ENDPROC
:
DEF PROCfailed
ON ERROR OFF
PRINT "The dump failed: ";REPORT$
IF out% THEN CLOSE#out%
IF buffer% THEN PROCos_release(buffer%)
ENDPROC
:
DEF FNos_exists(name$)
LOCAL kind%
SYS "OS_File",17,name$ TO kind%
=kind%<>0
:
DEF PROCos_make_folder(name$)
SYS "OS_File",8,name$,,,0
ENDPROC
:
DEF PROCos_set_address(file$,address%)
SYS "OS_File",1,file$,address%,address%,,3
ENDPROC
:
REM The buffer is in the RMA, so that it stays in view while another task is paged in.
DEF FNos_claim(size%)
LOCAL block%
SYS "OS_Module",6,,,size% TO ,,block%
=block%
:
DEF PROCos_release(block%)
SYS "OS_Module",7,,block%
ENDPROC
:
REM XTaskManager_EnumerateTasks goes by its number, since its module may not be loaded.
DEF FNos_next_task(next%,RETURN task%,RETURN size%)
LOCAL after%,flags%
size%=0
SYS &62681,next%,buffer%,16 TO next%,after%;flags%
IF flags% AND 1 THEN =-1
IF after%>buffer% THEN task%=buffer%!0:size%=buffer%!8
=next%
:
REM The screen (2) and the free pool (6) hold no scene. RISC OS 3.1 has the RMA alone.
REM XOS_DynamicArea goes by its number: where a name is unknown, BASIC raises an error, X or no X.
DEF FNos_next_area(area%,RETURN base%,RETURN size%)
LOCAL next%,flags%
size%=0
SYS &20066,3,area% TO ,next%;flags%
IF (flags% AND 1) AND area%=-1 THEN SYS "OS_ReadDynamicArea",1 TO base%,size%:=1
IF (flags% AND 1) OR next%=-1 THEN =-1
IF next%<>2 AND next%<>6 THEN SYS &66,2,next% TO ,,size%,base%
=next%
:
DEF FNos_copy_out(task%,from%,count%)
LOCAL flags%
IF task%=0 THEN
  SYS "XOS_ValidateAddress",from%,from%+count% TO ;flags%
ELSE
  SYS "XWimp_TransferBlock",task%,from%,task%,buffer%,count% TO ;flags%
  flags%=flags% AND 1:from%=buffer%
ENDIF
IF flags% AND 3 THEN =FALSE
SYS "OS_GBPB",2,out%,from%,count%
=TRUE
:
