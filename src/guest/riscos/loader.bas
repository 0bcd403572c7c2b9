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
library$=FNferry_own_name+"Lib"
SYS "OS_File",10,library$,&FFB,,PAGE,TOP
PRINT "Saved ";library$
END
:
