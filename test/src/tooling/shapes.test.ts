import { expect } from 'chai';
import {
  areaVector,
  boundsOf,
  cornersOf,
  dot,
  norm,
  subtract,
  triangleAreas,
  unit,
  vectorAt,
} from '../../../src/mesh/triangle-mesh.js';
import { twinEdges } from '../../../src/mesh/edges.js';
import { combine, nearestPoint } from '../../../src/mesh/nearest-point.js';
import { BOX, build, changed, SHAPES } from './toolings.js';

const normalsOf = (mesh) => Array.from({ length: mesh.triangles.length / 3 }, (_, k) => unit(areaVector(mesh, k)));
const areaOf = (mesh) => triangleAreas(mesh).reduce((sum, area) => sum + area);
const meshesOf = ({ model }) => [model.sheet, ...model.tools];
const distanceTo = (mesh, point) => {
  const { triangle, weights } = nearestPoint(mesh, point);
  return norm(subtract(point, combine(cornersOf(mesh, triangle), weights)));
};
const notched = (reach) => [
  [-reach, -70],
  [reach, -70],
  [60, 0],
  [reach, 70],
  [-reach, 70],
  [-60, 0],
];

describe('drawn tools', () => {
  for (const [shape, tooling] of Object.entries(SHAPES)) {
    it(`of a ${shape} touch the sheet, face it, cover it and turn by six degrees at most`, () => {
      const { model, warnings } = build(tooling);
      expect(warnings).to.deep.equal([]);
      for (const tool of model.tools) {
        const side = tool.name === 'die' ? -1 : 1;
        const { low, high } = boundsOf(tool.coordinates);
        expect(side > 0 ? low[2] : high[2], tool.name).to.be.closeTo(side * 0.405, 1e-12);
        const normals = normalsOf(tool);
        expect(Math.max(...normals.map((normal) => side * normal[2])), tool.name).to.be.below(1e-9);
        const cosines = [...twinEdges(tool.triangles, tool.nodeIds.length)].map((twin, edge) =>
          twin < 0 ? 1 : dot(normals[Math.floor(edge / 3)], normals[Math.floor(twin / 3)]),
        );
        expect(Math.min(...cosines), tool.name).to.be.above(Math.cos((6.1 * Math.PI) / 180));
        if (tool.name === 'punch') continue;
        const reach = boundsOf(model.sheet.coordinates).high;
        expect(distanceTo(tool, [reach[0], reach[1], 0])).to.be.closeTo(0.405, 1e-9);
      }
    });

    it(`of a ${shape} keep their topology, and move smoothly, with every dimension`, () => {
      const base = meshesOf(build(tooling));
      const keys = ['punch', 'die', 'blank'].flatMap((part) => Object.keys(tooling[part]).map((key) => [part, key]));
      for (const [part, key] of keys.filter(([, key]) => key !== 'element_size')) {
        const at = (factor) =>
          meshesOf(build(changed(tooling, { [`${part}.${key}`]: factor * tooling[part][key] }), { nominal: tooling }));
        at(1.12).forEach((mesh, k) => expect(mesh.triangles.join()).to.equal(base[k].triangles.join()));
        const [less, middle, more] = [at(1 - 1e-6), base, at(1 + 1e-6)].map((meshes) =>
          meshes.flatMap((mesh) => [...mesh.coordinates]),
        );
        const slope = Math.max(...more.map((value, k) => Math.abs(value - less[k])));
        const kink = Math.max(...more.map((value, k) => Math.abs(value - 2 * middle[k] + less[k])));
        expect(kink, `${part}.${key}`).to.be.below(1e-4 * slope);
      }
    });
  }

  it('put the nose, the corner and the die of a box where its dimensions say', () => {
    const [punch, die] = build(BOX).model.tools;
    const diagonal = (offset, z) => [25 + (10 + offset) / Math.SQRT2, 35 + (10 + offset) / Math.SQRT2, z];
    // A chord of six degrees sags by 0.14 % of the radius, and a corner is curved both ways.
    expect(distanceTo(punch, diagonal(-8, 8.405))).to.be.closeTo(8, 0.0014 * (8 + 10));
    expect(distanceTo(punch, [27, 5, 8.405])).to.be.closeTo(8, 0.02);
    expect(distanceTo(punch, diagonal(1, 12))).to.be.closeTo(1, 1e-9);
    expect(distanceTo(die, [5, 45, -12])).to.be.closeTo(2, 1e-9);
    expect(distanceTo(die, diagonal(7, -5.405))).to.be.closeTo(5, 0.02);
  });

  it('keep the clearance all round a cross, its concave corner included', () => {
    const [punch, die] = build(SHAPES.cross).model.tools;
    const foot = Array.from(die.nodeIds, (_, node) => vectorAt(die.coordinates, node)).filter(([, , z]) => z < -20);
    expect(foot.length).to.be.above(50);
    for (const [x, y] of foot) expect(distanceTo(punch, [x, y, 15])).to.be.closeTo(2, 0.01);
  });

  it('allow a nose that is rounder than the corner', () => {
    const [punch] = build(changed(BOX, { 'punch.nose_radius': 14 })).model.tools;
    expect(Math.max(...normalsOf(punch).map((normal) => normal[2]))).to.be.below(1e-9);
    expect(distanceTo(punch, [21, 5, 14.405])).to.be.closeTo(14, 0.03);
  });

  it('mirror into half and whole models without seams', () => {
    const quarter = meshesOf(build(BOX));
    for (const [symmetry, copies] of [
      ['half', 2],
      ['whole', 4],
    ]) {
      meshesOf(build({ ...BOX, symmetry })).forEach((mesh, k) => {
        expect(areaOf(mesh)).to.be.closeTo(copies * areaOf(quarter[k]), 1e-6);
        const places = new Set(Array.from(mesh.nodeIds, (_, node) => vectorAt(mesh.coordinates, node).join()));
        expect(places.size).to.equal(mesh.nodeIds.length);
      });
    }
  });

  for (const [shape, key, value] of [
    ['box', 'punch.corner_radius', 36],
    ['box', 'punch.nose_radius', 35],
    ['box', 'die.clearance', 0.7],
    ['box', 'blank.corner_cut', 75],
    ['box', 'blank.element_size', 0.01],
    ['box', 'blank', { width: 60, length: 60 }],
    ['box', 'blank', { width: 150 }],
    ['box', 'process.holder_force', undefined],
    ['round', 'blank.corner_cut', 5],
    ['round', 'punch.nose_radius', 35],
    ['channel', 'punch.nose_radius', 26],
    ['cross', 'punch.arm_width', 100],
    ['cross', 'punch.inner_radius', 21],
    ['cross', 'die.clearance', 9],
    ['cross', 'die.radius', 19],
    ['box', 'material', { thickness: 1 }],
  ]) {
    it(`refuse a ${shape} whose ${key} is ${JSON.stringify(value)}, by name`, () => {
      expect(() => build(changed(SHAPES[shape], { [key]: value }))).to.throw(new RegExp(`^${key}: `));
    });
  }
});

describe('blanks', () => {
  const sheetOf = (blank, { symmetry = 'quarter', nominal = blank } = {}) =>
    build({ ...BOX, symmetry, blank }, { nominal: { ...BOX, symmetry, blank: nominal } }).model.sheet;
  const leastHeight = (sheet) =>
    Math.min(
      ...triangleAreas(sheet).map((area, k) => {
        const corners = cornersOf(sheet, k);
        return (2 * area) / Math.max(...corners.map((corner, side) => norm(subtract(corner, corners[(side + 1) % 3]))));
      }),
    );

  it('keep sound elements as the corners are cut, from no cut at all', () => {
    const nominal = { width: 150, length: 170, corner_cut: 0, element_size: 2.5 };
    for (const cut of [0, 0.3, 11, 30, 55]) {
      const sheet = sheetOf({ ...nominal, corner_cut: cut }, { nominal });
      expect(areaOf(sheet)).to.be.closeTo(75 * 85 - cut ** 2 / 2, 1.5);
      expect(leastHeight(sheet)).to.be.above(0.4 * 2.5);
    }
  });

  it('keep the nodes under the punch still as their size scatters, and sound elements as it doubles', () => {
    for (const [nominal, key] of [
      [{ width: 150, length: 170, element_size: 5 }, 'width'],
      [{ diameter: 150, element_size: 5 }, 'diameter'],
    ]) {
      const [base, ...others] = [150, 144, 157, 300].map((size) => sheetOf({ ...nominal, [key]: size }, { nominal }));
      base.nodeIds.forEach((_, node) => {
        const place = vectorAt(base.coordinates, node);
        if (norm(place) > 50) return;
        for (const { coordinates } of others.slice(0, 2))
          expect(norm(subtract(vectorAt(coordinates, node), place))).to.be.below(1e-9);
      });
      expect(boundsOf(others[2].coordinates).high[0]).to.equal(150);
      expect(leastHeight(others[2])).to.be.above(leastHeight(base));
    }
  });

  it('fill a disc', () => {
    expect(areaOf(sheetOf({ diameter: 130, element_size: 3 })) / (Math.PI * 65 ** 2)).to.be.closeTo(0.25, 1e-4);
  });

  it('fill a polygon that is not convex, in either order, and follow its corners', () => {
    const nominal = { outline: notched(85), element_size: 5 };
    for (const [symmetry, copies] of [
      ['whole', 1],
      ['half', 2],
      ['quarter', 4],
    ]) {
      const [base, wider] = [85, 97].map((reach) =>
        sheetOf({ ...nominal, outline: notched(reach) }, { symmetry, nominal }),
      );
      expect(copies * areaOf(base)).to.be.closeTo(140 * (85 + 60), 1e-6);
      expect(copies * areaOf(wider)).to.be.closeTo(140 * (97 + 60), 1e-6);
      expect(wider.triangles).to.deep.equal(base.triangles);
      expect(leastHeight(base)).to.be.above(0.4 * 5);
    }
    expect(areaOf(sheetOf({ outline: notched(85).reverse() }))).to.be.closeTo(35 * 145, 1e-6);
  });

  it('refuse an outline that crosses itself or lacks the symmetry', () => {
    expect(() =>
      sheetOf({
        outline: [
          [-80, -80],
          [80, 80],
          [80, -70],
          [-80, 80],
        ],
      }),
    ).to.throw('crosses');
    expect(() =>
      sheetOf({
        outline: [
          [-80, -80],
          [90, -80],
          [90, 80],
          [-80, 80],
        ],
      }),
    ).to.throw('does not mirror about x = 0');
  });
});
