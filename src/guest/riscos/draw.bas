REM ---- Drawing View's model
:
REM TopModel has Z up. From azimuth 0 the eye looks along Y.
DEF PROCproject_points(azimuth,elevation)
LOCAL at%,record%,scale,x,y,z,x0,y0,z0,ahead,sin_a,cos_a,sin_e,cos_e
sin_a=SIN(RAD(azimuth)):cos_a=COS(RAD(azimuth)):sin_e=SIN(RAD(elevation)):cos_e=COS(RAD(elevation))
REM The ways to the eye and to the lamp, as the faces' normals are kept: seen from the front.
eye_x%=sin_a*cos_e*ball%:eye_y%=sin_e*ball%:eye_z%=cos_a*cos_e*ball%
ahead=lamp_up*sin_e-lamp_near*cos_e
lamp_x%=(lamp_right*cos_a-ahead*sin_a)*ball%:lamp_z%=-(lamp_right*sin_a+ahead*cos_a)*ball%
lamp_y%=(lamp_up*cos_e+lamp_near*sin_e)*ball%
scale=ball%/radius:sin_a=sin_a*scale:cos_a=cos_a*scale:x0=middle(0):y0=middle(1):z0=middle(2)
REM At zoom 1, the ball fits between the two lines of text.
lens=zoom*1.75*height%:mid_x%=width% DIV 2:mid_y%=height% DIV 2
FOR at%=points%+58*32 TO block%!4 STEP 32
  record%=at%+to_record%
  IF !record%=2 THEN
    x=!at%-x0:y=at%!4-y0:z=(at%!8-z0)*scale:ahead=y*cos_a-x*sin_a
    record%!4=x*cos_a+y*sin_a:record%!8=z*cos_e+ahead*sin_e:record%!12=z*sin_e-ahead*cos_e
    PROCplace
  ENDIF
NEXT
ENDPROC
:
REM Puts record% on the screen. This and others that run for every point or face use their callers'
REM variables, because parameters and LOCAL would take as long as the work.
DEF PROCplace
z=lens/(eye%-record%!12):record%!16=mid_x%+record%!4*z:record%!20=mid_y%+record%!8*z
ENDPROC
:
REM How squarely item% faces the eye: the cosine, times the square of the ball's radius.
DEF FNfacing
=item%!32*eye_x%+item%!36*eye_y%+item%!40*eye_z%
:
REM Whether item% can be seen, which the backs of a closed group's faces cannot.
DEF FNis_seen
IF item%!48=1 THEN =FNfacing>item%!44
=TRUE
:
REM ---- Drawing a model that moves
:
REM When wires only stand in for faces, the hidden ones are left out, to save time.
DEF PROCpaint_wires
LOCAL item%,face%,at%,a%,b%,c%,d%
item%=items%
WHILE item%<items_end%
  IF item%!48=0 THEN
    PROCpaint_other(item%!4,TRUE)
  ELSE
    IF is_wireframe% OR FNis_seen THEN PROCoutline_panel
  ENDIF
  item%=item%!52
ENDWHILE
ENDPROC
:
DEF PROCoutline_panel
at%=item%!4:PROCread_paint:PROCuse_line_colour
FOR face%=item% TO item%!52-56 STEP 56
  PROCfind_corners
  MOVE a%!16,a%!20:DRAW b%!16,b%!20:DRAW c%!16,c%!20:DRAW d%!16,d%!20:DRAW a%!16,a%!20
NEXT
ENDPROC
:
REM a% to d% become the records of the corners of face%. A triangle's last corner comes twice.
DEF PROCfind_corners
at%=face%!4:a%=at%!16+to_record%:b%=at%!20+to_record%:c%=at%!24+to_record%:d%=at%!(12+4*?at%)+to_record%
ENDPROC
:
REM A whole panel goes in the layer of its farthest corner, so all of a deck comes before what stands
REM on it. No face is compared with another. A quarter of the layers is enough, and quicker to go through.
DEF PROCsort_panels
LOCAL item%,face%,at%,a%,b%,c%,d%,far%
layer%()=0:item%=items%
WHILE item%<items_end%
  IF FNis_seen THEN
    IF item%!48 THEN PROCfind_far_corner ELSE far%=FNmeasure_item(item%)
    far%=(far%+ball%) DIV 32:!item%=layer%(far%):layer%(far%)=item%
  ENDIF
  item%=item%!52
ENDWHILE
ENDPROC
:
DEF PROCfind_far_corner
far%=ball%
FOR face%=item% TO item%!52-56 STEP 56
  PROCfind_corners
  IF a%!12<far% THEN far%=a%!12
  IF b%!12<far% THEN far%=b%!12
  IF c%!12<far% THEN far%=c%!12
  IF d%!12<far% THEN far%=d%!12
NEXT
ENDPROC
:
DEF PROCpaint_panels
LOCAL depth%,item%,face%,at%,a%,b%,c%,d%
FOR depth%=0 TO 256
  item%=layer%(depth%)
  WHILE item%
    IF item%!48 THEN
      PROCshade_face:FOR face%=item% TO item%!52-56 STEP 56:PROCfill_face:NEXT
    ELSE
      PROCpaint_other(item%!4,FALSE)
    ENDIF
    item%=!item%
  ENDWHILE
NEXT
ENDPROC
:
REM ---- Drawing a model that stands still
:
DEF PROCsort_items
LOCAL item%,far%
layer%()=0
FOR item%=items% TO items_end%-56 STEP 56
  IF FNis_seen THEN
    IF item%!48 THEN item%!28=2 ELSE item%!28=1
    far%=(FNmeasure_item(item%)+ball%) DIV 8:!item%=layer%(far%):layer%(far%)=item%
  ENDIF
NEXT
ENDPROC
:
REM Notes an item's box and nearest layer, and returns the nearness of its farthest corner.
DEF FNmeasure_item(item%)
LOCAL at%,count%,n%,record%,far%,near%
at%=item%!4:n%=FNferry_primitive(at%,count%)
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
item%!24=(near%+ball%) DIV 8
=far%
:
REM The order of the layers is good enough for small faces. A deep one may hide faces of later layers,
REM so those are looked for. That can take long, so a key or a new image ends it.
DEF PROCpaint_items
LOCAL depth%,item%,face%,at%,a%,b%,c%,d%
FOR depth%=0 TO 1024
  item%=layer%(depth%)
  WHILE item%<>0 AND NOT is_abandoned%
    IF item%!28=1 THEN PROCpaint_other(item%!4,FALSE)
    IF item%!28=2 THEN PROCpaint_in_order(item%,item%!24-depth%>48,40)
    item%=!item%
  ENDWHILE
NEXT
ENDPROC
:
REM Paints the waiting faces that this one hides, and then this one. nesting% guards BASIC's stack.
DEF PROCpaint_in_order(item%,may_hide%,nesting%)
LOCAL n%,other%
item%!28=0
IF ADVAL(-1)>0 OR FNhas_changed THEN is_abandoned%=TRUE:ENDPROC
IF may_hide% THEN
  FOR n%=depth% TO item%!24
    other%=layer%(n%)
    WHILE other%<>0 AND NOT is_abandoned%
      IF other%!28=2 THEN IF FNhides(item%,other%) THEN PROCpaint_in_order(other%,nesting%>1,nesting%-1)
      other%=!other%
    ENDWHILE
  NEXT
ENDIF
PROCshade_face:face%=item%:PROCfill_face
ENDPROC
:
DEF FNhides(item%,other%)
LOCAL least,most,other_least,other_most
IF item%!8>=other%!16 OR other%!8>=item%!16 OR item%!12>=other%!20 OR other%!12>=item%!20 THEN =FALSE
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
PROCfind_seen_normal(plane%+16,?plane%)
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
turn%=SGN(FNwinding(other%)):a%=other%!(12+4*?other%)+to_record%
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
REM Above zero if a triangle's or a quad's corners run anticlockwise on the screen.
DEF FNwinding(at%)
LOCAL a%,b%,c%,d%
a%=at%!16+to_record%:b%=at%!20+to_record%:c%=at%!24+to_record%:d%=at%!(12+4*?at%)+to_record%
=(c%!16-a%!16)*(d%!20-b%!20)-(c%!20-a%!20)*(d%!16-b%!16)
:
REM ---- Painting
:
REM Takes up the colour of the primitive at%. One that the image does not define is light grey.
DEF PROCread_paint
entry%=tables%+16*(at%!4>>>22):colour%=&CCCCCC00:is_luminous%=!at% AND &20000
IF entry%<tables%+8192 THEN IF ?entry%>=32 THEN colour%=entry%!12
ENDPROC
:
REM Chooses the colour for the side of item% that is seen.
DEF PROCshade_face
at%=item%!4:PROCread_paint
facing%=FNfacing:lamp%=item%!32*lamp_x%+item%!36*lamp_y%+item%!40*lamp_z%
IF facing%<item%!44 THEN lamp%=-lamp%
PROCuse_light
ENDPROC
:
REM PLOT 85 fills a triangle with the two points before.
DEF PROCfill_face
PROCfind_corners
MOVE b%!16,b%!20:MOVE a%!16,a%!20:PLOT 85,c%!16,c%!20
IF d%<>c% THEN PLOT 85,d%!16,d%!20
ENDPROC
:
REM Paints a primitive that is no face.
DEF PROCpaint_other(at%,is_outline%)
PROCread_paint
IF !at% AND &300000 THEN is_outline%=TRUE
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
  PROCfind_seen_normal(list%,count%)
  facing%=normal_z*ball%*ball%:lamp%=(lamp_right*normal_x+lamp_up*normal_y+lamp_near*normal_z)*ball%*ball%
  PROCuse_light
  FOR n%=2 TO count%-1
    c%=list%!(4*n%)+to_record%
    MOVE a%!16,a%!20:MOVE b%!16,b%!20:PLOT 85,c%!16,c%!20
    b%=c%
  NEXT
ENDIF
ENDPROC
:
REM The unit normal of a polygon. It is taken across the diagonals, since the stored one may be unset.
DEF PROCfind_normal(list%,count%)
LOCAL a%,b%,c%,d%,ux,uy,uz,vx,vy,vz,length
a%=!list%+to_record%:b%=list%!4+to_record%:c%=list%!8+to_record%:d%=list%!(4*count%-4)+to_record%
ux=c%!4-a%!4:uy=c%!8-a%!8:uz=c%!12-a%!12
vx=d%!4-b%!4:vy=d%!8-b%!8:vz=d%!12-b%!12
normal_x=uy*vz-uz*vy:normal_y=uz*vx-ux*vz:normal_z=ux*vy-uy*vx
length=SQR(normal_x*normal_x+normal_y*normal_y+normal_z*normal_z)
has_area%=length>0:IF NOT has_area% THEN normal_z=1:ENDPROC
normal_x=normal_x/length:normal_y=normal_y/length:normal_z=normal_z/length
ENDPROC
:
DEF PROCfind_seen_normal(list%,count%)
LOCAL a%
PROCfind_normal(list%,count%):a%=!list%+to_record%
IF normal_z*(eye%-a%!12)>=normal_x*a%!4+normal_y*a%!8 THEN ENDPROC
normal_x=-normal_x:normal_y=-normal_y:normal_z=-normal_z
ENDPROC
:
REM Some light comes from all round, some from the eye, and most from the lamp.
REM facing% and lamp% are the cosines towards those two, times the square of the ball's radius.
DEF PROCuse_light
light%=26+(ABS(facing%)>>19):IF lamp%>0 THEN light%+=lamp% DIV 187000
PROCuse_colour
ENDPROC
:
REM light% is in 128ths. An eighth of white is mixed in, so that black has shape too.
REM Red and blue are dimmed by one multiplication. Bit 8 lets ColourTrans mix a colour that the mode lacks.
DEF PROCuse_colour
IF is_luminous% OR light%>128 THEN light%=128
mix%=(colour%>>>8)-((colour%>>>11) AND &1F1F1F)+&1F1F1F
SYS set_gcol%,((((mix% AND &FF00FF)*light%) AND &7F807F80) OR (((mix% AND &FF00)*light%) AND &7F8000))<<1,,,256,0
ENDPROC
:
REM Lines are half white, so that dark ones show.
DEF PROCuse_line_colour
SYS set_gcol%,((colour%>>>1) AND &7F7F7F00) OR &80808000,,,0,0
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
LOCAL record%,z
buffer%!(4*corner%)=points%+32*corner%:record%=records%+32*corner%
record%!4=net(u%,v%,0):record%!8=net(u%,v%,1):record%!12=net(u%,v%,2)
PROCplace
ENDPROC
:
REM Ever smaller and lighter discs lead up to the highlight.
DEF PROCpaint_sphere(record%,size)
LOCAL n%
size=size*lens/(eye%-record%!12)
IF is_outline% THEN PROCuse_line_colour:CIRCLE record%!16,record%!20,size:ENDPROC
FOR n%=0 TO 7
  light%=51+11*n%:PROCuse_colour
  CIRCLE FILL record%!16-0.04*n%*size,record%!20+0.055*n%*size,size*(1-0.115*n%)
NEXT
ENDPROC
:
