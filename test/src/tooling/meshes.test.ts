import { expect } from 'chai';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { areaVector, boundsOf, cornersOf, dot } from '../../../src/mesh/triangle-mesh.js';
import { orientAlongZ } from '../../../src/mesh/orient.js';
import { weld } from '../../../src/mesh/weld.js';
import { scratchFolder } from '../../support/cli.js';
import { BOX, build, changed } from './toolings.js';

const drawn = build(BOX).model;
const trianglesOf = (mesh) => Array.from({ length: mesh.triangles.length / 3 }, (_, k) => cornersOf(mesh, k));

/** The drawn box as CAD might export it: in metres, with the tools apart and every third facet turned over. */
function exported(upward = 1) {
  const solids = [{ ...drawn.sheet, name: 'blank' }, ...drawn.tools].map((mesh, part) => {
    const place = ([x, y, z]) => [x, y, upward * (z + [0, 30, -7, 11][part])].map((value) => value / 1000).join(' ');
    const facets = trianglesOf(mesh).map((corners, k) => {
      const vertices = (k % 3 ? corners : corners.reverse()).map((corner) => `vertex ${place(corner)}\n`);
      return `facet normal 0 0 0\nouter loop\n${vertices.join('')}endloop\nendfacet\n`;
    });
    return `solid ${mesh.name}\n${facets.join('')}endsolid\n`;
  });
  const file = join(scratchFolder(), 'tools.stl');
  writeFileSync(file, solids.join(''));
  const source = (part) => ({ file, part, scale: 1000 });
  return { ...BOX, shape: 'meshes', blank: source(1), punch: source('PUNCH'), die: source(['die']), holder: source(4) };
}

describe('tools from mesh files', () => {
  for (const upward of [1, -1]) {
    it(`face the sheet and touch it, with the punch ${upward > 0 ? 'above' : 'below'}`, () => {
      const { model, warnings } = build(exported(upward));
      expect(warnings).to.deep.equal([]);
      expect(model.stages[0].toolDrives[0][2].load.scale).to.equal(-upward);
      expect(model.stages[0].fixedDofs.filter(Boolean).length).to.equal(16 + 18 - 1);
      model.tools.forEach((tool, k) => {
        const original = drawn.tools[k];
        expect(tool.nodeIds.length).to.equal(original.nodeIds.length);
        const [{ low, high }, expected] = [tool, original].map((mesh) => boundsOf(mesh.coordinates));
        expect(upward > 0 ? low[2] : -high[2]).to.be.closeTo(expected.low[2], 1e-9);
        tool.elementIds.forEach((_, facet) => {
          const [x, y, z] = areaVector(original, facet);
          expect(dot(areaVector(tool, facet), [x, y, upward * z])).to.be.above(0);
        });
      });
    });
  }

  it('turn a closed body outward', () => {
    const [a, b, c, d] = [
      [0, 0, 0],
      [1, 0, 0],
      [0, 1, 0],
      [0, 0, 1],
    ];
    for (const side of [1, -1]) {
      const { mesh } = orientAlongZ(weld(Float64Array.from([a, b, c, a, b, d, a, c, d, b, c, d].flat())), side);
      trianglesOf(mesh).forEach(([corner], k) =>
        expect(
          dot(
            areaVector(mesh, k),
            corner.map((x) => x - 0.25),
          ),
        ).to.be.above(0),
      );
    }
  });

  it('are refused with the cause', () => {
    const tooling = exported();
    const refusal = (values) => expect(() => build(changed(tooling, values)));
    refusal({ 'die.part': 'dye' }).to.throw(/^die.part: dye is not in .* 1 \(blank\), 2 \(punch\)/);
    refusal({ 'die.part': undefined }).to.throw('has several parts');
    refusal({ 'die.file': 'nowhere.stl' }).to.throw('there is no file');
    refusal({ 'punch.shift': [500, 0, 0] }).to.throw('punch: misses the blank');
    refusal({ 'blank.shift': [-5, 0, 0] }).to.throw('symmetry: quarter needs a blank that ends on x = 0');
    refusal({ holder: undefined }).to.throw('has no holder to act on');
  });

  it('warn when the punch would close on the die', () => {
    const tooling = exported();
    const { warnings } = build(changed(tooling, { die: tooling.blank, 'process.direction': 'down' }));
    expect(warnings.join()).to.contain('closes on the die');
  });
});
