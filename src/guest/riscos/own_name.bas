REM The full name of this program's file, from the command that started BASIC.
DEF FNferry_own_name
LOCAL command$
SYS "OS_GetEnv" TO command$
IF INSTR(command$,"-quit ")=0 THEN ERROR 1,"Start this program with a double-click, or with *Run"
command$=MID$(command$,INSTR(command$,"-quit ")+6)
IF LEFT$(command$,1)="""" THEN =MID$(command$,2,INSTR(command$,"""",2)-2)
=LEFT$(command$,INSTR(command$+" "," ")-1)
:
REM The folder that holds name$.
DEF FNferry_parent(name$)
LOCAL at%
IF RIGHT$(name$,1)="$" THEN =name$
at%=LEN(name$)
WHILE at%>0 AND MID$(name$,at%,1)<>".":at%-=1:ENDWHILE
IF at%=0 THEN =name$
=LEFT$(name$,at%-1)
:
REM The folder that holds this program.
DEF FNferry_home
LOCAL own$
own$=FNferry_own_name
IF INSTR(own$,".")=0 THEN ="@"
=FNferry_parent(own$)
:
