import { expect } from 'chai';
import { triangleAreas } from '../../../src/mesh/areas.js';
import { boundsOf } from '../../../src/mesh/bounds.js';
import { meshOfParts, parseMeshFile, partsOf } from '../../../src/mesh/files/read-mesh.js';

// Each file holds a 2 by 1 rectangle at z = -0.0015 as its first part, and a triangle at z = 5 as its last.
const POINTS = ['0 0 -1.5e-3', '2 0 -1.5e-3', '2 1 -1.5e-3', '0 1 -1.5e-3', '0 0 5', '1 0 5', '0 1 5'];
const numbered = POINTS.map((point, k) => `${k + 1} ${point}`).join('\n');
const columns = (width, ...fields) => fields.map((field) => `${field}`.padStart(width)).join('');
const facet = (...nodes) =>
  `facet normal 0 0 0\nouter loop\n${nodes.map((n) => `vertex ${POINTS[n]}\n`).join('')}endloop\nendfacet`;
const dynaNodes = POINTS.map((point, k) => columns(8, k + 1) + columns(16, ...point.split(' '))).join('\n');

const FILES = {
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

const parse = (text) => parseMeshFile('part.mesh', Buffer.from(text));

function expectRectangle(mesh) {
  expect([mesh.coordinates.length / 3, ...triangleAreas(mesh)]).to.deep.equal([4, 1, 1]);
  expect(boundsOf(mesh.coordinates).high[2]).to.be.closeTo(-0.0015, 1e-9);
}

describe('mesh files', () => {
  for (const [format, text] of Object.entries(FILES)) {
    it(`reads the parts of ${format}, with Windows line ends`, () => {
      const file = parse(text.replaceAll('\n', '\r\n'));
      const [first, last, ...others] = partsOf(file);
      expect([first.name, others]).to.deep.equal(['lower die', []]);
      expectRectangle(meshOfParts(file, [first.number]));
      expect([...meshOfParts(file, [last.number]).coordinates]).to.deep.equal([0, 0, 5, 1, 0, 5, 0, 1, 5]);
    });

    it(`names the line of a bad number in ${format}`, () => {
      const line = text.slice(0, text.indexOf('-1.5')).split('\n').length;
      expect(() => parse(text.replace('-1.5', '-1.x'))).to.throw(`part.mesh:${line}: expected a number`);
    });
  }

  it('reads a binary STL that starts with "solid", and welds corners that rounding has parted', () => {
    const bytes = Buffer.alloc(184);
    bytes.write('solid made by CAD');
    bytes.writeUInt32LE(2, 80);
    [0, 1, 2, 0, 2, 3].forEach((node, corner) =>
      POINTS[node].split(' ').forEach((value, axis) => {
        const place = 96 + 50 * Math.floor(corner / 3) + 12 * (corner % 3) + 4 * axis;
        bytes.writeFloatLE(Number(value) - (corner === 3 ? 1e-6 : 0), place);
      }),
    );
    expectRectangle(meshOfParts(parseMeshFile('a.stl', bytes), [1]));
    expect(() => parseMeshFile('a.stl', bytes.subarray(0, 170))).to.throw('not a complete STL');
  });

  it('refuses what it would misread', () => {
    expect(() => parse(FILES['text STL'].slice(0, -9))).to.throw('cut short');
    expect(() => parse(FILES['Gmsh 4'].replace('2 5 6 7\n', ''))).to.throw('cut short');
    expect(() => parse(FILES['Gmsh 4'].replace('4.1 0', '4.1 1'))).to.throw('without -bin');
    expect(() => parse(FILES.Nastran.replace('GRID,4,,', 'GRID,4,2,'))).to.throw('local coordinate system');
    expect(() => parse(FILES['LS-DYNA'].replace(/\*NODE/i, '*INCLUDE\ndie.k\n*NODE'))).to.throw(
      '*INCLUDE is not followed',
    );
    expect(() => meshOfParts(parse(FILES['LS-DYNA'].replace('5,6,7,7', '5,6,9,9')), [8])).to.throw(':10: this element');
  });
});
