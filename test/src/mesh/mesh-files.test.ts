import { expect } from 'chai';
import { boundsOf, triangleAreas } from '../../../src/mesh/triangle-mesh.js';
import { meshOfParts, parseMeshFile, partsOf } from '../../../src/mesh/files/read-mesh.js';
import { FILES, POINTS } from './mesh-samples.js';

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

    it(`reads ${format} as people change it`, () => {
      const comment = /Nastran|DYNA/.test(format) ? '$' : '#';
      const eachLine = (change) => text.replace(/.+/g, change);
      const variants = {
        capitals: text.toUpperCase(),
        'small letters': text.toLowerCase(),
        indented: eachLine((line) => `  ${line}  `),
        comments: eachLine((line) => `${line}\n${comment} a note`),
        "Fortran's exponents": text.replace(/-1.5e-3/gi, '-15.D-4'),
        'decimal commas': eachLine((line) => (/,|^\d\.\d 0 8/.test(line) ? line : line.replaceAll('.', ','))),
        tabs: format === 'Nastran' ? text.replaceAll(',', '\t') : text.replace(/(?<=\d) +/g, '\t'),
        'UTF-16': Buffer.from(`\ufeff${text}`, 'utf16le'),
      };
      const meshes = (file) => partsOf(file).map(({ number }) => meshOfParts(file, [number]));
      for (const [name, variant] of Object.entries(variants))
        expect(meshes(parse(variant)), name).to.eql(meshes(parse(text)));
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

  it('names every bad row, and words that are misspelt', () => {
    expect(() => parse(FILES['Gmsh 2'].replaceAll(' 5\n', ' S\n'))).to.throw(/:15: .*\n.*:16: .*\n.*:17: /);
    expect(() => parse(FILES['Gmsh 2'].replace('$Elements\n3', '$Elements\n2'))).to.throw('more rows than it counts');
    expect(() => parse(FILES.Nastran.replace('CTRIA3', 'CTRAI3'))).to.throw('did you mean CTRIA3?');
    expect(() => parse(FILES['LS-DYNA'].replace('SHELL\n2', 'SHEL\n2'))).to.throw('did you mean ELEMENT_SHELL?');
    expect(() => parse(FILES.GiD.replace('Triangle', 'Triangel'))).to.throw('did you mean Triangle?');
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
