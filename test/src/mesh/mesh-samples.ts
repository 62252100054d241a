// Each file holds a 2 by 1 rectangle at z = -0.0015 as its first part, and a triangle at z = 5 as its last.
export const POINTS = ['0 0 -1.5e-3', '2 0 -1.5e-3', '2 1 -1.5e-3', '0 1 -1.5e-3', '0 0 5', '1 0 5', '0 1 5'];
const numbered = POINTS.map((point, k) => `${k + 1} ${point}`).join('\n');
const columns = (width, ...fields) => fields.map((field) => `${field}`.padStart(width)).join('');
const facet = (...nodes) =>
  `facet normal 0 0 0\nouter loop\n${nodes.map((n) => `vertex ${POINTS[n]}\n`).join('')}endloop\nendfacet`;
const dynaNodes = POINTS.map((point, k) => columns(8, k + 1) + columns(16, ...point.split(' '))).join('\n');

export const FILES = {
  'text STL': `solid lower die\n${facet(0, 1, 2)}\n${facet(0, 2, 3)}\n${facet(3, 2, 0)}\n${facet(0, 1, 1)}\nendsolid\nsolid b\n${facet(4, 5, 6)}\nendsolid`,
  'Gmsh 2': `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n2\n1 7 "edge"\n2 7 "lower die"\n$EndPhysicalNames
$Nodes\n7\n${numbered}\n$EndNodes\n$Elements\n3\n1 1 2 7 1 1 2\n2 3 2 7 1 1 2 3 4\n3 2 2 8 2 5 6 7\n$EndElements`,
  'Gmsh 4': `$MeshFormat\n4.1 0 8\n$EndMeshFormat\n$PhysicalNames\n1\n2 7 "lower die"\n$EndPhysicalNames
$Entities\n1 0 2 0\n1 0 0 0 0\n1 0 0 0 2 1 0 1 7 0\n2 0 0 5 1 1 5 1 8 0\n$EndEntities
$Nodes\n1 7 1 7\n2 1 0 7\n1\n2\n3\n4\n5\n6\n7\n${POINTS.join('\n')}\n$EndNodes
$Elements\n2 2 1 2\n2 1 3 1\n1 1 2 3 4\n2 2 2 1\n2 5 6 7\n$EndElements`,
  GiD: `MESH "lower die" dimension 3 ElemType Quadrilateral Nnode 4\nCoordinates\n# id x y z\n${numbered}\nEnd Coordinates
Elements\n1 1 2 3 4\nEnd Elements\nMESH dimension 3 ElemType Triangle Nnode 3\nCoordinates\nend coordinates\nElements\n2 5 6 7 9\nend elements`,
  Nastran: `BEGIN BULK\n$HMNAME PROP                   7"lower die"
GRID    ${columns(8, 1, '', '', '', '-1.5-3')}\nGRID    ${columns(8, 2, 0, '2.000000', '0.000000', '-1.500-3')}
GRID*   ${columns(16, 3, '', '2.0D+0', '1.')}\n*       ${columns(16, '-.0015')}
GRID,4,,0.,1.,-1.5E-3\nGRID,5,,0.,0.,5.\nGRID,6,,1.,0.,.5+1\nGRID,7,,0.,1.,5. $ last
CQUAD4  ${columns(8, 1, 7, 1, 2, 3, 4)}\nCTRIA3,2,8,5,6,7\nENDDATA`,
  'LS-DYNA': `*KEYWORD\n*PART\n$ title\nlower die\n         7         1\n*ELEMENT_SHELL_THICKNESS\n${columns(8, 1, 7, 1, 2, 3, 4)}
1.0,1.0,1.0,1.0\n*ELEMENT_SHELL\n2,8,5,6,7,7\n*NODE\n${dynaNodes}\n*END`,
};
