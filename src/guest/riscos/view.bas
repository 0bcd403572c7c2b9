REM Shows the TopModel images that "sceneferry inject" has put on this disc.
REM
REM Press H while it runs for a list of the keys.
REM Started with -cycle, it shows each image in turn.
REM
REM It draws straight from the points and primitives areas, and never changes them.
REM Gemini's memory block describes them, as it would in TopModel.
:
file%=0:block%=0:has_screen%=FALSE
DIM buffer% 512
REM Growing the screen takes the top of BASIC's memory, so the stack moves out of the way first.
IF FNwimp_state(0)=0 AND HIMEM-END>&1A0000 THEN HIMEM=HIMEM-&140000:PROCgrow_screen
ON ERROR ON ERROR OFF:PROCleave:PRINT "View failed: ";REPORT$:END
PROCset_up
PROCfind_images(FNferry_parent(home$),3)
IF images%=0 THEN PRINT "There is no scene here. Put one in with: sceneferry inject MODEL --rpcemu DIR":END
PROCopen_screen
IF cycles% THEN PROCopen_image(0) ELSE PROCopen_image(FNnewest_image)
REPEAT
  IF must_draw% THEN PROCdraw
  PROCread_keys
  IF is_turning% THEN PROCturn_on
  IF cycles% THEN PROCcycle
  IF FNhas_changed THEN PROCreload
UNTIL is_done%
PROCleave
REM XWimp_CommandWindow: go back to the desktop without "Press SPACE".
IF is_from_desktop% THEN SYS &600EF,-1
END
:
DEF PROCset_up
LOCAL command$
SYS "OS_GetEnv" TO command$
cycles%=INSTR(command$," -cycle")>0
home$=FNferry_home
most_images%=200:images%=0
DIM image$(most_images%)
REM In the camera's space, the ball round the model has this radius, and the eye is 4 radii away.
ball%=4096:eye%=4*ball%
REM Primitives are sorted into layers by depth, and painted from the back.
DIM layer%(1024)
REM How well a picture is drawn. A moving model gets one of the first two, a still one each in turn.
wires%=0:rough%=1:exact%=2
REM ColourTrans_SetGCOL. By name, BASIC would look it up again for every face.
set_gcol%=&40743
REM The way to the lamp, which is above the eye and to its left.
lamp_right=-0.45:lamp_up=0.65:lamp_near=0.6
REM For each group: whether its faces leave an opening, and the volume that they enclose.
DIM opening%(2047),volume(2047)
REM A Bezier surface is drawn as this many quads each way.
steps%=6
DIM net(steps%,steps%,2),weight(steps%,3),low(2),high(2),middle(2)
PROCweigh_steps
is_turning%=TRUE:is_wireframe%=FALSE:is_done%=FALSE:shows_help%=FALSE
REM Scenes get what BASIC has to spare, and a larger slot if that is not enough.
spare_size%=(HIMEM-END-40000) AND NOT 3:IF spare_size%<0 THEN spare_size%=0
DIM spare% spare_size%
slot_size%=0
ENDPROC
:
DEF PROCweigh_steps
LOCAL n%,t,s
FOR n%=0 TO steps%
  t=n%/steps%:s=1-t
  weight(n%,0)=s*s*s:weight(n%,1)=3*s*s*t:weight(n%,2)=3*s*t*t:weight(n%,3)=t*t*t
NEXT
ENDPROC
:
REM ---- Finding images
:
REM An image is a folder with "points" and "primi". Applications are not searched.
DEF PROCfind_images(folder$,depth%)
LOCAL next%,count%,name$
REPEAT
  SYS "OS_GBPB",10,folder$,buffer%,1,next%,512,0 TO ,,,count%,next%
  IF count%=1 AND buffer%!16=2 AND buffer%?20<>ASC("!") THEN
    name$=FNtext_at(buffer%+20)
    IF LEN(folder$)+LEN(name$)<240 THEN PROCvisit(folder$+"."+name$,depth%)
  ENDIF
UNTIL next%=-1 OR images%=most_images%
ENDPROC
:
DEF PROCvisit(folder$,depth%)
IF FNlength(folder$+".points")>=0 AND FNlength(folder$+".primi")>=0 THEN
  image$(images%)=folder$:images%+=1
ELSE
  IF depth%>1 THEN PROCfind_images(folder$,depth%-1)
ENDIF
ENDPROC
:
DEF FNtext_at(at%)
LOCAL text$
WHILE ?at%>=32 AND LEN(text$)<255:text$+=CHR$(?at%):at%+=1:ENDWHILE
=text$
:
REM A file's length, or -1 if there is none.
DEF FNlength(name$)
LOCAL kind%,size%
SYS "OS_File",17,name$ TO kind%,,,,size%
IF kind%<>1 THEN =-1
=size%
:
REM Saved memory has no date, so an image is as old as its "Model".
REM A date has 40 bits, which none of BASIC's numbers can hold, so this gives ten hex digits.
DEF FNdate(image$)
LOCAL kind%,load%,exec%
SYS "OS_File",17,image$+".Model" TO kind%,,load%,exec%
IF kind%<>1 OR (load%>>>20)<>&FFF THEN =""
=RIGHT$(STR$~(load%),2)+RIGHT$("0000000"+STR$~(exec%),8)
:
DEF FNnewest_image
LOCAL n%,newest%
FOR n%=0 TO images%-1
  IF FNdate(image$(n%))>FNdate(image$(newest%)) THEN newest%=n%
NEXT
=newest%
:
REM A text that changes when the image is injected again.
DEF FNversion(image$)
=FNdate(image$)+" "+STR$(FNlength(image$+".points"))+" "+STR$(FNlength(image$+".primi"))
:
REM ---- Loading
:
DEF PROCopen_image(number%)
shown%=number%:turned=0
PROCfirst_view
PROCreload
ENDPROC
:
DEF PROCfirst_view
azimuth=35:elevation=25:zoom=1
ENDPROC
:
REM Looks every two seconds. Once it is true, it stays so until the image is loaded again.
DEF FNhas_changed
IF TIME<next_look% THEN =FALSE
IF FNversion(image$(shown%))<>version$ THEN =TRUE
next_look%=TIME+200
=FALSE
:
DEF PROCreload
version$=FNversion(image$(shown%))
PROCtry_to_load(image$(shown%))
IF file% THEN CLOSE#file%:file%=0
IF fault$<>"" THEN PROCforget_block
note$="":is_slow%=FALSE:turned_at%=TIME:next_look%=TIME+200
PROCstart_picture
ENDPROC
:
REM fault$ becomes what is wrong with the image, or "".
DEF PROCtry_to_load(image$)
LOCAL points_size%,primi_size%
LOCAL ERROR
ON ERROR LOCAL fault$=REPORT$:ENDPROC
fault$=""
PROCforget_block
points_size%=FNferry_size(image$,"points"):primi_size%=FNferry_size(image$,"primi")
IF points_size%>&8000000 OR primi_size%>&8000000 THEN PROCtoo_large
PROClay_out((points_size%+63) AND NOT 31,(primi_size%+3) AND NOT 3)
PROCferry_load(image$,points%,primi%,block%)
block%!44=tables%:block%!52=tables%+8192:block%!64=tables%+16384:block%!68=tables%+24576
PROCload_colours(image$)
PROCmark_points
PROCsurvey_primitives
PROCmeasure_ball
PROClist_items
ENDPROC
:
DEF PROCforget_block
IF block% THEN PROCclear(block%,256)
block%=0
ENDPROC
:
DEF PROCclear(from%,size%)
LOCAL at%
FOR at%=from% TO from%+size%-4 STEP 4:!at%=0:NEXT
ENDPROC
:
REM Memory holds the block, Gemini's tables and the two areas, then our own work:
REM a record for each point at a fixed distance from it, and an item for each primitive.
REM A record: +0 state, +4 +8 +12 right, up and nearness for the camera, +16 +20 place on the screen.
DEF PROClay_out(points_size%,primi_size%)
block%=FNclaim(256+40960+2*points_size%+primi_size%+56*(primi_size% DIV 24))
tables%=block%+256:points%=tables%+40960:primi%=points%+points_size%
records%=primi%+primi_size%:items%=records%+points_size%
to_record%=records%-points%
PROCclear(block%,256+40960)
PROCclear(primi%-64,64)
ENDPROC
:
DEF FNclaim(size%)
LOCAL got%,flags%
IF size%<=spare_size% THEN =spare%
REM This is XWimp_SlotSize. What it adds lies above BASIC's memory.
IF slot_size%=0 THEN SYS &600EC,-1,-1 TO slot_size%;flags%
IF flags% AND 1 THEN slot_size%=0:PROCtoo_large
SYS &600EC,slot_size%+size%,-1 TO got%;flags%
IF (flags% AND 1) OR got%<slot_size%+size% THEN PROCtoo_large
=&8000+slot_size%
:
DEF PROCtoo_large
ERROR 1,"Too large for this machine. Inject it with --faces 2000"
ENDPROC
:
REM An entry of the colour table is a name of 12 bytes and a word, &BBGGRR00.
DEF PROCload_colours(image$)
LOCAL line$,at%
IF FNlength(image$+".tables")=40960 THEN SYS "OS_File",16,image$+".tables",tables%,0
PROCset_colour(0,"Black",0)
IF FNlength(image$+".colours")<0 THEN ENDPROC
file%=OPENIN(image$+".colours")
WHILE NOT EOF#file%
  line$=GET$#file%:at%=INSTR(line$,":")
  IF at%>0 THEN PROCread_colour(VAL(line$),MID$(line$,at%+1))
ENDWHILE
ENDPROC
:
REM rest$ is such as " Brick, 160, 64, 32".
DEF PROCread_colour(number%,rest$)
LOCAL name$,word%,shift%
WHILE LEFT$(rest$,1)=" ":rest$=MID$(rest$,2):ENDWHILE
name$=LEFT$(rest$,INSTR(rest$+",",",")-1)
IF name$="" THEN name$="Colour"
FOR shift%=8 TO 24 STEP 8
  rest$=MID$(rest$,INSTR(rest$,",")+1)
  word%=word% OR ((VAL(rest$) AND 255)<<shift%)
NEXT
IF number%>=0 AND number%<512 THEN PROCset_colour(number%,name$,word%)
ENDPROC
:
DEF PROCset_colour(number%,name$,word%)
LOCAL at%
at%=tables%+16*number%:name$=LEFT$(name$,11)
PROCclear(at%,16):$at%=name$:at%?LEN(name$)=0:at%!12=word%
ENDPROC
:
REM A record's state is 0 where there is no point, 1 for a point, and 2 for one that is shown.
DEF PROCmark_points
LOCAL at%,length%
FOR at%=points% TO block%!4 STEP 32:at%!to_record%=0:NEXT
at%=points%+58*32
WHILE at%!12<>(1<<30)
  length%=FNferry_element(at%)
  IF length%=32 AND at%!12<>(1<<29) THEN at%!to_record%=1
  at%+=length%
ENDWHILE
ENDPROC
:
REM Checks every pointer, and finds the box round all that is not hidden.
DEF PROCsurvey_primitives
LOCAL at%,count%,length%,n%
low()=1E10:high()=-1E10:opening%()=0:volume()=0
at%=primi%
WHILE !at%<>(1<<30)
  length%=FNferry_primitive(at%,count%)
  IF count%>0 THEN
    FOR n%=0 TO count%-1:PROCsurvey_point(at%!(16+4*n%),(!at% AND 512)=0):NEXT
    IF (!at% AND &FA00)=(5<<11) THEN PROCsurvey_sphere(at%)
    IF (!at% AND &30F200)=0 AND count%>2 THEN PROCsurvey_polygon(at%,count%)
  ENDIF
  at%+=length%
ENDWHILE
ENDPROC
:
DEF PROCsurvey_point(point%,is_shown%)
IF point%<points% OR point%>=block%!4 THEN ERROR 1,"A pointer leads outside the points"
IF ((point%-points%) AND 31)<>0 THEN ERROR 1,"A pointer leads to no point"
IF point%!to_record%=0 THEN ERROR 1,"A pointer leads to no point"
IF is_shown% AND point%!to_record%=1 THEN point%!to_record%=2:PROCgrow_box(point%,0)
ENDPROC
:
DEF PROCgrow_box(point%,margin)
LOCAL axis%,value
FOR axis%=0 TO 2
  value=point%!(4*axis%)
  IF value-margin<low(axis%) THEN low(axis%)=value-margin
  IF value+margin>high(axis%) THEN high(axis%)=value+margin
NEXT
ENDPROC
:
DEF PROCsurvey_sphere(at%)
PROCgrow_box(FNsphere_centre(at%),FNsphere_radius(at%))
ENDPROC
:
REM The centre is the first point, unless the second alone is of type 2.
DEF FNsphere_centre(at%)
LOCAL a%,b%
a%=at%!16:b%=at%!20
IF (b%!12 AND 56)=16 AND (a%!12 AND 56)<>16 THEN =b%
=a%
:
DEF FNsphere_radius(at%)
LOCAL a%
a%=at%!16
=FNdistance(at%!20,a%!0,a%!4,a%!8)
:
DEF FNdistance(point%,x,y,z)
x-=point%!0:y-=point%!4:z-=point%!8
=SQR(x*x+y*y+z*z)
:
REM The backs of a closed group's faces are never seen, and need no painting. In such a group every
REM edge is also walked the other way, so a sum that changes sign with the direction comes to zero.
DEF PROCsurvey_polygon(at%,count%)
LOCAL group%,n%,a%,b%
group%=FNgroup(at%)
a%=FNdigest(at%!(12+4*count%))
FOR n%=0 TO count%-1
  b%=FNdigest(at%!(16+4*n%))
  opening%(group%)=(opening%(group%)+((a%*b%) MOD 32749)*(a%-b%)) MOD 32749
  a%=b%
  IF n%>1 THEN volume(group%)+=FNcone(at%!16,at%!(12+4*n%),at%!(16+4*n%))
NEXT
ENDPROC
:
DEF FNgroup(at%)
at%=at%!16
=(at%!12>>>16) AND 2047
:
REM A small number that stands for a point's place, whichever copy of the point it is.
DEF FNdigest(point%)
=((point%!0 MOD 32749)*7919+(point%!4 MOD 32749)*613+(point%!8 MOD 32749)*10007) MOD 32749
:
REM Six times the volume between a triangle and the origin.
DEF FNcone(a%,b%,c%)
LOCAL ux,uy,uz,vx,vy,vz
ux=b%!0:uy=b%!4:uz=b%!8:vx=c%!0:vy=c%!4:vz=c%!8
ux-=a%!0:uy-=a%!4:uz-=a%!8:vx-=a%!0:vy-=a%!4:vz-=a%!8
=a%!0*(uy*vz-uz*vy)+a%!4*(uz*vx-ux*vz)+a%!8*(ux*vy-uy*vx)
:
REM The ball about the middle of the box that holds the model, whichever way it is turned.
DEF PROCmeasure_ball
LOCAL at%,count%,reach
IF low(0)>high(0) THEN ERROR 1,"This scene has nothing to draw"
middle()=low()+high():middle()=middle()/2
radius=1
FOR at%=points% TO block%!4 STEP 32
  IF at%!to_record%=2 THEN reach=FNdistance(at%,middle(0),middle(1),middle(2))
  IF reach>radius THEN radius=reach
NEXT
at%=primi%
WHILE !at%<>(1<<30)
  IF (!at% AND &FA00)=(5<<11) THEN
    reach=FNdistance(FNsphere_centre(at%),middle(0),middle(1),middle(2))+FNsphere_radius(at%)
    IF reach>radius THEN radius=reach
  ENDIF
  at%+=FNferry_primitive(at%,count%)
ENDWHILE
ENDPROC
:
REM Notes all that is the same in every picture. Each primitive that is shown gets an item:
REM +0 the next in its layer, +4 the primitive, +8 +12 +16 +20 its box on the screen,
REM +24 its nearest layer, +28 its state: 0 painted, 1 waiting, 2 waiting and a face.
REM A face is a filled triangle or quad. Its plane is at +32 +36 +40 (the normal, seen from the front,
REM as long as the ball's radius) and +44 (what FNfacing gives when the eye is in the plane).
REM +48 the sides that can be seen: 1 or 2, or 0 if it is no face. +52 the item after its panel.
REM A panel is a run of like faces in one plane, such as the pieces of a deck.
DEF PROClist_items
LOCAL at%,count%,length%,item%,panel%
PROCproject_points(0,0)
item%=items%:panel%=items%:at%=primi%
WHILE !at%<>(1<<30)
  length%=FNferry_primitive(at%,count%)
  IF count%>0 AND (!at% AND 512)=0 THEN
    item%!4=at%:item%!48=0
    IF count%>2 AND count%<5 AND (!at% AND &30F000)=0 THEN PROCnote_plane(item%,at%)
    IF NOT FNis_in_panel(item%,panel%) THEN panel%=item%
    item%+=56:panel%!52=item%
  ENDIF
  at%+=length%
ENDWHILE
items_end%=item%
ENDPROC
:
DEF PROCnote_plane(item%,at%)
LOCAL group%,a%
PROCfind_normal(at%+16,?at%)
a%=at%!16+to_record%:group%=FNgroup(at%)
item%!32=normal_x*ball%:item%!36=normal_y*ball%:item%!40=normal_z*ball%
item%!44=(item%!32*a%!4+item%!36*a%!8+item%!40*a%!12)*(ball%/eye%)
IF opening%(group%)=0 AND volume(group%)>0 AND has_area% THEN item%!48=1 ELSE item%!48=2
ENDPROC
:
DEF FNis_in_panel(item%,panel%)
LOCAL a%,b%
IF item%!48=0 OR item%!48<>panel%!48 THEN =FALSE
a%=item%!4:b%=panel%!4
IF (a%!4>>>22)<>(b%!4>>>22) OR (a%!0 AND &20000)<>(b%!0 AND &20000) THEN =FALSE
IF ABS(item%!32-panel%!32)+ABS(item%!36-panel%!36)+ABS(item%!40-panel%!40)>64 THEN =FALSE
=ABS(item%!44-panel%!44)<8*ball%
:
REM ---- The screen and the keys
:
REM XWimp_ReadSysInfo. Item 0 is the number of tasks, and 3 whether the desktop has the screen.
DEF FNwimp_state(item%)
LOCAL value%,flags%
SYS &600F2,item% TO value%;flags%
IF flags% AND 1 THEN =0
=value%
:
REM With no desktop, BASIC holds all free memory, and refuses the screen any while it is the active
REM object. So another address stands in for it meanwhile, as when the Wimp resizes a task.
REM The sizes are those of two screens in each of the better modes.
DEF PROCgrow_screen
LOCAL active%,has_grown%
SYS "OS_ChangeEnvironment",15,&7FFFFFFC,0,0 TO ,active%
has_grown%=FNscreen_holds(1200*1024)
IF NOT has_grown% THEN has_grown%=FNscreen_holds(600*1024)
IF NOT has_grown% THEN has_grown%=FNscreen_holds(320*1024)
SYS "OS_ChangeEnvironment",15,active%,0,0
ENDPROC
:
REM Takes the best mode of which two screens fit, so that one is drawn while the other is seen.
DEF PROCopen_screen
is_from_desktop%=FNwimp_state(3)<>0
has_banks%=FNtry_many_colours
IF NOT has_banks% THEN PROCtry_mode(28)
IF NOT has_banks% THEN PROCtry_mode(15)
IF NOT has_banks% THEN PROCtry_mode(13)
width%=(FNmode_variable(11)+1)<<FNmode_variable(4)
height%=(FNmode_variable(12)+1)<<FNmode_variable(5)
shown_bank%=1
REM The cursor keys give codes 136 to 139, and Escape gives 27.
SYS "OS_Byte",4,1 TO ,old_cursor%
SYS "OS_Byte",229,1 TO ,old_escape%
has_screen%=TRUE
OFF:VDU 5
ENDPROC
:
REM 640 by 480 in 32,768 colours. This is XOS_ScreenMode, which RISC OS 3.1 lacks.
DEF FNtry_many_colours
LOCAL flags%
buffer%!0=1:buffer%!4=640:buffer%!8=480:buffer%!12=4:buffer%!16=-1:buffer%!20=-1
SYS &20065,0,buffer% TO ;flags%
IF (flags% AND 1) OR FNmode_variable(9)<4 OR FNmode_variable(11)<>639 THEN =FALSE
=FNhas_two_banks
:
DEF PROCtry_mode(mode%)
LOCAL ERROR
ON ERROR LOCAL ENDPROC
MODE mode%
has_banks%=FNhas_two_banks
ENDPROC
:
REM Variable 7 is the size of one screen.
DEF FNhas_two_banks
=FNscreen_holds(2*FNmode_variable(7))
:
REM Whether screen memory has this size, or can be given it. Variable 150 is its size now.
DEF FNscreen_holds(size%)
LOCAL lacking%,flags%
buffer%!32=150:buffer%!36=-1
SYS "OS_ReadVduVariables",buffer%+32,buffer%+40
lacking%=size%-buffer%!40
IF lacking%>0 THEN SYS "XOS_ChangeDynamicArea",2,lacking% TO ;flags%
=(flags% AND 1)=0
:
DEF FNmode_variable(number%)
LOCAL value%
SYS "OS_ReadModeVariable",-1,number% TO ,,value%
=value%
:
DEF PROCleave
IF file% THEN CLOSE#file%:file%=0
PROCforget_block
IF NOT has_screen% THEN ENDPROC
SYS "OS_Byte",112,1:SYS "OS_Byte",113,1
SYS "OS_Byte",4,old_cursor%:SYS "OS_Byte",229,old_escape%
VDU 4:CLS:ON
ENDPROC
:
DEF PROCread_keys
LOCAL key%
IF is_turning% AND fault$="" THEN key%=INKEY(0) ELSE key%=INKEY(50)
IF key%=-1 AND NOT is_turning% AND quality%<exact% THEN quality%+=1:must_draw%=TRUE
WHILE key%<>-1 AND NOT is_done%
  PROCobey(key%)
  key%=INKEY(0)
ENDWHILE
ENDPROC
:
DEF PROCobey(key%)
LOCAL was_turning%
was_turning%=is_turning%:is_turning%=FALSE:shows_help%=FALSE:note$=""
PROCstart_picture
CASE CHR$(key%) OF
  WHEN CHR$(136):azimuth+=10
  WHEN CHR$(137):azimuth-=10
  WHEN CHR$(138):elevation+=10
  WHEN CHR$(139):elevation-=10
  WHEN "+","=":IF zoom<8 THEN zoom=zoom*1.25
  WHEN "-","_":IF zoom>0.2 THEN zoom=zoom/1.25
  WHEN "W","w":is_wireframe%=NOT is_wireframe%
  WHEN "N","n":PROCnext_image
  WHEN " ":is_turning%=NOT was_turning%:turned_at%=TIME
  WHEN "C","c":PROCfirst_view
  WHEN "H","h":shows_help%=TRUE
  WHEN "M","m":PROCtry_to_save_memory
  WHEN "Q","q",CHR$(27):is_done%=TRUE
ENDCASE
ENDPROC
:
REM Looks again, for images that were injected meanwhile.
DEF PROCnext_image
LOCAL last$,n%,next%
last$=image$(shown%):images%=0
PROCfind_images(FNferry_parent(home$),3)
FOR n%=0 TO images%-1
  IF n%+1<images% AND image$(n%)=last$ THEN next%=n%+1
NEXT
PROCopen_image(next%)
ENDPROC
:
REM Turns 30 degrees a second, but never so far at once that a slow machine seems to jump about.
DEF PROCturn_on
LOCAL degrees
IF fault$<>"" THEN ENDPROC
degrees=0.3*(TIME-turned_at%):turned_at%=TIME
IF degrees>10 THEN degrees=10
turned+=degrees:azimuth-=degrees:IF azimuth<0 THEN azimuth+=360
PROCstart_picture
ENDPROC
:
REM Goes on to the next image after a whole turn, or when a message has had time to be read.
DEF PROCcycle
IF NOT is_turning% OR images%<2 THEN ENDPROC
IF turned>=360 OR (fault$<>"" AND TIME-turned_at%>400) THEN PROCnext_image
ENDPROC
:
REM Nothing else can run while View does, so on a machine with no debugger it saves its own memory.
DEF PROCtry_to_save_memory
LOCAL ERROR
ON ERROR LOCAL note$=REPORT$:ENDPROC
IF block%=0 THEN note$="There is no scene in memory":ENDPROC
SYS "OS_File",0,home$+".ViewMemory",block%,block%,block%,records%
note$="Saved ViewMemory for sceneferry dump"
ENDPROC
:
REM ---- Pictures
:
REM What is seen has changed, and may be about to change again.
DEF PROCstart_picture
IF is_slow% THEN quality%=wires% ELSE quality%=rough%
must_draw%=TRUE
ENDPROC
:
DEF PROCdraw
must_draw%=FALSE:is_abandoned%=FALSE
IF has_banks% THEN SYS "OS_Byte",112,3-shown_bank%
REM Black faces and pale lines both show on this blue, and the 256-colour modes have it.
SYS set_gcol%,&99555500,,,0,0
RECTANGLE FILL 0,0,width%,height%
IF fault$="" AND NOT shows_help% THEN PROCdraw_model ELSE quality%=exact%
IF is_abandoned% THEN quality%=rough%:ENDPROC
SYS set_gcol%,&FFFFFF00,,,0,0
MOVE 8,height%-8:PRINT RIGHT$(FNshort_name(image$(shown%)),38);"  ";note$;
IF shows_help% THEN PROCprint_help
IF fault$<>"" AND NOT shows_help% THEN MOVE 8,height% DIV 2:PRINT fault$;
MOVE 8,36:PRINT "H: help  Q: quit";
WAIT
IF has_banks% THEN shown_bank%=3-shown_bank%:SYS "OS_Byte",113,shown_bank%
ENDPROC
:
DEF PROCdraw_model
LOCAL began%
began%=TIME
PROCproject_points(azimuth,elevation)
IF is_wireframe% THEN PROCpaint_wires:quality%=exact%:ENDPROC
CASE quality% OF
  WHEN wires%:PROCpaint_wires
  WHEN rough%:PROCsort_panels:PROCpaint_panels:is_slow%=TIME-began%>50
  WHEN exact%:PROCsort_items:PROCpaint_items
ENDCASE
ENDPROC
:
DEF PROCprint_help
MOVE 0,height%-128
PRINT " Cursor keys  turn"
PRINT " + and -      zoom"
PRINT " W            wireframe or filled"
PRINT " N            next scene"
PRINT " Space        stop or start turning"
PRINT " C            the first view again"
PRINT " M            save memory, to dump it"
PRINT " Q or Escape  quit"
ENDPROC
:
DEF FNshort_name(name$)=MID$(name$,LEN(FNferry_parent(home$))+2)
:
