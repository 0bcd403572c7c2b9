REM Shows the TopModel images that "sceneferry inject" has put on this disc.
REM
REM Press H while it runs for a list of the keys.
REM
REM It draws straight from the points and primitives areas, and never changes them.
REM Gemini's memory block describes them, as it would in TopModel.
:
file%=0:block%=0:has_screen%=FALSE
ON ERROR ON ERROR OFF:PROCleave:PRINT "View failed: ";REPORT$:END
PROCset_up
PROCfind_images(FNferry_parent(home$),3)
IF images%=0 THEN PRINT "There is no scene here. Put one in with: sceneferry inject MODEL --rpcemu DIR":END
PROCopen_screen
PROCopen_image(FNnewest_image)
REPEAT
  IF must_draw% THEN PROCdraw
  PROCread_keys
  IF is_turning% THEN PROCturn_on
  IF TIME>next_look% THEN PROCreload_if_changed
UNTIL is_done%
PROCleave
END
:
DEF PROCset_up
home$=FNferry_home
most_images%=200:images%=0
DIM image$(most_images%),buffer% 512
REM In the camera's space, the ball round the model has this radius, and the eye is 4 radii away.
ball%=4096:eye%=4*ball%
REM Primitives are sorted into layers by depth, and painted from the back.
DIM layer%(1024)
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
REM Saved memory has no date, so an image is as old as its "Model". This counts 2.56 s at a time.
DEF FNdate(image$)
LOCAL kind%,load%,exec%
SYS "OS_File",17,image$+".Model" TO kind%,,load%,exec%
IF kind%<>1 OR (load%>>>20)<>&FFF THEN =0
=(load% AND 255)*2^24+(exec%>>>8)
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
LOCAL kind%,exec%
SYS "OS_File",17,image$+".Model" TO kind%,,,exec%
IF kind%<>1 THEN exec%=0
=STR$~(exec%)+" "+STR$(FNlength(image$+".points"))+" "+STR$(FNlength(image$+".primi"))
:
REM ---- Loading
:
DEF PROCopen_image(number%)
shown%=number%
PROCfirst_view
PROCreload
ENDPROC
:
DEF PROCfirst_view
azimuth=35:elevation=25:zoom=1
ENDPROC
:
DEF PROCreload_if_changed
next_look%=TIME+200
IF FNversion(image$(shown%))<>version$ THEN PROCreload
ENDPROC
:
DEF PROCreload
version$=FNversion(image$(shown%))
PROCtry_to_load(image$(shown%))
IF file% THEN CLOSE#file%:file%=0
IF fault$<>"" THEN PROCforget_block
note$="":must_draw%=TRUE:turned_at%=TIME:next_look%=TIME+200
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
REM a record for each point at a fixed distance from it, and the lists of the layers.
REM A record: +0 state, +4 +8 +12 right, up and nearness for the camera, +16 +20 place on the screen.
DEF PROClay_out(points_size%,primi_size%)
block%=FNclaim(256+40960+2*points_size%+primi_size%+32*(primi_size% DIV 24))
tables%=block%+256:points%=tables%+40960:primi%=points%+points_size%
records%=primi%+primi_size%:lists%=records%+points_size%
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
REM ---- The screen and the keys
:
REM Takes the best mode of which two screens fit, so that one is drawn while the other is seen.
DEF PROCopen_screen
has_banks%=FNtry_many_colours
IF NOT has_banks% THEN PROCtry_mode(28)
IF NOT has_banks% THEN PROCtry_mode(15)
IF NOT has_banks% THEN PROCtry_mode(13)
width%=(FNmode_variable(11)+1)<<FNmode_variable(4)
height%=(FNmode_variable(12)+1)<<FNmode_variable(5)
bank%=1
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
DEF FNhas_two_banks
LOCAL lacking%,flags%
REM Variable 150 is the size of all screen memory, and 7 that of one screen.
buffer%!32=150:buffer%!36=-1
SYS "OS_ReadVduVariables",buffer%+32,buffer%+40
lacking%=2*FNmode_variable(7)-buffer%!40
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
WHILE key%<>-1 AND NOT is_done%
  PROCobey(key%)
  key%=INKEY(0)
ENDWHILE
ENDPROC
:
DEF PROCobey(key%)
LOCAL was_turning%
was_turning%=is_turning%:is_turning%=FALSE:shows_help%=FALSE:note$="":must_draw%=TRUE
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
azimuth-=degrees:IF azimuth<0 THEN azimuth+=360
must_draw%=TRUE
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
REM ---- Drawing
:
DEF PROCdraw
IF has_banks% THEN bank%=3-bank%:SYS "OS_Byte",112,bank%
SYS "ColourTrans_SetGCOL",&33222200,,,0,0
RECTANGLE FILL 0,0,width%,height%
IF fault$="" AND NOT shows_help% THEN PROCproject_points:PROCsort_primitives:PROCpaint_layers
SYS "ColourTrans_SetGCOL",&DDDDDD00,,,0,0
MOVE 8,height%-8:PRINT RIGHT$(FNshort_name(image$(shown%)),38);"  ";note$;
IF shows_help% THEN PROCprint_help
IF fault$<>"" AND NOT shows_help% THEN MOVE 8,height% DIV 2:PRINT fault$;
MOVE 8,36:PRINT "H: help  Q: quit";
WAIT
IF has_banks% THEN SYS "OS_Byte",113,bank%
must_draw%=FALSE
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
REM TopModel has Z up. From azimuth 0 the eye looks along Y.
DEF PROCproject_points
LOCAL at%,record%,scale,x,y,z,ahead,sin_a,cos_a,sin_e,cos_e
scale=ball%/radius
sin_a=SIN(RAD(azimuth))*scale:cos_a=COS(RAD(azimuth))*scale
sin_e=SIN(RAD(elevation)):cos_e=COS(RAD(elevation))
REM At zoom 1, the ball fits between the two lines of text.
lens=zoom*1.75*height%:mid_x%=width% DIV 2:mid_y%=height% DIV 2
FOR at%=points%+58*32 TO block%!4 STEP 32
  record%=at%+to_record%
  IF !record%=2 THEN
    x=at%!0-middle(0):y=at%!4-middle(1):z=(at%!8-middle(2))*scale
    ahead=y*cos_a-x*sin_a
    PROCplace(record%,x*cos_a+y*sin_a,z*cos_e+ahead*sin_e,z*sin_e-ahead*cos_e)
  ENDIF
NEXT
ENDPROC
:
DEF PROCplace(record%,right,up,near)
record%!4=right:record%!8=up:record%!12=near
near=lens/(eye%-near)
record%!16=mid_x%+right*near:record%!20=mid_y%+up*near
ENDPROC
:
REM Each layer is a list of items, which are laid out so:
REM +0 the next item, +4 the primitive, +8 +12 +16 +20 its box on the screen, +24 its nearest layer,
REM +28 its state: 0 painted, 1 waiting, 2 waiting and a filled triangle or quad.
DEF PROCsort_primitives
LOCAL at%,count%,length%,item%
layer%()=0:item%=lists%:at%=primi%
WHILE !at%<>(1<<30)
  length%=FNferry_primitive(at%,count%)
  IF count%>0 AND (!at% AND 512)=0 THEN
    item%!4=at%:item%!28=1
    IF NOT is_wireframe% AND count%>2 AND count%<5 AND (!at% AND &30F000)=0 THEN item%!28=2
    IF NOT FNis_inside(item%) THEN PROCadd_item(item%,at%,count%):item%+=32
  ENDIF
  at%+=length%
ENDWHILE
ENDPROC
:
REM Whether it is a filled polygon of a closed group that shows the eye its back.
DEF FNis_inside(item%)
LOCAL at%,group%
IF item%!28<>2 THEN =FALSE
at%=item%!4:group%=FNgroup(at%)
IF opening%(group%)<>0 OR volume(group%)<=0 THEN =FALSE
=FNfacing(at%)<0
:
REM Above zero if a triangle's or a quad's corners run anticlockwise on the screen.
DEF FNfacing(at%)
LOCAL a%,b%,c%,d%
a%=at%!16+to_record%:b%=at%!20+to_record%:c%=at%!24+to_record%:d%=at%!(12+4*?at%)+to_record%
=(c%!16-a%!16)*(d%!20-b%!20)-(c%!20-a%!20)*(d%!16-b%!16)
:
REM A primitive goes in the layer of its farthest corner, so a floor comes before what stands on it.
DEF PROCadd_item(item%,at%,count%)
LOCAL n%,record%,far%,near%
far%=ball%:near%=-ball%:item%!8=32767:item%!12=32767:item%!16=-32768:item%!20=-32768
FOR n%=at%+16 TO at%+12+4*count% STEP 4
  record%=!n%+to_record%
  IF record%!12<far% THEN far%=record%!12
  IF record%!12>near% THEN near%=record%!12
  IF record%!16<item%!8 THEN item%!8=record%!16
  IF record%!20<item%!12 THEN item%!12=record%!20
  IF record%!16>item%!16 THEN item%!16=record%!16
  IF record%!20>item%!20 THEN item%!20=record%!20
NEXT
IF (!at% AND &F800)=(5<<11) THEN far%=!(FNsphere_centre(at%)+to_record%+12)
far%=(far%+ball%) DIV 8:item%!24=(near%+ball%) DIV 8
!item%=layer%(far%):layer%(far%)=item%
ENDPROC
:
REM The order of the layers is good enough for small faces. A deep one may hide faces of later layers,
REM so those are looked for, as far as the effort allowed for one picture goes.
DEF PROCpaint_layers
LOCAL item%
effort%=10000
FOR depth%=0 TO 1024
  item%=layer%(depth%)
  WHILE item%
    IF item%!28=2 AND item%!24-depth%>48 THEN PROCpaint_in_order(item%,40)
    IF item%!28 THEN item%!28=0:PROCpaint(item%!4)
    item%=!item%
  ENDWHILE
NEXT
ENDPROC
:
REM Paints the waiting faces that this one hides, and then this one. nesting% guards BASIC's stack.
DEF PROCpaint_in_order(item%,nesting%)
LOCAL n%,other%
item%!28=0
IF effort%>0 AND nesting%>0 THEN
  effort%-=(item%!24-depth%) DIV 8
  FOR n%=depth% TO item%!24
    other%=layer%(n%)
    WHILE other%
      effort%-=1
      IF other%!28=2 THEN IF FNhides(item%,other%) THEN PROCpaint_in_order(other%,nesting%-1)
      other%=!other%
    ENDWHILE
  NEXT
ENDIF
PROCpaint(item%!4)
ENDPROC
:
DEF FNhides(item%,other%)
LOCAL least,most,other_least,other_most
IF item%!8>=other%!16 OR other%!8>=item%!16 OR item%!12>=other%!20 OR other%!12>=item%!20 THEN =FALSE
effort%-=10
PROCheights(other%!4,item%!4,other_least,other_most)
IF other_least>-4 THEN =FALSE
PROCheights(item%!4,other%!4,least,most)
IF most<4 THEN =FALSE
REM Of two faces that cut through each other, the one that is more in front of the other wins.
IF other_most>4 AND least<-4 AND least+most<other_least+other_most THEN =FALSE
IF FNis_beyond_an_edge(other%!4,item%!4) THEN =FALSE
=NOT FNis_beyond_an_edge(item%!4,other%!4)
:
REM How far the corners of a face stand out from the plane of another, towards the eye.
DEF PROCheights(face%,plane%,RETURN least,RETURN most)
LOCAL origin%,n%,record%,height
PROCfind_normal(plane%+16,?plane%)
origin%=plane%!16+to_record%:least=1E9:most=-1E9
FOR n%=face%+16 TO face%+12+4*?face% STEP 4
  record%=!n%+to_record%
  height=normal_x*(record%!4-origin%!4)+normal_y*(record%!8-origin%!8)+normal_z*(record%!12-origin%!12)
  IF height<least THEN least=height
  IF height>most THEN most=height
NEXT
ENDPROC
:
REM Whether, on the screen, all of a face lies outside one edge of another.
DEF FNis_beyond_an_edge(face%,other%)
LOCAL turn%,edge%,n%,a%,b%,c%,is_outside%,is_beyond%
turn%=SGN(FNfacing(other%)):a%=other%!(12+4*?other%)+to_record%
FOR edge%=other%+16 TO other%+12+4*?other% STEP 4
  b%=!edge%+to_record%:is_outside%=TRUE
  FOR n%=face%+16 TO face%+12+4*?face% STEP 4
    c%=!n%+to_record%
    IF turn%*((b%!16-a%!16)*(c%!20-a%!20)-(b%!20-a%!20)*(c%!16-a%!16))>0 THEN is_outside%=FALSE
  NEXT
  is_beyond%=is_beyond% OR is_outside%:a%=b%
NEXT
=is_beyond%
:
DEF PROCpaint(at%)
LOCAL entry%
REM A colour that the image does not define is light grey.
entry%=tables%+16*(at%!4>>>22):colour%=&CCCCCC00
IF entry%<tables%+8192 THEN IF ?entry%>=32 THEN colour%=entry%!12
is_luminous%=(!at% AND &20000)<>0
is_outline%=is_wireframe% OR (!at% AND &300000)<>0
CASE (!at%>>>11) AND 31 OF
  WHEN 0,1:PROCpaint_polygon(at%+16,?at%)
  WHEN 3:PROCpaint_curve(at%+16)
  WHEN 4:PROCpaint_surface(at%+16)
  WHEN 5:PROCpaint_sphere(FNsphere_centre(at%)+to_record%,FNsphere_radius(at%)*ball%/radius)
ENDCASE
ENDPROC
:
REM list% holds the addresses of count% points.
DEF PROCpaint_polygon(list%,count%)
LOCAL a%,b%,c%,n%
a%=!list%+to_record%
IF is_outline% OR count%<3 THEN
  PROCuse_line_colour:MOVE a%!16,a%!20
  FOR n%=count%-1 TO 0 STEP -1:b%=list%!(4*n%)+to_record%:DRAW b%!16,b%!20:NEXT
ELSE
  b%=list%!4+to_record%
  PROCfind_normal(list%,count%):PROCuse_colour(FNlight)
  FOR n%=2 TO count%-1
    c%=list%!(4*n%)+to_record%
    MOVE a%!16,a%!20:MOVE b%!16,b%!20:PLOT 85,c%!16,c%!20
    b%=c%
  NEXT
ENDIF
ENDPROC
:
REM The unit normal of a polygon, on the side that is seen.
REM It is taken across the diagonals, since the stored one may be unset.
DEF PROCfind_normal(list%,count%)
LOCAL a%,b%,c%,d%,ux,uy,uz,vx,vy,vz,length
a%=!list%+to_record%:b%=list%!4+to_record%:c%=list%!8+to_record%:d%=list%!(4*count%-4)+to_record%
ux=c%!4-a%!4:uy=c%!8-a%!8:uz=c%!12-a%!12
vx=d%!4-b%!4:vy=d%!8-b%!8:vz=d%!12-b%!12
normal_x=uy*vz-uz*vy:normal_y=uz*vx-ux*vz:normal_z=ux*vy-uy*vx
length=SQR(normal_x*normal_x+normal_y*normal_y+normal_z*normal_z)
IF length=0 THEN normal_z=1:ENDPROC
IF normal_z*(eye%-a%!12)<normal_x*a%!4+normal_y*a%!8 THEN length=-length
normal_x=normal_x/length:normal_y=normal_y/length:normal_z=normal_z/length
ENDPROC
:
REM The light on that normal: some from all round, some from the eye, and most from above left.
DEF FNlight
LOCAL lamp
lamp=0.65*normal_y+0.6*normal_z-0.45*normal_x:IF lamp<0 THEN lamp=0
=0.2+0.25*ABS(normal_z)+0.7*lamp
:
REM Bit 8 lets ColourTrans mix a colour that the mode lacks.
DEF PROCuse_colour(light)
IF is_luminous% THEN light=1
SYS "ColourTrans_SetGCOL",(FNlit(24,light)<<24) OR (FNlit(16,light)<<16) OR (FNlit(8,light)<<8),,,256,0
ENDPROC
:
REM A little white is mixed in, so that black has shape too.
DEF FNlit(shift%,light)
light=light*(25.5+0.9*((colour%>>>shift%) AND 255))
IF light>255 THEN =255
=INT(light)
:
REM Lines are half white, so that dark ones show.
DEF PROCuse_line_colour
SYS "ColourTrans_SetGCOL",((colour%>>>1) AND &7F7F7F00) OR &80808000,,,0,0
ENDPROC
:
DEF PROCpaint_curve(list%)
LOCAL n%,k%,record%,x,y
PROCuse_line_colour
FOR n%=0 TO steps%
  x=0:y=0
  FOR k%=0 TO 3
    record%=list%!(4*k%)+to_record%
    x+=weight(n%,k%)*record%!16:y+=weight(n%,k%)*record%!20
  NEXT
  IF n%=0 THEN MOVE x,y ELSE DRAW x,y
NEXT
ENDPROC
:
REM Paints the quads of the surface's net, starting from its far side in both directions.
DEF PROCpaint_surface(list%)
LOCAL u%,v%,row%,column%,turns_u%,turns_v%
FOR v%=0 TO steps%:FOR u%=0 TO steps%:PROCnet_point(list%,u%,v%):NEXT:NEXT
turns_u%=net(0,steps% DIV 2,2)>net(steps%,steps% DIV 2,2)
turns_v%=net(steps% DIV 2,0,2)>net(steps% DIV 2,steps%,2)
FOR row%=0 TO steps%-1
  IF turns_v% THEN v%=steps%-1-row% ELSE v%=row%
  FOR column%=0 TO steps%-1
    IF turns_u% THEN u%=steps%-1-column% ELSE u%=column%
    PROCnet_corner(0,u%,v%):PROCnet_corner(1,u%+1,v%)
    PROCnet_corner(2,u%+1,v%+1):PROCnet_corner(3,u%,v%+1)
    PROCpaint_polygon(buffer%,4)
  NEXT
NEXT
ENDPROC
:
DEF PROCnet_point(list%,u%,v%)
LOCAL n%,record%,share,x,y,z
FOR n%=0 TO 15
  record%=list%!(4*n%)+to_record%:share=weight(u%,n% AND 3)*weight(v%,n%>>2)
  x+=share*record%!4:y+=share*record%!8:z+=share*record%!12
NEXT
net(u%,v%,0)=x:net(u%,v%,1)=y:net(u%,v%,2)=z
ENDPROC
:
REM The reserved points are never drawn, so their records are free to stand for a net's corners.
DEF PROCnet_corner(corner%,u%,v%)
buffer%!(4*corner%)=points%+32*corner%
PROCplace(records%+32*corner%,net(u%,v%,0),net(u%,v%,1),net(u%,v%,2))
ENDPROC
:
REM Ever smaller and lighter discs lead up to the highlight.
DEF PROCpaint_sphere(record%,size)
LOCAL n%
size=size*lens/(eye%-record%!12)
IF is_outline% THEN PROCuse_line_colour:CIRCLE record%!16,record%!20,size:ENDPROC
FOR n%=0 TO 7
  PROCuse_colour(0.4+0.1*n%)
  CIRCLE FILL record%!16-0.04*n%*size,record%!20+0.055*n%*size,size*(1-0.115*n%)
NEXT
ENDPROC
:
