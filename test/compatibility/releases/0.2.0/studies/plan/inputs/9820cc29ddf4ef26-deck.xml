<?xml version="1.0"?>
<!-- The smallest deck with a tool. Units: mm, g, ms, N, MPa -->
<PROJECT TITLE="Two triangles under a punch">
 <STAGE ID="press">
  <CONTROL>
   <TIME>
    <STRTM> 0 </STRTM>
    <ENDTM> 0.5 </ENDTM>
   </TIME>
   <TIME_INTEGRATION/>
   <OUTPUT/>
  </CONTROL>
  <NODES>
   <NODES_SET ID="blank">
    <NODE ID="1"> 0 0 0 </NODE>
    <NODE ID="2"> 10.5 0 0 </NODE>
    <NODE ID="3"> 10.5 10.5 0 </NODE>
    <NODE ID="4"> 0 10.5 0 </NODE>
   </NODES_SET>
   <NODES_SET ID="punch">
    <NODE ID="11"> -1 -1 0.405 </NODE>
    <NODE ID="12"> -1 5 0.405 </NODE>
    <NODE ID="13"> 5 -1 0.405 </NODE>
   </NODES_SET>
  </NODES>
  <ELEMENTS>
   <ELEMENTS_SET ID="blank" TYPE="shell" MATERIAL_ID="steel">
    <ELEMENT ID="1"> 1 2 3 </ELEMENT>
    <ELEMENT ID="2"> 1 3 4 </ELEMENT>
   </ELEMENTS_SET>
   <ELEMENTS_SET ID="punch" TYPE="rigid">
    <ELEMENT ID="21"> 11 12 13 </ELEMENT>
   </ELEMENTS_SET>
  </ELEMENTS>
  <MATERIALS>
   <MATERIAL ID="steel" MODEL="plastic">
    <GEOMETRICAL_PROPERTY>
     <THICKNESS> 0.81 </THICKNESS>
    </GEOMETRICAL_PROPERTY>
    <MATERIAL_PROPERTY DENSITY="0.00785">
     <ELASTIC YOUNG="206000" POISS="0.3"/>
     <YIELD_FUNCTION TYPE="power-2" C="565.125" EPS0="0.007" EXP="0.26"/>
    </MATERIAL_PROPERTY>
   </MATERIAL>
  </MATERIALS>
  <CONDITIONS>
   <FIXED_CONDITION>
    <NODE NODE_ID="3" DOF="3"/>
   </FIXED_CONDITION>
   <VELOCITY_CONDITION>
    <SET ELEMENTS_SET_ID="punch" DOF="3" CURVE_ID="stroke"> -1 </SET>
   </VELOCITY_CONDITION>
  </CONDITIONS>
  <CONTACT_PAIRS>
   <CONTACT_PAIR ID="top" MASTER="punch" SLAVE="blank">
    <FRICTION MODEL="Coulomb" COEFF="0.15" PENALTY="10000"/>
   </CONTACT_PAIR>
  </CONTACT_PAIRS>
  <CURVE_DEFINITIONS>
   <CURVE ID="stroke" TYPE="discrete">
    <POINT> 0 0 </POINT>
    <POINT> 2 1.5 </POINT>
   </CURVE>
  </CURVE_DEFINITIONS>
 </STAGE>
</PROJECT>
