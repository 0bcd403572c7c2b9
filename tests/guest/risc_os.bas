REM Stands in for the calls to RISC OS that Matrix Brandy lacks. A test turns each such SYS into
REM PROCswi, with the registers in r%() and r$(), and adds the DATA that describes the machine:
REM where the program is started, its version, its files and folders, and its tasks and dynamic areas.
REM Brandy takes a name such as "HostFS::HostFS.$.ferry.points" for one file, so the disc is flat.
:
DEF PROCstart_machine
LOCAL n%
DIM r%(9),r$(9),object$(200),object%(200,3),memory$(20),memory%(20,2)
READ start$,os_version%,command_line$,key_script$,objects%
FOR n%=1 TO objects%:READ object$(n%),object%(n%,0),object%(n%,1),object%(n%,2),object%(n%,3):NEXT
READ memories%
WHILE memories%>0 AND memory$(memories%)=""
  n%=1:WHILE memory$(n%)<>"":n%+=1:ENDWHILE
  READ memory$(n%),memory%(n%,0),memory%(n%,1),memory%(n%,2)
ENDWHILE
REM Screen memory starts as it is usually configured. How far it can grow goes with the version:
REM an Archimedes, a Risc PC with no VRAM, and one with 2 MB of it.
screen_size%=160*1024:screen_limit%=2048*1024
IF os_version%<370 THEN screen_limit%=1024*1024
IF os_version%<350 THEN screen_limit%=480*1024
basic_module%=&3900000:active_object%=basic_module%:free_memory%=&300000:given_up%=0:has_new_mode%=FALSE
clock%=0:clock_step%=1
shots%=0:transferred$="":transferred_at%=0:machine_log%=OPENOUT("log")
ENDPROC
:
REM Before RISC OS 3.5, two of these SWIs are unknown. By name that is an error, even with an X.
DEF PROCswi(swi$)
r_flags%=0
IF os_version%<350 THEN
  IF swi$="&20065" OR swi$="&20066" THEN r_flags%=1:ENDPROC
  IF swi$="&66" OR INSTR(swi$,"OS_DynamicArea") THEN ERROR 486,"SWI name not known"
ENDIF
CASE swi$ OF
  WHEN "OS_GetEnv":r$(0)=command_line$
  WHEN "OS_File":PROCswi_file
  WHEN "OS_GBPB":IF r%(0)=10 THEN PROCswi_list ELSE PROCswi_write
  WHEN "OS_Module":IF r%(0)=6 THEN DIM rma_block% r%(3):r%(2)=rma_block%
  WHEN "OS_ReadDynamicArea":r%(1)=memory%(FNmemory("area",r%(0)),2):r%(0)=memory%(FNmemory("area",r%(0)),1)
  WHEN "OS_ChangeEnvironment":SWAP r%(1),active_object%
  WHEN "OS_ReadVduVariables":!r%(1)=screen_size%
  WHEN "&20065":PROCswi_many_colours
  WHEN "&66","&20066":PROCswi_dynamic_area
  WHEN "XOS_ChangeDynamicArea":PROCswi_grow_screen(r%(1))
  WHEN "&62681":PROCswi_next_task
  WHEN "&600EC":r%(0)=&A0000
  WHEN "&600EF":PROCsay("command window "+STR$(r%(0)))
  WHEN "&600F2":IF r%(0)=0 THEN r%(0)=-(start$<>"Prompt") ELSE r%(0)=-(start$="Desktop" AND NOT has_new_mode%)
  WHEN "XWimp_TransferBlock":transferred$="task"+STR$(r%(0)):transferred_at%=r%(1)-&8000
  WHEN "XOS_ValidateAddress":PROCswi_validate
  OTHERWISE ERROR 486,"No stand-in for "+swi$
ENDCASE
ENDPROC
:
REM Brandy's mode has twice the bytes, so the memory that it lacks is made up here.
DEF PROCswi_many_colours
IF screen_size%<600*1024 THEN PROCswi_grow_screen(600*1024-screen_size%)
IF r_flags% THEN ENDPROC
MODE "X640 Y480 C16M"
has_new_mode%=TRUE:screen_size%+=1200*1024:screen_limit%+=1200*1024
ENDPROC
:
REM With no desktop the memory comes from the top of BASIC's, and BASIC refuses if it is active.
DEF PROCswi_grow_screen(size%)
IF screen_size%+size%>screen_limit% OR (start$="Prompt" AND active_object%=basic_module%) THEN r_flags%=1:ENDPROC
IF start$="Prompt" THEN given_up%-=size%:IF given_up%<0 THEN PROCsay("failed: BASIC lost its stack")
screen_size%+=size%
ENDPROC
:
DEF PROCswi_file
LOCAL n%
CASE r%(0) OF
  WHEN 1:BPUT#machine_log%,"address "+r$(1)+" "+STR$~r%(2)
  WHEN 8:BPUT#machine_log%,"folder "+r$(1)
  WHEN 17
    r%(0)=0
    FOR n%=1 TO objects%
      IF object$(n%)=r$(1) THEN r%(0)=object%(n%,0):r%(2)=object%(n%,1):r%(3)=object%(n%,2):r%(4)=object%(n%,3)
    NEXT
ENDCASE
ENDPROC
:
REM Like a real filing system, it may give no name though there are more to come.
DEF PROCswi_list
LOCAL name$,at%
r%(4)+=1:r%(3)=0:name$=object$(r%(4)):at%=r%(2)
IF LEFT$(name$,LEN(r$(1))+1)=r$(1)+"." AND INSTR(name$,".",LEN(r$(1))+2)=0 THEN
  r%(3)=1:at%!16=object%(r%(4),0):$(at%+20)=MID$(name$,LEN(r$(1))+2)+CHR$(0)
ENDIF
IF r%(4)=objects% THEN r%(4)=-1
ENDPROC
:
REM The memory of other tasks and of dynamic areas is in files. The last transfer or check says where.
DEF PROCswi_write
LOCAL in%,n%
in%=OPENIN(transferred$):PTR#in%=transferred_at%
FOR n%=1 TO r%(3):BPUT#r%(1),BGET#in%:NEXT
CLOSE#in%
ENDPROC
:
DEF PROCswi_validate
LOCAL n%
r_flags%=2
FOR n%=1 TO memories%
  IF memory$(n%)="area" AND r%(0)>=memory%(n%,1) AND r%(1)<=memory%(n%,1)+memory%(n%,2) THEN
    r_flags%=0:transferred$="area"+STR$(memory%(n%,0)):transferred_at%=r%(0)-memory%(n%,1)
  ENDIF
NEXT
ENDPROC
:
DEF PROCswi_dynamic_area
IF r%(0)=3 THEN r%(1)=FNnumber_after("area",r%(1)):ENDPROC
r%(2)=memory%(FNmemory("area",r%(1)),2):r%(3)=memory%(FNmemory("area",r%(1)),1)
ENDPROC
:
DEF PROCswi_next_task
LOCAL at%
r%(0)=FNnumber_after("task",r%(0)):at%=r%(1)
IF r%(0)>0 THEN at%!0=r%(0):at%!8=memory%(FNmemory("task",r%(0)),2):r%(1)+=16
ENDPROC
:
DEF FNmemory(kind$,number%)
LOCAL n%
REPEAT n%+=1:UNTIL memory$(n%)=kind$ AND memory%(n%,0)=number%
=n%
:
DEF FNnumber_after(kind$,number%)
LOCAL n%,found%
found%=-1
FOR n%=memories% TO 1 STEP -1
  IF memory$(n%)=kind$ AND memory%(n%,0)>number% THEN found%=memory%(n%,0)
NEXT
=found%
:
REM Stands in for INKEY. In the script, "." is no key, "!" saves the screen, "<>v^" are the cursor
REM keys, and "*" makes every file a minute newer and lets time pass. "%" makes the machine slow.
REM "~" also saves the screen, and until then it counts as a key that waits.
DEF FNscripted_key(wait%)
LOCAL key$,n%
IF active_object%<>basic_module% THEN PROCsay("failed: BASIC is not the active object")
key$=LEFT$(key_script$,1):key_script$=MID$(key_script$,2)
CASE key$ OF
  WHEN "":=27
  WHEN ".":=-1
  WHEN "%":clock_step%=100:=-1
  WHEN "!","~":shots%+=1:OSCLI "ScreenSave shot"+STR$(shots%)+".bmp":=-1
  WHEN "<",">","v","^":=135+INSTR("<>v^",key$)
  WHEN "*":FOR n%=1 TO objects%:object%(n%,2)+=6000:NEXT:OSCLI "sh change":clock%+=1000:=-1
ENDCASE
=ASC(key$)
:
DEF FNkeys_waiting
=-(LEFT$(key_script$,1)="~")
:
REM Stands in for TIME, so that no picture depends on the speed of the host.
DEF FNtime
clock%+=clock_step%
=clock%
:
REM Keeps what PRINT shows, which would be lost with the screen.
DEF PROCsay(text$)
BPUT#machine_log%,text$
ENDPROC
