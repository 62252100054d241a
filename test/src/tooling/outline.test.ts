import { expect } from 'chai';
import { aspectRatio, distance } from '../../../src/mesh/plane.js';
import { cornersOf, triangleAreas, vectorAt } from '../../../src/mesh/triangle-mesh.js';
import { BOX, build } from './toolings.js';

const sheetOf = (outline, { nominal = outline, symmetry = 'quarter', smooth } = {}) => {
  const tooling = (points) => ({ ...BOX, symmetry, blank: { outline: points, smooth, element_size: 4 } });
  return build(tooling(outline), { nominal: tooling(nominal) }).model.sheet;
};
const areaOf = (sheet) => triangleAreas(sheet).reduce((sum, area) => sum + area);
const nodesOf = (sheet) => Array.from(sheet.nodeIds, (_, node) => vectorAt(sheet.coordinates, node));
const worstAspect = (sheet) =>
  Math.min(...Array.from(sheet.elementIds, (_, element) => aspectRatio(...cornersOf(sheet, element))));

/** A point at every 7.5 degrees. */
const polar = (radiusAt, count = 13) =>
  Array.from({ length: count }, (_, k) => (k * Math.PI) / 24).map((angle, k) =>
    [Math.cos(angle), Math.sin(angle)].map((share) => share * radiusAt(angle, k)),
  );
const square = (angle) => 75 / Math.max(Math.abs(Math.cos(angle)), Math.abs(Math.sin(angle)));
const points = (text) => text.split('; ').map((point) => point.split(' ').map(Number));

describe("a blank's outline", () => {
  it('may be the modelled share alone, in either order, and with or without the centre', () => {
    const edge = points('80 0; 80 50; 60 70; 0 70');
    for (const outline of [edge, edge.toReversed(), [[0, 0], ...edge], [...edge, [0, 0]].toReversed()])
      expect(areaOf(sheetOf(outline))).to.be.closeTo(80 * 70 - 200, 1e-6);
    const half = points('0 -60; 80 -60; 80 50; 60 70; 0 70');
    expect(areaOf(sheetOf(half, { symmetry: 'half' }))).to.be.closeTo(80 * 130 - 200, 1e-6);
    expect(() => sheetOf(points('80 5; 80 50; 60 70; 0 70'))).to.throw('with both its ends on the symmetry planes');
  });

  it('runs through its points as a smooth curve', () => {
    const coarse = polar(() => 70).filter((_, k) => k % 2 === 0);
    const shortfall = (smooth) => 1 - areaOf(sheetOf(coarse, { smooth })) / ((Math.PI * 70 ** 2) / 4);
    expect(shortfall(false)).to.be.above(0.01);
    expect(shortfall(true)).to.be.within(0, 0.001);
  });

  for (const [symmetry, count] of [
    ['quarter', 13],
    ['whole', 48],
  ]) {
    for (const smooth of [false, true]) {
      it(`keeps sound elements from a square to a disc and back: ${symmetry}, smooth ${smooth}`, () => {
        const shapes = [polar(square, count), polar(() => 75, count)];
        for (const [nominal, outline] of [shapes, shapes.toReversed()]) {
          const [before, after] = [nominal, outline].map((each) => sheetOf(each, { nominal, symmetry, smooth }));
          expect(after.triangles).to.deep.equal(before.triangles);
          expect(worstAspect(after)).to.be.above(0.12);
          const moved = nodesOf(after);
          nodesOf(before).forEach((node, k) => {
            if (Math.hypot(...node) < 50) expect(distance(moved[k], node)).to.be.below(1e-12);
            if (symmetry === 'quarter') expect(moved[k].map((x) => x === 0)).to.deep.equal(node.map((x) => x === 0));
          });
        }
      });
    }
  }

  it('turns whole, and shrinks past the core that otherwise stays', () => {
    const nominal = points('75 -75; 75 75; -75 75; -75 -75');
    const changed = (move) => sheetOf(nominal.map(move), { nominal, symmetry: 'whole' });
    expect(worstAspect(changed(([x, y]) => [0.6 * x - 0.8 * y, 0.8 * x + 0.6 * y]))).to.be.closeTo(
      worstAspect(changed((point) => point)),
      1e-9,
    );
    expect(worstAspect(changed(([x, y]) => [0.65 * x, 0.65 * y]))).to.be.above(0.1);
  });

  it('follows a shape whose edge the centre does not see', () => {
    const hooked = (reach) => points(`60 0; 60 50; 75 50; 75 20; ${reach} 20; ${reach} 70; 0 70`);
    const sheet = sheetOf(hooked(102), { nominal: hooked(95) });
    expect(areaOf(sheet)).to.be.closeTo(60 * 70 + 15 * 20 + 27 * 50, 1e-6);
    expect(worstAspect(sheet)).to.be.above(0.2);
  });

  it('says where it crosses itself, or folds the mesh', () => {
    const nominal = points('80 0; 80 30; 80 60; 40 70; 0 70');
    expect(() => sheetOf(points('80 0; 60 50; 90 20; 40 10; 0 70'), { nominal })).to.throw(
      'blank.outline: crosses or touches itself between [80, 0] and [60, 50]',
    );
    expect(() => sheetOf(points('80 0; 70 50; 120 20; 100 90; 0 70'), { nominal })).to.throw(
      /^blank: gets a (folded|flattened) element near \[.*nominal shape/,
    );
    expect(() => sheetOf(points('80 0; 80 30; 80 30; 40 70; 0 70'), { nominal })).to.throw('gains or loses a corner');
  });
});
